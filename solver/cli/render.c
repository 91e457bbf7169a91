/* kerato render */
#include "base/files.h"
#include "base/text.h"
#include "cli/commands.h"
#include "folder/reader.h"
#include "render/view.h"

#include <stdio.h>

static bool choose_format(const char *path, kerato_format *format, kerato_error *error) {
    static const char *const ENDINGS[] = {
        [KERATO_PNG] = ".png", [KERATO_SVG] = ".svg", [KERATO_JSON] = ".json", NULL};
    g_autofree char *lower = g_ascii_strdown(path, -1);
    int index = word_index(strrchr(lower, '.'), ENDINGS);
    *format = (kerato_format)MAX(index, 0);
    return index >= 0 ||
           fail(error, KERATO_INVALID, "the output is %s; its name must end in .png, .svg or .json", path);
}

static bool choose_subject(const kerato_folder *folder, const char *what, kerato_subject *subject,
                           long *frame, kerato_error *error) {
    static const char *const NAMES[] = {
        [KERATO_FRAME] = "latest", [KERATO_OVERVIEW] = "overview", [KERATO_KYMOGRAPH] = "kymograph", NULL};
    int index = word_index(what, NAMES);
    *subject = (kerato_subject)MAX(index, 0);
    *frame = kerato_folder_frame_count(folder) - 1;
    return index >= 0 || parse_integer(what, 0, G_MAXINT, frame) ||
           fail(error, KERATO_INVALID, "\"%s\" is not a frame's index, latest, overview or kymograph", what);
}

static bool set_options(kerato_view *view, char **options, int count, kerato_error *error) {
    for (int k = 0; k < count; k++) {
        g_auto(GStrv) parts = g_strsplit(options[k], "=", 2);
        if (g_strv_length(parts) < 2)
            return fail(error, KERATO_INVALID, "\"%s\" is not of the form OPTION=VALUE", options[k]);
        if (!kerato_view_set(view, parts[0], parts[1], error))
            return false;
    }
    return true;
}

/* JSON written into the run folder could take the place of one of the run's own files. */
static bool spares_run(const char *output, kerato_error *error) {
    static const char *const OWN[] = {"spec.json",       "summary.json",           "status.json",
                                      "checkpoint.json", "checkpoint-before.json", NULL};
    g_autofree char *name = g_path_get_basename(output);
    return word_index(name, OWN) < 0 ||
           fail(error, KERATO_INVALID, "%s is the name of one of a run's own files; choose another", name);
}

int render_command(int argc, char **argv) {
    static const char SYNOPSIS[] = "DIR N|latest|overview|kymograph -o FILE [OPTION=VALUE ...]";
    g_autofree char *output = NULL;
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, "A .png, .svg or .json file", "FILE"},
        G_OPTION_ENTRY_NULL};
    if (!parse_options(&argc, &argv, SYNOPSIS, entries, -1))
        return EXIT_USAGE;
    if (argc < 3 || !output) {
        fprintf(stderr, "Usage: kerato render %s\n", SYNOPSIS);
        return EXIT_USAGE;
    }
    kerato_error error;
    kerato_format format;
    kerato_subject subject;
    long frame = 0;
    size_t size = 0;
    g_autoptr(kerato_view) view = kerato_view_new();
    g_autoptr(kerato_folder) folder = kerato_folder_open(argv[1], &error);
    if (!folder || !choose_format(output, &format, &error) || !spares_run(output, &error) ||
        !choose_subject(folder, argv[2], &subject, &frame, &error) ||
        !set_options(view, argv + 3, argc - 3, &error))
        return report(&error);
    g_autofree char *bytes = kerato_render(folder, subject, (int)frame, format, view, &size, &error);
    return bytes && publish_file(output, bytes, size, VISIBLE, &error) ? EXIT_SUCCESS : report(&error);
}
