/* Pictures of a study. */
#pragma once

#include "io/draw/plot.h"
#include "study/results.h"

typedef enum { CURVES, REGIME_MAP, CONTACT_SHEET } chart_kind;

/* "plot", "regimes" and "shapes", and then NULL. */
extern const char *const CHART_NAMES[];

static inline bool chart_suits(chart_kind kind, const json_t *results) {
    return kind == CONTACT_SHEET || plan_fields(results) > 0;
}

enum { MOST_PANELS = 4 };

/* What a picture shows of a study. Zero-initialize. */
typedef struct {
    chart_kind kind;
    const json_t *results;
    json_t *of_cell; /* what `results` points to once the view names a cell */
    kerato_view *view;
    int x, y; /* the fields along the axes; for curves, y is the one that tells them apart; -1 for none */
    int held[MOST_FIELDS]; /* the place of the value at which each field is held, or -1 */
    int *order[MOST_FIELDS],
        *rank[MOST_FIELDS]; /* the places of each field's values from the lowest up, and the reverse */
    char *titles[MOST_FIELDS], *short_titles[MOST_FIELDS]; /* of the fields */
    const measure *panels[MOST_PANELS];
    int panel_count;
} chart;

/* Borrows the results. */
void chart_init(chart *c, chart_kind kind, const json_t *results);
void chart_clear(chart *c);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(chart, chart_clear)

/* Those that are no rows of VIEW_OPTIONS. Each varied field's name is an option too, which holds it. */
extern const option_row CHART_OPTIONS[];

/* An option_setter. */
bool chart_set(void *target, const char *name, const char *value, kerato_error *error);

/* Settles what the options left open, and draws. `folders` holds a run folder for each job, named by its id.
 */
GString *chart_draw(chart *c, const char *folders, kerato_format format, kerato_error *error);
