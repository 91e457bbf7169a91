#include "io/import/trial.h"

#include "core/analysis/regime.h"
#include "core/analysis/summary.h"
#include "core/spec/initial.h"

/* For all the trials of one cell, in steps times markers. That is about three seconds, and one trial usually
 * takes a twentieth of it. It is no time, so that a slower machine finds the same spec. */
static const double MOST_WORK = 1.5e6;

/* A cell that crawls has an edge of about 25. With a far longer one, a single step could outlast the limit.
 */
static const double LONGEST_EDGE = 150;

/* As in the preset `push`. */
static const double PUSH_FORCE = 30, PUSH_GAP = 1.1;

typedef struct {
    const char *name;
    double e; /* NaN for the preset's */
    bool pushed;
} setting;

static const setting SETTINGS[] = {
    {"the preset standard", NAN, false},
    {"the preset standard and e = 1", 1, false},
    {"the preset standard and a needle that pushes briefly from behind", NAN, true},
    {"the preset standard, e = 1 and a needle that pushes briefly from behind", 1, true}};

static json_t *bare_spec(const json_t *imported) {
    json_t *units = json_object_get(imported, "units");
    return json_pack("{sO sO*}", "cell", json_object_get(imported, "cell"), "units",
                     json_is_null(units) ? NULL : units);
}

static json_t *rounded_point(vec2 p) {
    return json_pack("[ff]", round(100 * p.x) / 100 + 0.0, round(100 * p.y) / 100 + 0.0);
}

static json_t *push_from_behind(const outline *shape, double heading) {
    vec2 ahead = direction(radians(heading)), centroid = outline_measure(shape).centroid;
    double rear = 0;
    for (int k = 0; k < shape->count; k++)
        rear = fmin(rear, dot(ahead, sub(shape->points[k], centroid)));
    return json_pack("[{so so si}]", "position", rounded_point(add(centroid, scale(rear - PUSH_GAP, ahead))),
                     "force", rounded_point(scale(PUSH_FORCE, ahead)), "end", 1);
}

static json_t *spec_with(const setting *s, const json_t *imported, const outline *shape, double heading) {
    json_t *spec = json_pack("{ss}", "preset", "standard");
    if (!isnan(s->e))
        json_object_set_new(spec, "model", json_pack("{sf}", "e", s->e));
    if (s->pushed)
        json_object_set_new(spec, "needles", push_from_behind(shape, heading));
    json_object_update_new(spec, bare_spec(imported));
    return spec;
}

/* {"crawls", "regime", "explanation"}; NULL if the run fails or uses up the `work` that is left. */
static json_t *try_spec(const json_t *given, double *work) {
    g_autoptr(kerato_spec) spec = spec_of(given, NULL);
    kerato_error error;
    g_autoptr(kerato_sim) sim = kerato_sim_new(spec, &error);
    if (!sim)
        return NULL;
    while (sim->ending == ENDING_NONE) {
        *work -= sim->mover->now.cells->edge.count;
        if (*work < 0 || !sim_step(sim, &error))
            return NULL;
    }
    g_autoptr(json_t) summary = summarize(sim);
    regime_kind found = regime_of(summary);
    return json_pack("{sb ss ss}", "crawls", crawls_regularly(found), "regime", REGIME_NAMES[found],
                     "explanation", string_at(summary, "explanation"));
}

static bool crawls(const json_t *trial) {
    return json_is_true(json_object_get(trial, "crawls"));
}

/* Keeps the first setting that crawls, or else the first that ran to its end. Returns NULL if none did. */
static const setting *search(json_t *imported, double heading) {
    g_autoptr(json_t) bare = bare_spec(imported);
    g_autoptr(kerato_spec) checked = spec_of(bare, NULL);
    if (!checked->text)
        return NULL;
    g_auto(outline) shape = {0};
    spec_outline(checked->filled, &shape);
    if (outline_measure(&shape).perimeter > LONGEST_EDGE)
        return NULL;
    double work = MOST_WORK;
    const setting *kept = NULL;
    for (const setting *s = SETTINGS; s < SETTINGS + G_N_ELEMENTS(SETTINGS); s++) {
        g_autoptr(json_t) spec = spec_with(s, imported, &shape, heading);
        g_autoptr(json_t) trial = try_spec(spec, &work);
        if (trial && (!kept || crawls(trial))) {
            json_object_update_new(imported, json_pack("{sO sO}", "spec", spec, "trial", trial));
            kept = s;
        }
        if (crawls(trial))
            break;
    }
    return kept;
}

void add_trial(json_t *imported, const import_options *options) {
    json_object_update_new(imported, json_pack("{so sn}", "spec", bare_spec(imported), "trial"));
    const setting *kept = options->trial == 0 ? NULL : search(imported, options->heading);
    const json_t *trial = json_object_get(imported, "trial");
    json_t *notes = json_object_get(imported, "notes");
    if (!kept) {
        json_array_append_new(
            notes,
            json_sprintf("%s The spec has the default coefficients, with which the cell may rest or stall.",
                         options->trial == 0 ? "No trial run was made."
                                             : "This cell could not be tried in a quick run."));
        return;
    }
    json_array_append_new(notes,
                          json_sprintf("%sThe spec has %s, and was tried in a run. %s",
                                       crawls(trial) ? "" : "No trial run gave lasting, regular crawling. ",
                                       kept->name, string_at(trial, "explanation")));
}
