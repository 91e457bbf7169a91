/* Steps a simulation, and keeps its run folder. The clock decides only when to flush, to checkpoint and to
 * use threads, which changes no result. */
#include "core/analysis/summary.h"
#include "io/folder/checkpoint.h"
#include "io/folder/history.h"
#include "io/system/files.h"
#include "io/system/pacing.h"

#include <kerato/kerato.h>
#include <kerato/run.h>
#include <unistd.h>

static const double FLUSH_SECONDS = 0.1;

/* Rows that wait for the next flush may take this much memory. */
enum { FLUSH_BYTES = 1 << 19 };

/* A run that is asked to stop, and reaches no state that can be saved in this time, keeps its last
 * checkpoint. */
static const double PATIENCE_SECONDS = 3;

typedef struct {
    const kerato_run_options *options;
    kerato_sim *sim;
    folder_writer writer;
    thread_pacing pacing;
    double started_at, flushed_at, saved_at;
    double asked_at; /* to stop; 0 if it was not */
} run;

static double seconds_now(void) {
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

/* Programs hold these in their own memory, with the size that they were compiled for. */
G_STATIC_ASSERT(sizeof(kerato_run_options) == offsetof(kerato_run_options, context) + sizeof(void *));
G_STATIC_ASSERT(offsetof(kerato_run_options, context) == 2 * sizeof(double) + sizeof(void *));

kerato_run_options kerato_default_run_options(void) {
    return (kerato_run_options){.threads = 1, .checkpoint_seconds = 10};
}

static bool holds(const char *folder, const char *name) {
    g_autofree char *path = path_in(folder, name);
    return access(path, F_OK) == 0;
}

/* Nothing that the folder holds may be lost: only this same run may be continued or written over. */
static bool claim_folder(const kerato_spec *spec, const char *folder, bool resume, kerato_error *error) {
    static const char *const OUTPUTS[] = {"track.csv",    "outlines.csv", "frames.csv",
                                          "summary.json", "status.json",  "checkpoint.json"};
    g_autofree char *path = path_in(folder, "spec.json");
    bool has_spec = holds(folder, "spec.json");
    for (size_t k = 0; k < G_N_ELEMENTS(OUTPUTS); k++)
        if (holds(folder, OUTPUTS[k]) && !(resume && has_spec)) {
            fail(error, KERATO_INVALID, "%s already holds %s", folder, OUTPUTS[k]);
            return suggest(error, has_spec ? "Choose another folder, or resume that run."
                                           : "Choose another folder.");
        }
    if (has_spec) {
        size_t size = 0;
        g_autofree char *text = read_file(path, &size, error);
        if (!text)
            return false;
        if (g_str_equal(text, spec->text))
            return true;
        g_autoptr(kerato_spec) stored = kerato_spec_parse(text, size);
        if (g_strcmp0(stored->text, spec->text) != 0) {
            fail(error, KERATO_INVALID, "%s is a different spec", path);
            return suggest(error, "Choose another folder, or run the spec that this one holds.");
        }
    }
    return publish_file(path, spec->text, strlen(spec->text), DURABLE, error);
}

static bool publish(run *r, const char *state, const kerato_error *failure, kerato_error *error) {
    r->flushed_at = seconds_now();
    return writer_flush(&r->writer, error) &&
           writer_status(&r->writer, r->sim, state, r->flushed_at - r->started_at, failure, error);
}

static bool begin(run *r, kerato_error *error) {
    kerato_sim *sim = r->sim;
    folder_writer *w = &r->writer;
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(json_t) saved = NULL;
    if (r->options->resume && !checkpoint_load(w->path, sim, w->sizes, &saved, notes, error))
        return false;
    /* First, since the status that is there may count bytes that are about to go. */
    if (!writer_status(w, sim, "running", seconds_now() - r->started_at, NULL, error) ||
        !writer_open(w, error))
        return false;
    for (guint k = 0; k < notes->len; k++)
        writer_log(w, "%s", (const char *)notes->pdata[k]);
    writer_log(w, "kerato %s (commit %s) %s at t = %g on %d thread%s", KERATO_VERSION, kerato_commit(),
               saved ? "resumes" : "starts", sim->t, sim->mover->threads, sim->mover->threads > 1 ? "s" : "");
    sim->listener = writer_listener(w);
    bool begun = saved ? replay_track(&sim->problem, w->path, INFINITY, sim->records, error) &&
                             sim_resume(sim, saved, error)
                       : sim_start(sim, error);
    r->saved_at = seconds_now();
    return begun && publish(r, "running", NULL, error);
}

static void ask_caller(run *r) {
    const kerato_run_options *options = r->options;
    kerato_progress progress = sim_progress(r->sim);
    if (options->on_progress && !options->on_progress(&progress, options->context) && r->asked_at == 0)
        r->asked_at = seconds_now();
}

/* What is due between two steps: a checkpoint, stopping, or a flush. */
static bool tend_folder(run *r, kerato_error *error) {
    double now = seconds_now();
    bool asked = r->asked_at > 0;
    if (sim_is_savable(r->sim) && (asked || now - r->saved_at >= r->options->checkpoint_seconds)) {
        if (!checkpoint_save(&r->writer, r->sim, error))
            return false;
        r->saved_at = seconds_now();
        if (asked)
            return fail(error, KERATO_STOPPED, "stopped at t = %g", r->sim->t);
    }
    if (asked && now - r->asked_at > PATIENCE_SECONDS)
        return fail(error, KERATO_STOPPED, "stopped at t = %g, between checkpoints", r->sim->t);
    if (now - r->flushed_at >= FLUSH_SECONDS)
        return publish(r, "running", NULL, error);
    return r->writer.pending[OUTLINES_FILE]->len < FLUSH_BYTES || writer_flush(&r->writer, error);
}

static bool advance(run *r, kerato_error *error) {
    sim_set_threads(r->sim, pace_threads(&r->pacing, seconds_now()));
    if (!sim_step(r->sim, error))
        return false;
    ask_caller(r);
    return r->sim->ending != ENDING_NONE || tend_folder(r, error);
}

static bool finish(run *r, kerato_error *error) {
    g_autofree char *path = path_in(r->writer.path, "summary.json");
    g_autoptr(json_t) summary = summarize(r->sim);
    if (!writer_sync(&r->writer, error) || !publish_json(path, summary, DURABLE, error) ||
        !publish(r, "finished", NULL, error))
        return false;
    checkpoint_discard(r->writer.path);
    writer_log(&r->writer, "ends with %s at t = %g after %ld steps and %.2f s; the regime is %s",
               string_at(summary, "ending"), r->sim->t, r->sim->mover->steps, seconds_now() - r->started_at,
               string_at(summary, "regime"));
    return true;
}

/* Leaves the folder readable and says why the run ended. After a failed write, the tables are left alone. */
static void abandon(run *r, const kerato_error *cause) {
    if (cause->code == KERATO_NUMERICAL) {
        publish(r, "failed", cause, NULL);
    } else if (cause->code == KERATO_STOPPED) {
        sim_record_last(r->sim, NULL); /* after the checkpoint, so a resumed run takes it back */
        publish(r, "stopped", NULL, NULL);
    }
    writer_log(&r->writer, "%s%s%s", cause->message, *cause->remedy ? ". " : "", cause->remedy);
}

static bool run_locked(run *r, const kerato_spec *spec, kerato_error *error) {
    r->started_at = seconds_now();
    const char *folder = r->writer.path;
    g_autofree char *status_path = path_in(folder, "status.json");
    g_autoptr(json_t) status = read_json(status_path, NULL);
    if (!check_format(folder, status, error) || !claim_folder(spec, folder, r->options->resume, error))
        return false;
    if (g_strcmp0(string_at(status, "state"), "finished") == 0 && holds(folder, "summary.json") &&
        has_tables(folder, status))
        return true;
    r->sim = sim_create(spec, r->options->threads);
    r->pacing.wanted = r->options->threads;
    r->writer.by_cell = spec->problem.group;
    bool ok = begin(r, error);
    while (ok && r->sim->ending == ENDING_NONE)
        ok = advance(r, error);
    if (ok && finish(r, error))
        return true;
    abandon(r, error);
    return false;
}

bool kerato_run(const kerato_spec *spec, const char *folder, const kerato_run_options *options,
                kerato_error *error) {
    kerato_run_options defaults = kerato_default_run_options();
    kerato_error ignored;
    error = error ? error : &ignored;
    run r = {.options = options ? options : &defaults};
    if (!check_spec_argument(spec, error))
        return false;
    if (!folder || !*folder)
        return fail(error, KERATO_INVALID, "the run folder has no name");
    if (r.options->threads < 1)
        return fail(error, KERATO_INVALID, "threads is %d; it must be at least 1", r.options->threads);
    if (isnan(r.options->checkpoint_seconds))
        return fail(error, KERATO_INVALID, "checkpoint_seconds is not a number");
    bool ok = writer_lock(&r.writer, folder, error) && run_locked(&r, spec, error);
    kerato_sim_free(r.sim);
    writer_clear(&r.writer);
    return ok;
}
