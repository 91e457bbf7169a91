#include "runs/judge.h"

#include "io/system/files.h"
#include "runs/folder.h"

#include <sys/wait.h>

enum { MOST_CRASHES = 3 };

bool exceeds_limit(store *s, job_id id, const job_progress *progress, double memory, gint64 *allowance,
                   kerato_error *exceeded) {
    const config *limits = s->config;
    g_autofree char *folder = job_folder(limits->data, id);
    gint64 bytes = folder_bytes(folder);
    place_text place = place_of(progress);
    const process_traits *process = KINDS[progress->kind].process;
    const char *noun = KINDS[progress->kind].name;
    if (progress->seconds > limits->wall_seconds) {
        fail(exceeded, KERATO_STOPPED, "at %s the %s had run for longer than limits.wall_seconds, %g",
             place.text, noun, limits->wall_seconds);
        suggest(exceeded, "%s", process->if_too_long);
    } else if (memory > limits->memory_mb * MEGABYTE) {
        fail(exceeded, KERATO_STOPPED, "at %s the %s took more memory than limits.memory_mb, %g", place.text,
             noun, limits->memory_mb);
        suggest(exceeded, "%s", process->if_too_large);
    } else if (bytes > *allowance && !store_reserve(s, id, bytes, allowance)) {
        fail(exceeded, KERATO_STOPPED, "at %s the %s took its owner past limits.disk_mb, %g", place.text,
             noun, limits->disk_mb);
        suggest(exceeded, "%s", process->if_over_quota);
    }
    return exceeded->code != KERATO_OK;
}

void fail_job(verdict *v, const char *folder, const char *message, const char *remedy) {
    g_autoptr(json_t) error = json_pack("{ss ss}", "message", message, "remedy", remedy);
    g_assert(v->state == QUEUED);
    v->state = FAILED;
    v->error = json_compact(error);
    if (folder)
        note_in_log(folder, message);
}

/* Free it. */
static char *describe_exit(int status, const char *slurm_state) {
    if (slurm_state && !g_str_equal(slurm_state, "FAILED"))
        return g_strdup_printf("ended as %s in Slurm", slurm_state);
    if (WIFSIGNALED(status))
        return g_strdup_printf("was ended by signal %d (%s)", WTERMSIG(status),
                               sigdescr_np(WTERMSIG(status)));
    return g_strdup_printf("exited with status %d", WEXITSTATUS(status));
}

void count_crash(verdict *v, const char *folder, int status, const char *slurm_state, bool progressed) {
    v->crashes = progressed ? 1 : v->crashes + 1;
    g_autofree char *how = describe_exit(status, slurm_state);
    g_autofree char *message = g_strdup_printf("the solver %s near %s, on try %d of %d", how,
                                               place_of(&v->progress).text, v->crashes, MOST_CRASHES);
    if (v->crashes >= MOST_CRASHES)
        fail_job(v, folder, message,
                 "Read the job's log. Signal 9 often means that the machine ran out of memory.");
    else
        note_in_log(folder, message);
}

bool read_ending(verdict *v, const char *folder) {
    const process_traits *process = KINDS[v->progress.kind].process;
    g_autofree char *path = g_build_filename(folder, process->result, NULL);
    g_autoptr(json_t) status = read_status(folder, &v->progress), summary = read_json(path, NULL);
    const json_t *error = json_object_get(status, "error");
    if (g_strcmp0(string_at(status, "state"), "finished") == 0 && json_is_object(summary)) {
        v->state = SUCCEEDED;
        for (const char *const *member = process->long_members; member && *member; member++)
            json_object_del(summary, *member);
        v->summary = json_compact(summary);
    } else if (string_at(error, "message") && string_at(error, "remedy")) {
        fail_job(v, NULL, string_at(error, "message"), string_at(error, "remedy"));
    }
    return v->state != QUEUED;
}
