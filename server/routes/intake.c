#include "routes/intake.h"

#include "routes/replies.h"
#include "store/quota.h"

enum { LONGEST_KEY = 255, HIGHEST_PRIORITY = 100 };

/* An estimate may be this many times too high, and a job that would have fitted must not be refused. */
static const double ESTIMATE_ERROR = 3;

bool is_too_long(double seconds, const config *limits) {
    return seconds > ESTIMATE_ERROR * limits->wall_seconds;
}

static void check_points(const json_t *shape, const char *place, const config *limits, faults *errors) {
    g_autofree char *pointer = g_strconcat(place, "/points", NULL);
    size_t points = polygon_points(shape);
    if ((double)points > limits->polygon_points)
        fault_at(errors, pointer, "and its holes have %zu points; limits.polygon_points is %g on this server",
                 points, limits->polygon_points);
}

static void check_polygons(const json_t *spec, const config *limits, faults *errors) {
    static const char *const LISTS[] = {"cells", "obstacles"};
    if (!json_is_array(json_object_get(spec, "cells")))
        check_points(spec_cell(spec), "/cell", limits, errors);
    for (size_t list = 0; list < G_N_ELEMENTS(LISTS); list++) {
        const json_t *shapes = json_object_get(spec, LISTS[list]);
        for (size_t k = 0; k < json_array_size(shapes); k++) {
            g_autofree char *place = g_strdup_printf("/%s/%zu", LISTS[list], k);
            check_points(json_array_get(shapes, k), place, limits, errors);
        }
    }
}

static void check_cost(const json_t *spec, kerato_estimate cost, const config *limits, faults *errors) {
    double begin = number_at(json_object_get(spec, "start"), "t"),
           end = number_at(json_object_get(spec, "time"), "end");
    check_polygons(spec, limits, errors);
    if (cost.frames > limits->frames)
        fault_at(
            errors, "/output/frame_interval",
            "is %g, which makes %.0f frames; limits.frames is %g on this server, so it must be at least %.3g",
            number_at(json_object_get(spec, "output"), "frame_interval"), cost.frames, limits->frames,
            1.005 * (end - begin) / (limits->frames - 1));
    if (cost.memory_bytes > limits->memory_mb * MEGABYTE)
        fault_at(
            errors, "/numerics/spacing",
            "is %g, at which the job needs about %.0f MB of memory; limits.memory_mb is %g on this server",
            number_at(json_object_get(spec, "numerics"), "spacing"), cost.memory_bytes / MEGABYTE,
            limits->memory_mb);
    if (is_too_long(cost.seconds, limits))
        fault_at(errors, "/time/end",
                 "is %g, which takes about %.0f s at this spacing; limits.wall_seconds is %g on this server",
                 end, cost.seconds, limits->wall_seconds);
}

static void copy_faults(const kerato_spec *spec, const kerato_fault *(*get)(const kerato_spec *, size_t),
                        faults *list) {
    for (size_t k = 0; get(spec, k); k++) {
        const kerato_fault *fault = get(spec, k);
        fault_in_text(list, fault->pointer, fault->line, fault->column, fault->detail);
    }
}

faults *faults_on_server(const kerato_spec *spec, const config *limits, kerato_estimate *cost) {
    faults *errors = faults_new();
    *cost = kerato_spec_estimate(spec);
    copy_faults(spec, kerato_spec_error, errors);
    if (errors->len == 0)
        check_cost(spec->filled, *cost, limits, errors);
    return errors;
}

bool accept_spec(request *r, const kerato_spec *spec, kerato_estimate *cost) {
    g_autoptr(GArray) errors = faults_on_server(spec, r->service->config, cost);
    if (errors->len > 0)
        reply_faults(r, spec->filled ? MHD_HTTP_UNPROCESSABLE_CONTENT : MHD_HTTP_BAD_REQUEST,
                     faults_json(errors));
    return errors->len == 0;
}

void warn_of_quota(const request *r, gint64 jobs, double bytes, const char *pointer, faults *warnings) {
    g_autofree char *text = store_quota_warning(r->service->store, r->who.name, jobs, (gint64)bytes);
    if (text)
        fault_in_text(warnings, pointer, 0, 0, text);
}

faults *warnings_on_server(const request *r, const kerato_spec *spec, kerato_estimate cost) {
    faults *warnings = faults_new();
    warn_of_quota(r, 1, cost.disk_bytes, "", warnings);
    copy_faults(spec, kerato_spec_warning, warnings);
    return warnings;
}

json_t *estimate_json(kerato_estimate cost) {
    return json_pack("{so so so so sf}", "seconds", json_rounded(cost.seconds, 2), "memory_bytes",
                     json_rounded(cost.memory_bytes, 2), "disk_bytes", json_rounded(cost.disk_bytes, 2),
                     "steps", json_rounded(cost.steps, 2), "frames", cost.frames);
}

void queue_submission(request *r, submission submitted) {
    double wait = 0;
    long priority = 0;
    const char *key = header(r, "Idempotency-Key");
    const kind_traits *kind = &KINDS[submitted.kind];
    if (!number_parameter(r, "wait", 0, LONGEST_WAIT, &wait) ||
        !integer_parameter(r, "priority", -HIGHEST_PRIORITY, HIGHEST_PRIORITY, &priority))
        return;
    if (key && (!*key || strlen(key) > LONGEST_KEY || !g_utf8_validate(key, -1, NULL))) {
        reply_problem(r, MHD_HTTP_BAD_REQUEST, "an Idempotency-Key must be 1 to %d bytes of text",
                      LONGEST_KEY);
        return;
    }
    submitted.owner = r->who.name;
    submitted.idempotency_key = key;
    submitted.priority = (int)priority;
    gint64 id = 0;
    kerato_error error;
    admission outcome = store_submit(r->service->store, &submitted, &id, &error);
    if (outcome == KEY_CONFLICT) {
        reply_problem(r, MHD_HTTP_UNPROCESSABLE_CONTENT,
                      "this Idempotency-Key was used for %s %" G_GINT64_FORMAT
                      ", which has another spec or file; choose a new key",
                      kind->name, id);
    } else if (outcome == OVER_QUOTA) {
        reply_problem(r, MHD_HTTP_TOO_MANY_REQUESTS, "%s. %s", error.message, error.remedy);
    } else if (outcome == NOT_STORED) {
        reply_error(r, &error);
    } else {
        scheduler_wake(r->service->scheduler);
        reply_work(r, MHD_HTTP_CREATED, (work_ref){submitted.kind, id}, wait);
        reply_header(r, MHD_HTTP_HEADER_LOCATION, "%s/api/v1/%s/%" G_GINT64_FORMAT,
                     r->service->config->base_path, kind->collection, id);
        if (outcome == REPEATED)
            reply_header(r, "Idempotent-Replayed", "true");
    }
}

/* Only a repeated request needs to know, so the body is read again only if there is a key. */
static bool leaves_scheme_out(const request *r) {
    g_autoptr(GArray) ignored = faults_new();
    g_autoptr(json_t) given = header(r, "Idempotency-Key") ? parse_body(r, ignored) : NULL;
    return given && !string_at(json_object_get(given, "numerics"), "scheme");
}

void queue_spec(request *r, const kerato_spec *spec, job_id parent, int frame) {
    kerato_estimate cost;
    if (!accept_spec(r, spec, &cost))
        return;
    g_autoptr(GArray) jobs = new_jobs();
    g_autoptr(GArray) warnings = warnings_on_server(r, spec, cost);
    add_new_job(jobs, spec, cost.disk_bytes, warnings, NULL);
    queue_submission(r, (submission){.kind = A_JOB,
                                     .default_scheme = !parent && leaves_scheme_out(r),
                                     .jobs = jobs,
                                     .parent = parent,
                                     .frame = frame});
}
