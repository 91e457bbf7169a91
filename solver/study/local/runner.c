#include "study/local/runner.h"

#include "io/folder/layout.h"
#include "io/system/files.h"
#include "io/system/tasks.h"
#include "study/charts/chart.h"
#include "study/conditions.h"
#include "study/convergence.h"
#include "study/tracks/folder.h"
#include "study/tracks/sources.h"

#include <kerato/run.h>
#include <pthread.h>
#include <unistd.h>

/* Only a sweep with replicates has the first two. */
enum { OF_REPLICATES = 2 };
static const char *const OUTPUTS[] = {
    "conditions.csv", "tracks",      "results.csv", "results.json", "check.json", RUNS_FOLDER, "plot.png",
    "plot.svg",       "regimes.png", "regimes.svg", "shapes.png",   "shapes.svg", NULL};

typedef struct {
    const sweep *sweep;          /* or NULL, */
    const kerato_spec *original; /* for a check */
    json_t *plan;
    const char *folder;
    study_options how;
    int count;
    pthread_mutex_t lock; /* of the sweep, and all below */
    json_t *jobs;
    int done;
    double runs_done; /* with the shares of those that are running */
    kerato_error failure;
} study_work;

typedef struct {
    study_work *work;
    double begin, share;
} running_job;

/* With the lock. Returns whether to go on. */
static bool tell_progress(study_work *w) {
    if (w->failure.code == KERATO_OK &&
        !w->how.on_progress(w->how.context, fmin(w->runs_done / w->count, 1), w->done, w->count))
        fail(&w->failure, KERATO_STOPPED, "stopped with %d of %d runs done", w->done, w->count);
    return w->failure.code == KERATO_OK;
}

static bool on_run_progress(const kerato_progress *progress, void *context) {
    running_job *job = context;
    double share = (progress->t - job->begin) / (progress->end - job->begin);
    pthread_mutex_lock(&job->work->lock);
    job->work->runs_done += share - job->share;
    job->share = share;
    bool going = tell_progress(job->work);
    pthread_mutex_unlock(&job->work->lock);
    return going;
}

/* As the server lists a job in a sweep's results. NULL if the study cannot go on. */
static json_t *run_job(const kerato_spec *spec, int run, running_job *job, kerato_error *error) {
    g_autofree char *id = g_strdup_printf("%d", run + 1);
    g_autofree char *folder = g_build_filename(job->work->folder, RUNS_FOLDER, id, NULL);
    g_autofree char *summary_path = path_in(folder, "summary.json");
    kerato_run_options options = kerato_default_run_options();
    options.resume = true;
    options.on_progress = on_run_progress;
    options.context = job;
    json_t *summary = kerato_run(spec, folder, &options, error) ? read_json(summary_path, error) : NULL;
    if (!summary && error->code != KERATO_NUMERICAL)
        return NULL;
    return json_pack("{ss si ss so? so}", "id", id, "run", run, "state", summary ? "succeeded" : "failed",
                     "summary", summary, "error",
                     summary ? json_null()
                             : json_pack("{ss ss}", "message", error->message, "remedy", error->remedy));
}

static bool take_job(void *context, int run) {
    study_work *w = context;
    pthread_mutex_lock(&w->lock);
    kerato_spec *spec = w->sweep ? sweep_spec(w->sweep, run) : check_spec(w->original, w->plan, run, "check");
    pthread_mutex_unlock(&w->lock);
    running_job job = {w, spec->problem.begin, 0};
    kerato_error error;
    json_t *entry = run_job(spec, run, &job, &error);
    pthread_mutex_lock(&w->lock);
    kerato_spec_free(spec);
    if (entry) {
        json_array_set_new(w->jobs, (size_t)run, entry);
        w->runs_done += 1 - job.share;
        w->done++;
    } else if (w->failure.code == KERATO_OK) {
        w->failure = error;
    }
    bool going = tell_progress(w);
    pthread_mutex_unlock(&w->lock);
    return going;
}

/* A picture that cannot hold this study is left out, with a note. */
static bool write_charts(const char *folder, const json_t *results, json_t *notes, kerato_error *error) {
    g_autofree char *runs = path_in(folder, RUNS_FOLDER);
    for (int kind = 0; CHART_NAMES[kind]; kind++)
        for (int svg = 0; svg < 2 && chart_suits((chart_kind)kind, results); svg++) {
            g_auto(chart) c = {0};
            chart_init(&c, (chart_kind)kind, results);
            g_autofree char *name = g_strconcat(CHART_NAMES[kind], svg ? ".svg" : ".png", NULL);
            GString *bytes = chart_draw(&c, runs, svg ? KERATO_SVG : KERATO_PNG, error);
            if (!bytes && error->code == KERATO_INVALID)
                json_array_append_new(notes, json_sprintf("%s is left out: %s.", name, error->message));
            else if (!publish_in(folder, name, bytes, error))
                return false;
        }
    return true;
}

/* Tracks that cannot be compared are left out, with a note. */
static bool write_population(const char *folder, const json_t *results, json_t *notes, kerato_error *error) {
    g_autofree char *runs = path_in(folder, RUNS_FOLDER), *tracks = path_in(folder, "tracks");
    g_auto(track_options) options = track_options_new(FOR_SWEEP_TRACKS);
    g_auto(path_groups) all = {0};
    double seconds = 0;
    if (!publish_in(folder, "conditions.csv", conditions_csv(results), error))
        return false;
    if (!read_sweep_tracks(results, runs, &options, &all, error) ||
        !check_tracks(&all, &options, &seconds, error)) {
        json_array_append_new(notes, json_sprintf("The track statistics are left out: %s.", error->message));
        return error->code == KERATO_INVALID;
    }
    if (g_mkdir_with_parents(tracks, 0777) != 0)
        return fail_errno(error, "create", tracks);
    g_autoptr(json_t) report = write_tracks(&all, &options, tracks, error);
    return report;
}

static json_t *write_results(const study_work *w, json_t *request, kerato_error *error) {
    g_autoptr(json_t) results = json_pack("{si}", "format", STUDY_FORMAT), notes = json_array();
    json_object_update(results, w->plan);
    json_t *base = w->original ? w->original->filled : json_object_get(request, "base");
    json_object_set_new(results, "base", base ? json_incref(base) : json_object());
    json_object_set(results, "jobs", w->jobs);
    if (w->original)
        json_object_set_new(results, "check", judge_check(results));
    add_conditions(results);
    bool ok = write_charts(w->folder, results, notes, error) &&
              (!plan_has_replicates(results) || write_population(w->folder, results, notes, error)) &&
              (!w->original ||
               publish_json_in(w->folder, "check.json", json_object_get(results, "check"), error)) &&
              json_object_set(results, "notes", notes) == 0 &&
              publish_json_in(w->folder, "results.json", results, error) &&
              publish_in(w->folder, "results.csv", results_csv(results), error);
    return ok ? g_steal_pointer(&results) : NULL;
}

static json_t *run_study(study_work *w, json_t *request, kerato_error *error) {
    int lock = claim_workplace(w->folder, w->sweep ? "sweep" : "check", request,
                               OUTPUTS + (plan_has_replicates(w->plan) ? 0 : OF_REPLICATES), error);
    if (lock < 0)
        return NULL;
    g_autoptr(json_t) jobs = json_array();
    w->jobs = jobs;
    w->count = (int)plan_runs(w->plan);
    for (int run = 0; run < w->count; run++)
        json_array_append_new(jobs, json_null());
    pthread_mutex_init(&w->lock, NULL);
    bool ran = run_tasks(w->how.threads, w->count, take_job, w);
    pthread_mutex_destroy(&w->lock);
    *error = w->failure;
    json_t *results = ran ? write_results(w, request, error) : NULL;
    close(lock);
    return results;
}

json_t *run_sweep(const sweep *s, json_t *request, const char *folder, study_options how,
                  kerato_error *error) {
    study_work w = {.sweep = s, .plan = s->plan, .folder = folder, .how = how};
    return run_study(&w, request, error);
}

json_t *run_check(const kerato_spec *original, const char *folder, study_options how, kerato_error *error) {
    g_autoptr(json_t) plan = check_plan(original);
    for (int run = 0; run < plan_runs(plan); run++) {
        g_autoptr(kerato_spec) spec = check_spec(original, plan, run, "check");
        g_autofree char *values = plan_describe(plan, run);
        if (!spec->text) {
            fail(error, KERATO_INVALID, "the check needs a run with %s, which is not possible: %s", values,
                 kerato_spec_error(spec, 0)->detail);
            return NULL;
        }
    }
    study_work w = {.original = original, .plan = plan, .folder = folder, .how = how};
    return run_study(&w, original->filled, error);
}
