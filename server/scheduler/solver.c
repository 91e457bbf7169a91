#include "scheduler/solver.h"

#include "common/process.h"
#include "runs/folder.h"

#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

char *find_solver(kerato_error *error) {
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL),
                    *folder = g_path_get_dirname(self ? self : ".");
    g_autofree char *beside = g_build_filename(folder, "kerato", NULL);
    char *found = g_find_program_in_path(access(beside, X_OK) == 0 ? beside : "kerato");
    if (!found)
        fail(error, KERATO_NOT_FOUND, "the solver `kerato` is neither in %s nor on the PATH", folder);
    return found;
}

bool solver_start(solver_process *p, const char *program, const char *folder, const claim *job, int threads,
                  double checkpoint_seconds, kerato_error *error) {
    if (!prepare_folder(folder, job->progress.kind, job->spec, error))
        return false;
    g_autofree char *log = g_build_filename(folder, "run.log", NULL),
                    *thread_option = g_strdup_printf("--threads=%d", threads),
                    *parent = g_strdup_printf("--parent=%d", getpid());
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add(words, program);
    add_work_arguments(words, job->progress.kind, folder, checkpoint_seconds);
    g_strv_builder_add_many(words, thread_option, parent, NULL);
    g_auto(GStrv) arguments = g_strv_builder_end(words);
    p->lifeline =
        start_process((const char *const *)arguments, (process_streams){-1, -1, log}, &p->pid, error);
    return p->lifeline >= 0;
}

bool solver_wait(solver_process *p, double seconds, int *status) {
    struct pollfd lifeline = {.fd = p->lifeline}; /* asks for no event, and so hears only of the hang-up */
    bool closed = poll(&lifeline, 1, (int)(seconds * 1000)) > 0;
    if (TEMP_FAILURE_RETRY(waitpid(p->pid, status, closed ? 0 : WNOHANG)) == 0)
        return false;
    close(p->lifeline);
    return true;
}
