#include "commands/commands.h"
#include "store/backup.h"

#include <grp.h>
#include <kerato/kerato.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const char SUMMARY[] = "Without a command, keratod serves the API and the dashboard.\n\n"
                              "Commands, all safe while it runs:\n"
                              "  user add NAME [--admin]   make an account and print its token\n"
                              "  user list\n"
                              "  user remove NAME          the member's jobs stay\n"
                              "  user rotate NAME          replace the token and end the member's logins\n"
                              "  backup FOLDER             copy all data into a new folder\n"
                              "  config                    print all settings as a config file";

typedef struct {
    char *listen, *data, *workers, *config;
    gboolean admin, version;
} flags;

static void flags_clear(flags *f) {
    g_free(f->listen);
    g_free(f->data);
    g_free(f->workers);
    g_free(f->config);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(flags, flags_clear)

static bool parse_flags(flags *f, int *argc, char ***argv, kerato_error *error) {
    const GOptionEntry entries[] = {
        {"listen", 0, 0, G_OPTION_ARG_FILENAME, &f->listen, "The address to serve on (127.0.0.1:8080)",
         "HOST:PORT"},
        {"data", 0, 0, G_OPTION_ARG_FILENAME, &f->data, "The data folder (kerato-data)", "DIR"},
        {"workers", 0, 0, G_OPTION_ARG_FILENAME, &f->workers, "Jobs that run at once (one for each core)",
         "N"},
        {"config", 0, 0, G_OPTION_ARG_FILENAME, &f->config,
         "The config file (keratod.conf in the data folder)", "FILE"},
        {"admin", 0, 0, G_OPTION_ARG_NONE, &f->admin, "With user add: may change all jobs and accounts",
         NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &f->version, "Print the version", NULL},
        G_OPTION_ENTRY_NULL};
    g_autoptr(GOptionContext) context = g_option_context_new("[COMMAND]");
    g_autoptr(GError) problem = NULL;
    g_option_context_set_summary(context, SUMMARY);
    g_option_context_add_main_entries(context, entries, NULL);
    return g_option_context_parse(context, argc, argv, &problem) ||
           fail(error, KERATO_INVALID, "%s; see keratod --help", problem->message);
}

static bool make_backup(const config *settings, const char *folder, kerato_error *error) {
    g_autoptr(GArray) incomplete = g_array_new(FALSE, FALSE, sizeof(gint64));
    long jobs = back_up(settings, folder, incomplete, error);
    if (jobs < 0)
        return false;
    printf("%s holds %ld jobs. To restore them, serve it: keratod --data %s\n", folder, jobs, folder);
    if (incomplete->len == 0)
        return true;
    fail(
        error, KERATO_IO,
        "the results of %u finished job%s are missing from %s/jobs, and so from the backup; the first is job %" G_GINT64_FORMAT,
        incomplete->len, incomplete->len > 1 ? "s" : "", settings->data,
        g_array_index(incomplete, gint64, 0));
    return suggest(error, "Keep an older backup that has them.");
}

static bool run_command(const config *settings, char **words, bool admin, kerato_error *error) {
    guint count = g_strv_length(words);
    if (count == 0)
        return serve(settings, error);
    if (g_str_equal(words[0], "user"))
        return manage_users(settings, words + 1, admin, error);
    if (g_str_equal(words[0], "config") && count == 1) {
        g_autofree char *text = config_text(settings);
        return fputs(text, stdout) >= 0 || fail_errno(error, "write to", "standard output");
    }
    if (g_str_equal(words[0], "backup") && count == 2)
        return make_backup(settings, words[1], error);
    return fail(error, KERATO_INVALID,
                "the commands are `user ...`, `backup FOLDER` and `config`; see keratod --help");
}

/* Under sudo, a command would leave files in the data folder that the server's own user cannot open. */
static bool become_owner(const char *data, kerato_error *error) {
    struct stat info;
    if (geteuid() != 0 || stat(data, &info) != 0 || info.st_uid == 0)
        return true;
    return (setgroups(0, NULL) == 0 && setgid(info.st_gid) == 0 && setuid(info.st_uid) == 0) ||
           fail_errno(error, "become the owner of", data);
}

static bool run(int argc, char **argv, kerato_error *error) {
    g_auto(flags) f = {0};
    if (!parse_flags(&f, &argc, &argv, error))
        return false;
    if (f.version) {
        printf("keratod %s (commit %s)\n", KERATO_VERSION, kerato_commit());
        return true;
    }
    g_auto(config) settings = {0};
    config_init(&settings, f.data ? f.data : "kerato-data");
    return config_load(&settings, f.config, error) &&
           (!f.listen || config_set(&settings, "server", "listen", f.listen, error)) &&
           (!f.workers || config_set(&settings, "jobs", "workers", f.workers, error)) &&
           (argc == 1 || become_owner(settings.data, error)) &&
           run_command(&settings, argv + 1, f.admin, error);
}

/* OpenBLAS starts a thread for each core as it loads, unless told not to. Such a thread would also take the
 * signals that the main one waits for. */
static void restart_without_blas_threads(char **argv) {
    if (g_strcmp0(getenv("OPENBLAS_NUM_THREADS"), "1") == 0 || setenv("OPENBLAS_NUM_THREADS", "1", 1) != 0)
        return;
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    if (self)
        execv(self, argv);
}

int main(int argc, char **argv) {
    restart_without_blas_threads(argv);
    setlocale(LC_CTYPE, ""); /* for GLib's messages; numbers stay as in C */
    kerato_error error;
    if (run(argc, argv, &error))
        return EXIT_SUCCESS;
    fprintf(stderr, "keratod: %s%s%s\n", error.message, *error.remedy ? ". " : "", error.remedy);
    return error.code == KERATO_INVALID ? 2 : EXIT_FAILURE;
}
