#include "cli/study.h"

#include "cli/commands.h"
#include "core/spec/syntax.h"
#include "io/system/cores.h"

#include <stdio.h>
#include <unistd.h>

void study_command_clear(study_command *c) {
    g_free(c->folder);
    g_free(c->options_file);
}

static bool on_progress(void *context, double share, int done, int count) {
    enum { WIDTH = 30, REDRAW_MICROSECONDS = 100000 };
    study_command *c = context;
    gint64 now = g_get_monotonic_time();
    if (!c->began) {
        c->began = now;
        c->first_share = share;
    }
    if (!c->quiet && now - c->drawn >= REDRAW_MICROSECONDS && isatty(STDERR_FILENO)) {
        int filled = (int)(share * WIDTH);
        fprintf(stderr, "\r[%.*s%*s] %3.0f%%  %d of %d %s", filled, "##############################",
                WIDTH - filled, "", 100 * share, done, count, c->items);
        if (share > c->first_share && now - c->began > G_USEC_PER_SEC)
            fprintf(stderr, ", %.0f s left",
                    (double)(now - c->began) / G_USEC_PER_SEC * (1 - share) / (share - c->first_share));
        fputs("\x1b[K", stderr);
        c->drawn = now;
    }
    return !stop_was_asked();
}

int study_begin(study_command *c, int *argc, char ***argv, const char *synopsis, int count) {
    int threads = usable_cores(), parent = 0;
    gboolean resume = FALSE; /* accepted as `kerato run` has it, though a study always goes on */
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &c->folder, "The folder for the results", "DIR"},
        {"threads", 0, 0, G_OPTION_ARG_INT, &threads, "The most cores to use (all)", "N"},
        {"quiet", 'q', 0, G_OPTION_ARG_NONE, &c->quiet, "Print no progress and no summary", NULL},
        {"parent", 0, 0, G_OPTION_ARG_INT, &parent, "Stop when this process, the parent, ends", "PID"},
        {"resume", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_NONE, &resume, NULL, NULL},
        {c->takes_options ? "options" : NULL, 0, 0, G_OPTION_ARG_FILENAME, &c->options_file,
         "More options, as a JSON object", "FILE"},
        G_OPTION_ENTRY_NULL};
    if (!parse_options_with_help(argc, argv, synopsis, c->help, entries, count))
        return EXIT_USAGE;
    if (!c->folder || threads < 1) {
        fputs(c->folder ? "kerato: --threads must be at least 1\n"
                        : "kerato: say where the results go, with -o DIR\n",
              stderr);
        return EXIT_USAGE;
    }
    c->options = (study_options){MIN(threads, usable_cores()), on_progress, c};
    catch_signals();
    keep_heap();
    return follow_parent(parent) ? 0 : EXIT_STOPPED;
}

/* A file may have = in its name. */
static bool is_option(const char *argument) {
    const char *equals = strchr(argument, '='), *slash = strchr(argument, '/');
    return equals && !(slash && slash < equals) && !g_file_test(argument, G_FILE_TEST_EXISTS);
}

static bool read_options(const char *path, option_setter *set, void *options, kerato_error *error) {
    size_t size = 0;
    g_autofree char *text = read_input(path, &size, error);
    if (!text)
        return false;
    g_autoptr(GArray) errors = faults_new();
    g_autoptr(json_t) given = read_user_json(text, size, errors);
    if (errors->len > 0 || !json_is_object(given))
        return fail(error, KERATO_INVALID, "%s: %s", path,
                    errors->len > 0 ? g_array_index(errors, kerato_fault, 0).detail
                                    : "it must hold an object, as in {\"pixel_size\": 0.16}");
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (given, name, value) {
        g_autofree char *printed = json_compact(value);
        if (!set(options, name, json_is_string(value) ? json_string_value(value) : printed, error))
            return false;
    }
    return true;
}

char **study_arguments(const study_command *c, char **arguments, option_setter *set, void *options,
                       kerato_error *error) {
    g_autoptr(GPtrArray) paths = g_ptr_array_new(), settings = g_ptr_array_new();
    for (; *arguments; arguments++)
        g_ptr_array_add(is_option(*arguments) ? settings : paths, *arguments);
    g_ptr_array_add(paths, NULL);
    g_ptr_array_add(settings, NULL);
    if ((c->options_file && !read_options(c->options_file, set, options, error)) ||
        !set_options((char **)settings->pdata, set, options, error))
        return NULL;
    return (char **)g_ptr_array_steal(paths, NULL);
}

int study_refuse(const study_command *c, const work_names *names, const kerato_error *error) {
    if (c->options_file) /* as the server gives them */
        record_refusal(c->folder, names, error);
    return report(error);
}

int study_end(study_command *c, kerato_error *error) {
    if (c->drawn)
        fputs("\r\x1b[K", stderr);
    if (!error)
        return EXIT_SUCCESS;
    if (error->code == KERATO_STOPPED)
        suggest(error, "Give the same command again to go on.");
    return c->quiet && error->code == KERATO_STOPPED ? EXIT_STOPPED : report(error);
}
