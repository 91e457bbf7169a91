#include "spec/job.h"

#include "base/text.h"

static bool says(const json_t *object, const char *key, const char *word) {
    return g_strcmp0(string_at(object, key), word) == 0;
}

static model_spec load_model(const json_t *m) {
    return (model_spec){number_at(m, "beta"),
                        number_at(m, "gamma"),
                        number_at(m, "K"),
                        number_at(m, "e"),
                        number_at(m, "Lambda"),
                        number_at(m, "sigma0"),
                        number_at(m, "edge_tension"),
                        number_at(m, "polarization_lag")};
}

static stiffness_spec load_stiffness(const json_t *s) {
    static const char *const PATTERNS[] = {"step", "gradient", "stripes", "inclusion", NULL};
    return (stiffness_spec){.pattern =
                                (stiffness_pattern)(STEP + word_index(string_at(s, "pattern"), PATTERNS)),
                            .axis = says(s, "axis", "y"),
                            .ratio = json_is_object(s) ? number_at(s, "ratio") : 1,
                            .position = number_at(s, "position"),
                            .length = number_at(s, "length"),
                            .period = number_at(s, "period"),
                            .width = number_at(s, "width"),
                            .radius = number_at(s, "radius"),
                            .center = pair_at(s, "center")};
}

static substrate_spec load_substrate(const json_t *s) {
    const json_t *box = json_object_get(s, "box");
    vec2 x = pair_at(box, "x"), y = pair_at(box, "y");
    return (substrate_spec){.nu = number_at(s, "nu"),
                            .boxed = json_is_object(box),
                            .box = {{x.x, y.x}, {x.y, y.y}},
                            .free = {says(box, "left", "free"), says(box, "right", "free"),
                                     says(box, "bottom", "free"), says(box, "top", "free")},
                            .stiffness = load_stiffness(json_object_get(s, "stiffness"))};
}

static needle_spec load_needle(const json_t *n) {
    const json_t *path = json_object_get(n, "path");
    needle_spec needle = {.radius = number_at(n, "radius"),
                          .start = number_at(n, "start"),
                          .end = json_is_number(json_object_get(n, "end")) ? number_at(n, "end")
                                                                           : (double)INFINITY,
                          .ramp = number_at(n, "ramp"),
                          .count = (int)json_array_size(path) + 1};
    needle.path = g_new(waypoint, needle.count);
    needle.path[0] = (waypoint){needle.start, pair_at(n, "position"), pair_at(n, "force")};
    for (int k = 1; k < needle.count; k++) {
        const json_t *given = json_array_get(path, (size_t)k - 1);
        waypoint before = needle.path[k - 1];
        needle.path[k] =
            (waypoint){number_at(given, "t"),
                       json_object_get(given, "position") ? pair_at(given, "position") : before.position,
                       json_object_get(given, "force") ? pair_at(given, "force") : before.force};
    }
    return needle;
}

void job_load(job_spec *job, json_t *filled) {
    const json_t *numerics = json_object_get(filled, "numerics"),
                 *needles = json_object_get(filled, "needles");
    *job = (job_spec){.json = json_incref(filled),
                      .model = load_model(json_object_get(filled, "model")),
                      .substrate = load_substrate(json_object_get(filled, "substrate")),
                      .needle_count = (int)json_array_size(needles),
                      .spacing = number_at(numerics, "spacing"),
                      .scheme = says(numerics, "scheme", "paper") ? SCHEME_PAPER : SCHEME_WENO5,
                      .grid_elasticity = says(numerics, "elasticity", "grid"),
                      .end = number_at(json_object_get(filled, "time"), "end"),
                      .frame_interval = number_at(json_object_get(filled, "output"), "frame_interval")};
    job->begin = number_at(job_start(job), "t");
    job->since = json_object_get(job_start(job), "since")
                     ? fmin(number_at(job_start(job), "since"), job->begin)
                     : job->begin;
    job->heading = job_start(job) ? number_at(job_start(job), "heading") : number_at(job_cell(job), "angle");
    job->micrometres = number_at(json_object_get(filled, "units"), "micrometres");
    job->seconds = number_at(json_object_get(filled, "units"), "seconds");
    job->needles =
        g_new(needle_spec, job->needle_count + 1); /* never NULL, to which even 0 may not be added */
    for (int k = 0; k < job->needle_count; k++)
        job->needles[k] = load_needle(json_array_get(needles, (size_t)k));
}

void job_clear(job_spec *job) {
    for (int k = 0; k < job->needle_count; k++)
        g_free(job->needles[k].path);
    g_free(job->needles);
    json_decref(job->json);
    *job = (job_spec){0};
}

waypoint needle_state(const needle_spec *needle, double t) {
    int k = 0;
    while (k + 1 < needle->count && needle->path[k + 1].t <= t)
        k++;
    waypoint from = needle->path[k], to = needle->path[MIN(k + 1, needle->count - 1)];
    double share = to.t > from.t ? fmax(t - from.t, 0) / (to.t - from.t) : 0;
    double strength = needle->ramp > 0 ? CLAMP((t - needle->start) / needle->ramp, 0, 1) : 1;
    return (waypoint){t, lerp(from.position, to.position, share),
                      scale(strength, lerp(from.force, to.force, share))};
}

double next_needle_switch(const job_spec *job, double t) {
    double next = INFINITY;
    for (const needle_spec *needle = job->needles; needle < job->needles + job->needle_count; needle++)
        if (needle->end > t)
            next = fmin(next, needle->start > t ? needle->start : needle->end);
    return next;
}
