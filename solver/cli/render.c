/* kerato render */
#include "cli/commands.h"
#include "cli/options.h"
#include "core/base/text.h"
#include "io/draw/view.h"
#include "io/folder/reader.h"
#include "io/system/files.h"
#include "study/charts/chart.h"
#include "study/charts/figures.h"

#include <stdio.h>

static bool choose_format(const char *path, kerato_format *format, kerato_error *error) {
    static const char *const ENDINGS[] = {".png", ".svg", ".pdf", ".json", NULL};
    static const kerato_format FORMATS[] = {KERATO_PNG, KERATO_SVG, KERATO_PDF, KERATO_JSON};
    g_autofree char *lower = g_ascii_strdown(path, -1);
    int index = word_index(strrchr(lower, '.'), ENDINGS);
    *format = FORMATS[MAX(index, 0)];
    return index >= 0 || fail(error, KERATO_INVALID,
                              "the output is %s; its name must end in .png, .svg, .pdf or .json", path);
}

static bool choose_subject(const kerato_folder *folder, const char *what, kerato_subject *subject,
                           long *frame, kerato_error *error) {
    static const char *const NAMES[] = {[KERATO_FRAME] = "latest",
                                        [KERATO_OVERVIEW] = "overview",
                                        [KERATO_KYMOGRAPH] = "kymograph",
                                        [KERATO_STRIP] = "strip",
                                        NULL};
    int index = word_index(what, NAMES);
    *subject = (kerato_subject)MAX(index, 0);
    *frame = kerato_folder_frame_count(folder) - 1;
    return index >= 0 || g_str_has_prefix(what, "t=") || parse_integer(what, 0, G_MAXINT, frame) ||
           fail(error, KERATO_INVALID,
                "\"%s\" is not a frame's index, latest, t=TIME, strip, overview or kymograph", what);
}

static bool set_option(void *view, const char *name, const char *value, kerato_error *error) {
    return kerato_view_set(view, name, value, error);
}

/* `words` begin with the subject, which may be an option itself. */
static bool read_view(char **words, kerato_view *view, kerato_error *error) {
    if (!set_options(words + !g_str_has_prefix(words[0], "t="), set_option, view, error))
        return false;
    return !(g_ascii_isdigit(words[0][0]) && view_has(view, "t")) ||
           fail(error, KERATO_INVALID, "the frame is chosen both by its index and by t; keep one");
}

/* `words` are the folder of a sweep, the chart's name and its options. */
static bool render_chart(char **words, const char *output, kerato_error *error) {
    kerato_format format;
    g_autoptr(json_t) results = read_study_results(words[0], error);
    if (!results || !choose_format(output, &format, error))
        return false;
    if (format == KERATO_JSON)
        return fail(error, KERATO_INVALID, "a chart has no .json; its numbers are in results.json");
    g_auto(chart) c = {0};
    chart_init(&c, (chart_kind)word_index(words[1], CHART_NAMES), results);
    g_autofree char *runs = g_build_filename(words[0], RUNS_FOLDER, NULL);
    g_autoptr(GString) bytes =
        set_options(words + 2, chart_set, &c, error) ? chart_draw(&c, runs, format, error) : NULL;
    return bytes && publish_file(output, bytes->str, bytes->len, VISIBLE, error);
}

static bool render_figure(char **words, const char *output, kerato_error *error) {
    kerato_format format;
    const figure *wanted = figure_named(words[1]);
    g_autoptr(kerato_view) view = kerato_view_new();
    g_autoptr(json_t) result = read_result_of(wanted, words[0], error);
    if (!result || !choose_format(output, &format, error) || !set_options(words + 2, figure_set, view, error))
        return false;
    if (format == KERATO_JSON)
        return fail(error, KERATO_INVALID, "a figure has no .json; its numbers are in %s", wanted->result);
    g_autoptr(GString) bytes = draw_figure(wanted, result, view, format, error);
    return bytes && publish_file(output, bytes->str, bytes->len, VISIBLE, error);
}

static const char EXAMPLES[] =
    "  kerato render DIR t=6 -o cell.png layers=pressure,flow scale_bar=auto\n"
    "  kerato render DIR strip -o figure.pdf times=0,2,10 width=170mm font_size=8\n"
    "  kerato render SWEEP plot -o speed.svg y=speed,period\n";

int render_command(int argc, char **argv) {
    static const char SYNOPSIS[] =
        "DIR N|latest|t=TIME|strip|overview|kymograph|plot|regimes|shapes|FIGURE -o FILE [OPTION=VALUE ...]";
    g_autofree char
        *output = NULL,
        *help = help_on_options(
            FOR_PICTURES | FOR_DATA | FOR_CHARTS | FOR_FIGURE,
            "A FIGURE is one that kerato tracks, steady or fit has drawn, such as msd, diagram or groups.",
            EXAMPLES);
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, "A .png, .svg, .pdf or .json file", "FILE"},
        G_OPTION_ENTRY_NULL};
    if (!parse_options_with_help(&argc, &argv, SYNOPSIS, help, entries, -2))
        return EXIT_USAGE;
    kerato_error error;
    if (!figure_named(argv[2]) && !check_not_a_fit(argv[1], &error))
        return report(&error);
    if (!output) {
        fprintf(stderr,
                "kerato: say where the picture goes, as with -o picture.png\nUsage: kerato render %s\n",
                SYNOPSIS);
        return EXIT_USAGE;
    }
    if (figure_named(argv[2]))
        return render_figure(argv + 1, output, &error) ? EXIT_SUCCESS : report(&error);
    if (word_index(argv[2], CHART_NAMES) >= 0)
        return render_chart(argv + 1, output, &error) ? EXIT_SUCCESS : report(&error);
    kerato_format format;
    kerato_subject subject;
    long frame = 0;
    size_t size = 0;
    g_autoptr(kerato_view) view = kerato_view_new();
    g_autoptr(kerato_folder) folder = open_run(argv[1], &error);
    if (!folder || !choose_format(output, &format, &error) || !spares_run(output, &error) ||
        !choose_subject(folder, argv[2], &subject, &frame, &error) || !read_view(argv + 2, view, &error) ||
        !view_check_use(view, subject, format, &error))
        return report(&error);
    g_autofree char *bytes = kerato_render(folder, subject, (int)frame, format, view, &size, &error);
    return bytes && publish_file(output, bytes, size, VISIBLE, &error) ? EXIT_SUCCESS : report(&error);
}
