/* kerato preview */
#include "study/preview.h"
#include "cli/commands.h"
#include "io/system/files.h"

#include <unistd.h>

static bool check_limits(preview_limits limits, kerato_error *error) {
    if (!(limits.seconds > 0 && limits.seconds <= 3600))
        return fail(error, KERATO_INVALID, "--seconds is %g; it must be above 0 and at most 3600",
                    limits.seconds);
    if (limits.rows < 1 || limits.rows > 10000)
        return fail(error, KERATO_INVALID, "--rows is %d; it must be from 1 to 10000", limits.rows);
    if (limits.frames < 1 || limits.frames > 200)
        return fail(error, KERATO_INVALID, "--frames is %d; it must be from 1 to 200", limits.frames);
    return true;
}

static int tell_ending(const json_t *stopped) {
    if (json_is_null(stopped))
        return EXIT_SUCCESS;
    print_line("kerato: ", string_at(stopped, "message"));
    return g_str_equal(string_at(stopped, "cause"), "time") ? EXIT_OUT_OF_TIME : EXIT_NUMERICAL;
}

int preview_command(int argc, char **argv) {
    preview_limits limits = {.seconds = 2, .rows = 300, .frames = 10};
    int parent = 0;
    const GOptionEntry entries[] = {
        {"seconds", 0, 0, G_OPTION_ARG_DOUBLE, &limits.seconds, "Print what there is after this time (2)",
         "S"},
        {"rows", 0, 0, G_OPTION_ARG_INT, &limits.rows, "The rows of a cell's track after the first (300)",
         "N"},
        {"frames", 0, 0, G_OPTION_ARG_INT, &limits.frames, "A cell's outlines after the first (10)", "N"},
        {"parent", 0, 0, G_OPTION_ARG_INT, &parent, "Stop when this process, the parent, ends", "PID"},
        G_OPTION_ENTRY_NULL};
    if (!parse_options(&argc, &argv, "SPEC.json [--seconds S]", entries, 1))
        return EXIT_USAGE;
    kerato_error error;
    if (!check_limits(limits, &error))
        return report(&error);
    if (!follow_parent(parent))
        return EXIT_STOPPED;
    keep_heap();
    g_autoptr(kerato_spec) spec = load_spec(argv[1]);
    if (!spec)
        return EXIT_USAGE;
    bool abandoned = false;
    g_autoptr(json_t) stopped = NULL;
    g_autoptr(GString) json = preview_json(spec, limits, &stopped, &abandoned);
    int status = write_all(STDOUT_FILENO, "the preview", json->str, json->len, &error) ? tell_ending(stopped)
                                                                                       : report(&error);
    if (abandoned)
        _exit(status);
    return status;
}
