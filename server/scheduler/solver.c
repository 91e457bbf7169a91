#include "scheduler/solver.h"

#include "base/files.h"
#include "common/clock.h"
#include "folder/layout.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* Solvers yield to the API, and to the people who share the machine. */
enum { NICENESS = 15 };

char *find_solver(kerato_error *error) {
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL),
                    *folder = g_path_get_dirname(self ? self : ".");
    g_autofree char *beside = path_in(folder, "kerato");
    char *found = g_find_program_in_path(access(beside, X_OK) == 0 ? beside : "kerato");
    if (!found)
        fail(error, KERATO_NOT_FOUND, "the solver `kerato` is neither in %s nor on the PATH", folder);
    return found;
}

static bool prepare_folder(const char *folder, const char *spec, kerato_error *error) {
    g_autofree char *path = path_in(folder, "spec.json"), *parent = g_path_get_dirname(folder);
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return fail_errno(error, "create the folder", folder);
    g_autoptr(json_t) value = json_parse(spec);
    return access(path, F_OK) == 0 ||
           (publish_json(path, value, DURABLE, error) && sync_folder(parent, error));
}

/* libgomp and OpenBLAS read these as they load. Left alone, both start threads that spin. */
static GStrv solver_environment(void) {
    GStrv environment = g_environ_setenv(g_get_environ(), "OPENBLAS_NUM_THREADS", "1", TRUE);
    return g_environ_setenv(environment, "GOMP_SPINCOUNT", "30000", TRUE);
}

static int spawn(pid_t *pid, char **arguments, const char *log, int lifeline) {
    g_auto(GStrv) environment = solver_environment();
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&files, lifeline, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, log, O_WRONLY | O_CREAT | O_APPEND, 0666);
    /* A group of its own keeps the terminal's Ctrl-C from it: the daemon stops it in good order. */
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    int status = posix_spawn(pid, arguments[0], &files, &attributes, arguments, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return status;
}

bool solver_start(solver_process *p, const char *program, const char *folder, const char *spec, int threads,
                  double checkpoint_seconds, kerato_error *error) {
    int ends[2];
    if (!prepare_folder(folder, spec, error))
        return false;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_errno(error, "start", program);
    g_autofree char *spec_path = path_in(folder, "spec.json"), *log = path_in(folder, "run.log");
    g_autofree char *thread_option = g_strdup_printf("--threads=%d", threads),
                    *parent = g_strdup_printf("--parent=%d", getpid());
    g_autofree char *checkpoints = g_strdup_printf("--checkpoint-seconds=%g", checkpoint_seconds);
    const char *arguments[] = {program,   "run",         spec_path,   "-o",   folder, "--resume",
                               "--quiet", thread_option, checkpoints, parent, NULL};
    int status = spawn(&p->pid, (char **)arguments, log, ends[1]);
    close(ends[1]);
    if (status != 0) {
        close(ends[0]);
        errno = status;
        return fail_errno(error, "start", program);
    }
    p->lifeline = ends[0];
    setpriority(PRIO_PROCESS, (id_t)p->pid, NICENESS);
    return true;
}

bool solver_wait(solver_process *p, double seconds, int *status) {
    struct pollfd lifeline = {.fd = p->lifeline}; /* asks for no event, and so hears only of the hang-up */
    bool closed = poll(&lifeline, 1, (int)(seconds * 1000)) > 0;
    if (TEMP_FAILURE_RETRY(waitpid(p->pid, status, closed ? 0 : WNOHANG)) == 0)
        return false;
    close(p->lifeline);
    return true;
}

double solver_memory(const solver_process *p) {
    g_autofree char *path = g_strdup_printf("/proc/%d/statm", p->pid), *text = read_file(path, NULL, NULL);
    const char *resident = text ? strchr(text, ' ') : NULL;
    return resident ? g_ascii_strtod(resident, NULL) * (double)sysconf(_SC_PAGESIZE) : 0;
}

json_t *read_status(const char *folder, job_progress *progress) {
    g_autofree char *path = path_in(folder, "status.json");
    json_t *status = read_json(path, NULL);
    if (status) {
        progress->t = number_at(status, "t");
        progress->frames = (int)number_at(status, "frames");
    }
    return status;
}

gint64 folder_bytes(const char *folder) {
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    gint64 total = 0;
    for (const char *name = NULL; files && (name = g_dir_read_name(files));) {
        g_autofree char *path = path_in(folder, name);
        struct stat info;
        total += lstat(path, &info) == 0 ? info.st_size : 0;
    }
    return total;
}

void note_in_log(const char *folder, const char *text) {
    g_autofree char *path = path_in(folder, "run.log");
    g_autoptr(GString) line = g_string_new(NULL);
    append_time(line, wall_clock());
    g_string_append_printf(line, " keratod: %s\n", text);
    int log = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (log >= 0) {
        write_all(log, path, line->str, line->len, NULL);
        close(log);
    }
}
