#include "study/charts/parts.h"

#include "study/conditions.h"

/* Okabe and Ito's colours. A symbol has `corners` corners, or is a circle for 0 and a cross for 2. */
static const struct {
    const char *name;
    color fill;
    double turn;
    int corners;
    bool solid;
} OUTCOMES[] = {{"steady", {0.34, 0.71, 0.91}, 0, 0, true},
                {"turning", {0.0, 0.62, 0.45}, 0, 3, true},
                {"oscillating", {0.90, 0.62, 0.0}, 0, 4, true},
                {"irregular", {0.84, 0.37, 0.0}, 90, 3, true},
                {"stop_and_go", {0.72, 0.61, 0.88}, 90, 5, true},
                {"stationary", {0.72, 0.74, 0.77}, 45, 4, true},
                {"stalled", {0.94, 0.89, 0.26}, -90, 3, true},
                {"fragmented", {0.80, 0.47, 0.65}, 0, 2, false},
                {"undetermined", {0.90, 0.91, 0.93}, 0, 0, false},
                {"vanished", {0.55, 0.57, 0.62}, -90, 3, false},
                {"failed", {1, 1, 1}, 45, 2, false},
                {"cancelled", {1, 1, 1}, 45, 4, false},
                {"running", {1, 1, 1}, 0, 3, false},
                {"queued", {1, 1, 1}, 0, 4, false}};

static size_t outcome_index(const char *outcome) {
    size_t k = 0;
    while (k + 1 < G_N_ELEMENTS(OUTCOMES) && g_strcmp0(OUTCOMES[k].name, outcome) != 0)
        k++;
    return k;
}

color outcome_color(const char *outcome) {
    return OUTCOMES[outcome_index(outcome)].fill;
}

void draw_outcome(const canvas *c, vec2 at, double size, const char *outcome, color ink) {
    size_t k = outcome_index(outcome);
    int corners = OUTCOMES[k].corners;
    if (corners == 0)
        add_circle(c, at, 0.85 * size);
    for (int n = 0; n < corners; n++) {
        vec2 spoke = scale(1.1 * size,
                           direction(radians(-OUTCOMES[k].turn + n * (corners == 2 ? 90 : 360.0 / corners))));
        if (corners == 2)
            add_segment(c, sub(at, spoke), add(at, spoke));
        else
            line_to(c, add(at, spoke));
    }
    cairo_close_path(c->cr);
    set_color(c, OUTCOMES[k].solid ? ink : WHITE, 1);
    cairo_fill_preserve(c->cr);
    stroke(c, ink, 1.2);
}

/* A bit for each. */
static unsigned outcomes_among(const GPtrArray *jobs) {
    unsigned present = 0;
    for (guint k = 0; k < jobs->len; k++)
        present |= 1U << outcome_index(outcome_of(jobs->pdata[k]));
    return present;
}

double outcome_legend_height(const GPtrArray *jobs) {
    return LEGEND_STEP * __builtin_popcount(outcomes_among(jobs));
}

vec2 draw_outcome_legend(const canvas *c, vec2 at, const GPtrArray *jobs, bool colored) {
    unsigned present = outcomes_among(jobs);
    for (size_t k = 0; k < G_N_ELEMENTS(OUTCOMES); k++) {
        if (!(present & 1U << k))
            continue;
        add_rectangle(c, box_grown((box2){at, at}, 8));
        set_color(c, OUTCOMES[k].fill, colored);
        cairo_fill(c->cr);
        draw_outcome(c, at, 4, OUTCOMES[k].name, INK);
        draw_text(c, add(at, (vec2){16, 0}), (text_style){0, 12, false}, "%s", OUTCOMES[k].name);
        at.y += LEGEND_STEP;
    }
    return at;
}

static bool is_shown(const chart *c, const json_t *job) {
    bool fits = !json_object_get(job, "lacks_cell");
    for (int field = 0; field < plan_fields(c->results); field++)
        fits &= c->held[field] < 0 || c->held[field] == place_of(c, job, field);
    return fits && (c->kind != CONTACT_SHEET ||
                    plan_replicate(c->results, (int)number_at(job, "run")) < REPLICATES_ON_A_SHEET);
}

GPtrArray *shown_jobs(const chart *c) {
    const json_t *jobs = json_object_get(c->results, "jobs");
    GPtrArray *shown = g_ptr_array_new();
    for (size_t k = 0; k < json_array_size(jobs); k++)
        if (is_shown(c, json_array_get(jobs, k)))
            g_ptr_array_add(shown, json_array_get(jobs, k));
    return shown;
}

GPtrArray *shown_conditions(const chart *c) {
    GPtrArray *all = jobs_by_condition(c->results);
    for (guint k = all->len; k-- > 0;) {
        const GPtrArray *jobs = all->pdata[k];
        if (jobs->len == 0 || !is_shown(c, jobs->pdata[0]))
            g_ptr_array_remove_index(all, k);
    }
    return all;
}

static void explain_replicates(const chart *c, GString *text) {
    int count = plan_replicate_count(c->results);
    g_string_append(text, text->len ? "; " : "");
    if (c->kind == CURVES)
        g_string_append_printf(text, "means of %d replicates, with 95%% intervals", count);
    else if (c->kind == REGIME_MAP)
        g_string_append_printf(text, "shares of %d replicates", count);
    else
        g_string_append_printf(text, "the first %d of %d replicates", MIN(count, REPLICATES_ON_A_SHEET),
                               count);
}

/* An axis names one field; those that change with it must not go unsaid. */
static void name_paired_fields(const chart *c, GString *text) {
    enum { MOST_LISTED = 6 };
    for (int field = 0, count = count_of(c, c->x); field < plan_fields(c->results); field++) {
        if (field == c->x || c->held[field] >= 0)
            continue;
        g_string_append_printf(text, "%swith %s = ", text->len ? "; " : "", c->titles[field]);
        for (int rank = 0; rank < count; rank++) {
            bool skips = count > MOST_LISTED && rank == 2;
            rank = skips ? count - 1 : rank;
            g_autofree char *value =
                value_text(json_array_get(plan_values(c->results, field), (size_t)c->order[c->x][rank]));
            if (rank > 0)
                g_string_append(text, skips ? ", …, " : ", ");
            g_string_append(text, value);
        }
    }
}

/* Free it. */
static char *heading_text(const chart *ch) {
    GString *text = g_string_new(NULL);
    for (int field = 0; field < plan_fields(ch->results); field++)
        if (ch->held[field] >= 0) {
            g_autofree char *value =
                value_text(json_array_get(plan_values(ch->results, field), (size_t)ch->held[field]));
            g_string_append_printf(text, "%s%s = %s", text->len ? ", " : "at ", ch->titles[field], value);
        }
    if (plan_is_paired(ch->results) && ch->kind != CONTACT_SHEET)
        name_paired_fields(ch, text);
    if (plan_has_replicates(ch->results))
        explain_replicates(ch, text);
    if (ch->of_cell) {
        g_autofree char *cell = g_strdup_printf("Cell %d%s", ch->view->cell, text->len ? ", " : "");
        g_string_prepend(text, cell);
    }
    return g_string_free(text, FALSE);
}

static label heading_label(const char *text, double page_width) {
    return (label){text, LABEL_SIZE, page_width - 16, 6};
}

double heading_height(const chart *c, double page_width) {
    g_autofree char *text = heading_text(c);
    return HEADING_HEIGHT + label_overflow(heading_label(text, page_width));
}

void draw_heading(const canvas *c, const chart *ch) {
    g_autofree char *text = heading_text(ch);
    draw_label(c, (vec2){c->size.x / 2, HEADING_HEIGHT / 2.0}, 0.5, false, heading_label(text, c->size.x));
}

static box2 map_area(const chart *c, vec2 page) {
    box2 area = {{c->y < 0 ? 14 : VALUE_AXIS_WIDTH, heading_height(c, page.x)},
                 sub(page, (vec2){LEGEND_WIDTH, AXIS_HEIGHT})};
    /* Each axis takes room from the other. */
    for (int round = 0; round < 2; round++) {
        if (c->y >= 0)
            area.low.x = value_axis_width(c, box_size(area).y);
        area.high.y = page.y - value_axis_height(c, box_size(area).x);
    }
    return area;
}

box2 begin_map(canvas *page, const chart *c, kerato_format format, vec2 natural, double least_height) {
    vec2 size = {page_size(c->view, natural).x, least_height + HEADING_HEIGHT + AXIS_HEIGHT};
    double margins = size.y - box_size(map_area(c, size)).y;
    *page = canvas_begin_tall(format, c->view, natural, margins + least_height);
    return map_area(c, page->size);
}
