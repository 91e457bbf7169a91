/* What the pictures of a study share. */
#pragma once

#include "study/charts/chart.h"

enum { LEGEND_WIDTH = 150, LEGEND_STEP = 20, HEADING_HEIGHT = 30, VALUE_AXIS_WIDTH = 76 };

/* Ends a title whose numbers are not in the units that the sweep has. */
#define MODEL_UNITS_NOTE " (model units)"

static inline int place_of(const chart *c, const json_t *job, int field) {
    return field < 0 ? 0 : plan_place(c->results, (int)number_at(job, "run"), field);
}

/* A job's column or row in a map. */
static inline int rank_of(const chart *c, const json_t *job, int field) {
    return field < 0 ? 0 : c->rank[field][place_of(c, job, field)];
}

static inline int count_of(const chart *c, int field) {
    return field < 0 ? 1 : (int)json_array_size(plan_values(c->results, field));
}

/* The jobs whose held fields have the right values. It borrows them. */
GPtrArray *shown_jobs(const chart *c);

/* The same, but for each condition that has any, as a GPtrArray of its replicates. */
GPtrArray *shown_conditions(const chart *c);

/* Of each condition, a contact sheet shows so many. */
enum { REPLICATES_ON_A_SHEET = 6 };

/* Says at the top which fields are held. */
void draw_heading(const canvas *c, const chart *ch);

/* The room for that on a page of this width. */
double heading_height(const chart *c, double page_width);

/* The room that the values of x need below a plot of this width, and those of y beside one of this height. */
double value_axis_height(const chart *c, double plot_width);
double value_axis_width(const chart *c, double plot_height);

/* Ticks at a field's values. Numbers are left out where they would collide, and names turn upright.
 * `positions` are in the plot's data; NULL is their ranks. */
void draw_value_axis(const plot *p, const chart *c, int field, const double *positions, bool upward);

/* Each outcome has a colour and, for those who cannot tell colours apart, a symbol. */
color outcome_color(const char *outcome);
void draw_outcome(const canvas *c, vec2 at, double size, const char *outcome, color ink);

/* Begins a page for a map over x and y, with the legend to its right. Returns the map's area, which is about
 * `least_height` high or more where the height follows the text. */
box2 begin_map(canvas *page, const chart *c, kerato_format format, vec2 natural, double least_height);

double outcome_legend_height(const GPtrArray *jobs);

/* The outcomes that `jobs` have, from `at` downward. Returns where it ends. */
vec2 draw_outcome_legend(const canvas *c, vec2 at, const GPtrArray *jobs, bool colored);

GString *draw_curves(const chart *c, kerato_format format, kerato_error *error);
GString *draw_regime_map(const chart *c, kerato_format format, kerato_error *error);
GString *draw_contact_sheet(const chart *c, const char *folders, kerato_format format, kerato_error *error);
