/* The routes that make many jobs at once: sweeps and convergence checks. */
#include "routes/handlers.h"
#include "routes/intake.h"
#include "store/lookup.h"
#include "store/quota.h"
#include "study/convergence.h"
#include "study/sweep.h"

/* All specs of a sweep are in memory at once, and go into the database. */
static const double MOST_SPEC_BYTES = 200 * MEGABYTE;

static void add_cost(kerato_estimate *total, kerato_estimate cost) {
    *total = (kerato_estimate){total->seconds + cost.seconds, fmax(total->memory_bytes, cost.memory_bytes),
                               total->disk_bytes + cost.disk_bytes, total->steps + cost.steps,
                               total->frames + cost.frames};
}

/* What checking the jobs of a sweep finds. */
typedef struct {
    sweep sweep;
    faults *errors, *warnings;
    kerato_estimate cost;
    GArray *jobs; /* NULL if they are not to be queued */
} checked_sweep;

static checked_sweep checked_sweep_new(bool keeps_jobs) {
    return (checked_sweep){
        .errors = faults_new(), .warnings = faults_new(), .jobs = keeps_jobs ? new_jobs() : NULL};
}

static void checked_sweep_clear(checked_sweep *c) {
    sweep_clear(&c->sweep);
    g_array_unref(c->errors);
    g_array_unref(c->warnings);
    g_clear_pointer(&c->jobs, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(checked_sweep, checked_sweep_clear)

static double printed_size(const json_t *value) {
    g_autofree char *text = json_compact(value);
    return (double)strlen(text);
}

/* The bytes of all specs, from the request alone: each holds the base, and one value of each field. */
static double estimate_spec_bytes(const sweep *s) {
    double each = printed_size(s->base);
    for (int field = 0; field < plan_fields(s->plan); field++) {
        const json_t *values = plan_values(s->plan, field);
        each += printed_size(values) / (double)json_array_size(values);
    }
    return each * plan_runs(s->plan);
}

static void check_run(const config *limits, checked_sweep *c, int run, json_printer *printer) {
    g_autoptr(kerato_spec) spec = sweep_spec(&c->sweep, run);
    kerato_estimate cost;
    g_autoptr(GArray) found = faults_on_server(spec, limits, &cost);
    sweep_blame(&c->sweep, run, found, c->errors);
    sweep_blame(&c->sweep, run, spec->warnings, c->warnings);
    add_cost(&c->cost, cost);
    if (c->jobs && c->errors->len == 0)
        add_new_job(c->jobs, spec, cost.disk_bytes, spec->warnings, printer);
}

/* Returns false if it gives up before the end, since nobody waits for that. */
static bool check_runs(const request *r, checked_sweep *c, kerato_error *error) {
    g_auto(json_printer) printer = {0};
    int runs = (int)plan_runs(c->sweep.plan);
    for (int run = 0; run < runs && c->errors->len <= MAX_FAULTS; run++) {
        if (!is_awaited(r, error))
            return false;
        check_run(r->service->config, c, run, &printer);
    }
    return true;
}

/* Replies and returns false for a request that is faulty or too large, whatever its jobs are. */
static bool read_sweep(request *r, checked_sweep *c) {
    g_autoptr(json_t) given = parse_body(r, c->errors);
    double bytes = given && sweep_read(&c->sweep, given, c->errors) ? estimate_spec_bytes(&c->sweep) : 0;
    if (bytes > MOST_SPEC_BYTES)
        fault_at(c->errors, "/vary",
                 "makes specs of more than %g MB in all; use fewer jobs, or a cell with fewer points",
                 MOST_SPEC_BYTES / MEGABYTE);
    if (c->errors->len > 0)
        reply_faults(r, given ? MHD_HTTP_UNPROCESSABLE_CONTENT : MHD_HTTP_BAD_REQUEST,
                     faults_json(c->errors));
    return !r->response;
}

/* Replies and returns false unless every job is valid. */
static bool check_sweep(request *r, checked_sweep *c) {
    asker who = asker_of(r);
    kerato_error error;
    bool finished = lane_enter(r->service->sweep_checks, &who, &error);
    if (finished) {
        finished = check_runs(r, c, &error);
        lane_leave(r->service->sweep_checks, &who);
    }
    if (!finished)
        reply_error(r, &error);
    else if (c->errors->len > 0)
        reply_faults(r, MHD_HTTP_UNPROCESSABLE_CONTENT, faults_json(c->errors));
    return !r->response;
}

void validate_sweep(request *r) {
    g_auto(checked_sweep) c = checked_sweep_new(false);
    if (!read_sweep(r, &c) || !check_sweep(r, &c))
        return;
    const json_t *plan = c.sweep.plan;
    int runs = (int)plan_runs(plan);
    warn_of_quota(r, runs, c.cost.disk_bytes, "/vary", c.warnings);
    reply_json(r, MHD_HTTP_OK,
               json_pack("{si sO sO so so}", "total", runs, "fields", json_object_get(plan, "fields"),
                         "values", json_object_get(plan, "values"), "estimate", estimate_json(c.cost),
                         "warnings", faults_json(c.warnings)));
}

static void queue_study(request *r, work_kind kind, const GArray *jobs, const char *name, const json_t *plan,
                        const json_t *base) {
    g_autofree char *plan_text = json_compact(plan), *base_text = json_compact(base);
    queue_submission(r, (submission){.kind = kind,
                                     .jobs = jobs,
                                     .checked = r->work.id,
                                     .name = name,
                                     .plan = plan_text,
                                     .base = base_text});
}

/* Replies and returns false if the number of jobs alone is past the caller's quota. A request with a key may
 * be the repetition of one that was accepted, which only the store can tell. */
static bool has_room_in_queue(request *r, const sweep *s) {
    kerato_error error;
    if (header(r, "Idempotency-Key") ||
        store_has_room(r->service->store, r->who.name, (gint64)plan_runs(s->plan), &error))
        return true;
    reply_problem(r, MHD_HTTP_TOO_MANY_REQUESTS, "%s. %s", error.message, error.remedy);
    return false;
}

void submit_sweep(request *r) {
    g_auto(checked_sweep) c = checked_sweep_new(true);
    if (!read_sweep(r, &c) || !has_room_in_queue(r, &c.sweep) || !check_sweep(r, &c))
        return;
    json_object_set_new(c.sweep.plan, "warnings", faults_json(c.warnings));
    queue_study(r, A_SWEEP, c.jobs, c.sweep.name, c.sweep.plan, c.sweep.base);
}

void check_job(request *r) {
    kerato_error error;
    kerato_estimate cost;
    g_autofree char *text = store_spec(r->service->store, r->work.id, true, &error);
    if (!text) {
        reply_error(r, &error);
        return;
    }
    g_autoptr(kerato_spec) original = kerato_spec_parse(text, strlen(text));
    if (!accept_spec(r, original, &cost))
        return;
    g_autofree char *name = g_strdup_printf("check of job %" G_GINT64_FORMAT, r->work.id);
    g_autoptr(json_t) plan = check_plan(original);
    g_autoptr(GArray) jobs = new_jobs();
    for (int run = 0; run < plan_runs(plan); run++) {
        g_autoptr(kerato_spec) spec = check_spec(original, plan, run, name);
        g_autoptr(GArray) errors = faults_on_server(spec, r->service->config, &cost);
        if (errors->len > 0) {
            g_autofree char *values = plan_describe(plan, run),
                            *detail =
                                g_strdup_printf("the check needs a run with %s, which is not possible: %s",
                                                values, g_array_index(errors, kerato_fault, 0).detail);
            reply_document(r, MHD_HTTP_UNPROCESSABLE_CONTENT, detail, "errors", faults_json(errors));
            return;
        }
        add_new_job(jobs, spec, cost.disk_bytes, spec->warnings, NULL);
    }
    queue_study(r, A_CHECK, jobs, name, plan, original->filled);
}
