#include "study/preview.h"

#include "core/analysis/summary.h"
#include "core/base/decimal.h"
#include "core/base/text.h"
#include "core/sim/sim.h"

#include <pthread.h>

static const track_column COLUMNS[] = {TRACK_T,       TRACK_X,    TRACK_Y,           TRACK_SPEED,
                                       TRACK_HEADING, TRACK_AREA, TRACK_ASPECT_RATIO};

enum { COLUMN_COUNT = G_N_ELEMENTS(COLUMNS), GRACE_MICROSECONDS = 200000 };

/* A long outline is thinned to about this many points, and less where there are many cells. */
enum { MOST_POINTS = 160, FEWEST_POINTS = 32, POINTS_IN_A_FRAME = 2000 };

typedef struct {
    const kerato_spec *spec;
    preview_limits limits;
    gint64 deadline;
    pthread_mutex_t lock; /* of all below */
    pthread_cond_t finished;
    GString *columns[COLUMN_COUNT], *cell_column, *outlines;
    double t, row_time, frame_time; /* how far the run, the track and the outlines have got */
    json_t *summary;
    kerato_error failure;
    bool over, complete;
} preview;

static GString *next_item(GString *list) {
    return list->len > 0 ? g_string_append_c(list, ',') : list;
}

static void add_rows(preview *p, const kerato_sim *sim) {
    for (int cell = 0; cell < sim->problem.cell_count; cell++) {
        const double *row = sim->records[cell].last.values;
        append_digits(next_item(p->cell_column), cell, 1);
        for (int k = 0; k < COLUMN_COUNT; k++) {
            GString *column = next_item(p->columns[k]);
            if (isfinite(row[COLUMNS[k]]))
                append_significant(column, row[COLUMNS[k]], 6);
            else
                g_string_append(column, "null");
        }
    }
    p->row_time = sim->t;
}

static void append_coordinate(GString *out, double value) {
    append_significant(out, round(1000 * value) / 1000, 9);
}

static void append_contours(GString *out, const outline *shape, int most_points) {
    g_string_append_c(out, '[');
    for (int first = 0, end = 0; first < shape->count; first = end) {
        end = contour_end(shape, first);
        int kept = MIN(end - first, most_points);
        g_string_append(out, first > 0 ? ",[" : "[");
        for (int k = 0; k < kept; k++) {
            vec2 point = shape->points[first + (gint64)k * (end - first) / kept];
            append_coordinate(g_string_append(out, k > 0 ? "," : ""), point.x);
            append_coordinate(g_string_append_c(out, ','), point.y);
        }
        g_string_append_c(out, ']');
    }
    g_string_append_c(out, ']');
}

static void add_outlines(preview *p, const kerato_sim *sim) {
    g_auto(snapshot) polygons = {0};
    sim_polygons(sim, &polygons);
    int most_points = CLAMP(POINTS_IN_A_FRAME / polygons.cell_count, FEWEST_POINTS, MOST_POINTS);
    for (int cell = 0; cell < polygons.cell_count; cell++) {
        append_significant(g_string_append(next_item(p->outlines), "{\"t\":"), sim->t, 6);
        g_string_append_printf(p->outlines, ",\"cell\":%d,\"contours\":", cell);
        append_contours(p->outlines, &polygons.cells[cell].edge, most_points);
        g_string_append_c(p->outlines, '}');
    }
    p->frame_time = sim->t;
}

/* Whether the present lies in a later one of `parts` equal parts of the run than the time `last` did. */
static bool is_due(const kerato_sim *sim, double last, int parts) {
    double begin = sim->problem.begin, part = (sim->problem.end - begin) / parts;
    return floor((sim->t - begin + SAME_TIME) / part) > floor((last - begin + SAME_TIME) / part);
}

static void keep(preview *p, const kerato_sim *sim, bool last) {
    pthread_mutex_lock(&p->lock);
    p->t = sim->t;
    if (sim->t > p->row_time && (last || is_due(sim, p->row_time, p->limits.rows)))
        add_rows(p, sim);
    if (sim->t > p->frame_time && (last || is_due(sim, p->frame_time, p->limits.frames)))
        add_outlines(p, sim);
    pthread_mutex_unlock(&p->lock);
}

static void *simulate(void *context) {
    preview *p = context;
    kerato_error failure = {0};
    g_autoptr(kerato_sim) sim = kerato_sim_new(p->spec, &failure);
    bool sound = sim, going = sound;
    while (going) {
        going = sim->ending == ENDING_NONE && g_get_monotonic_time() < p->deadline;
        keep(p, sim, !going);
        if (going) {
            double tick = (floor(sim->t * ROWS_PER_TIME + 1e-4) + 1) / ROWS_PER_TIME;
            going = sound = kerato_sim_advance(sim, tick, &failure);
        }
    }
    json_t *summary = sound ? summarize(sim) : NULL;
    pthread_mutex_lock(&p->lock);
    p->summary = summary;
    p->failure = failure;
    p->complete = sound && sim->ending != ENDING_NONE;
    p->over = true;
    pthread_cond_signal(&p->finished);
    pthread_mutex_unlock(&p->lock);
    return NULL;
}

/* Why the run is not complete, as {"cause", "message"}; or null. */
static json_t *interruption(const preview *p) {
    if (p->complete)
        return json_null();
    bool failed = p->failure.code != KERATO_OK;
    g_autofree char *message =
        failed
            ? g_strdup_printf("The run failed: %s. %s", p->failure.message, p->failure.remedy)
            : g_strdup_printf("The preview's %g s ran out at t = %g of %g. Run it as a job to see the rest.",
                              p->limits.seconds, p->t, p->spec->problem.end);
    return json_pack("{ss ss}", "cause", failed ? "failure" : "time", "message", g_strchomp(message));
}

static GString *assemble(const preview *p, json_t *stopped) {
    g_autoptr(json_t) head =
        json_pack("{sb sO so so sO? sO?}", "complete", p->complete, "stopped", stopped, "t",
                  json_rounded(p->t, 10), "end", json_rounded(p->spec->problem.end, 10), "summary",
                  p->complete ? p->summary : NULL, "summary_so_far", p->summary);
    g_autofree char *text = json_compact(head);
    GString *json = g_string_new_len(text, (gssize)strlen(text) - 1); /* left open */
    g_string_append_printf(json, ",\"track\":{\"cell\":[%s]", p->cell_column->str);
    for (int k = 0; k < COLUMN_COUNT; k++)
        g_string_append_printf(json, ",\"%s\":[%s]", TRACK_NAMES[COLUMNS[k]], p->columns[k]->str);
    g_string_append_printf(json, "},\"outlines\":[%s]}\n", p->outlines->str);
    return json;
}

static preview *preview_new(const kerato_spec *spec, preview_limits limits) {
    preview *p = g_new(preview, 1);
    *p = (preview){.spec = spec,
                   .limits = limits,
                   .deadline = g_get_monotonic_time() + (gint64)(limits.seconds * G_USEC_PER_SEC),
                   .cell_column = g_string_new(NULL),
                   .outlines = g_string_new(NULL),
                   .t = spec->problem.begin,
                   .row_time = -(double)INFINITY,
                   .frame_time = -(double)INFINITY};
    for (int k = 0; k < COLUMN_COUNT; k++)
        p->columns[k] = g_string_new(NULL);
    pthread_mutex_init(&p->lock, NULL);
    pthread_cond_init(&p->finished, NULL);
    return p;
}

static void preview_free(preview *p) {
    for (int k = 0; k < COLUMN_COUNT; k++)
        g_string_free(p->columns[k], TRUE);
    g_string_free(p->cell_column, TRUE);
    g_string_free(p->outlines, TRUE);
    json_decref(p->summary);
    pthread_mutex_destroy(&p->lock);
    pthread_cond_destroy(&p->finished);
    g_free(p);
}

GString *preview_json(const kerato_spec *spec, preview_limits limits, json_t **stopped, bool *abandoned) {
    preview *p = preview_new(spec, limits);
    pthread_t thread;
    if (pthread_create(&thread, NULL, simulate, p) != 0)
        g_error("cannot start a thread");
    gint64 last = p->deadline + GRACE_MICROSECONDS;
    struct timespec until = {last / G_USEC_PER_SEC, last % G_USEC_PER_SEC * 1000};
    pthread_mutex_lock(&p->lock);
    bool in_time = true;
    while (!p->over && in_time)
        in_time = pthread_cond_clockwait(&p->finished, &p->lock, CLOCK_MONOTONIC, &until) == 0;
    *abandoned = !p->over;
    *stopped = interruption(p);
    GString *json = assemble(p, *stopped);
    pthread_mutex_unlock(&p->lock);
    if (!*abandoned) {
        pthread_join(thread, NULL);
        preview_free(p);
    }
    return json;
}
