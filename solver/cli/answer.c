/* kerato-tools answer PARENT QUESTION... [OPTION VALUE ...]
 *
 *     picture FOLDER SUBJECT FRAME FORMAT LARGEST_SIDE
 *     chart FOLDERS plot|regimes|shapes FORMAT LARGEST_SIDE    with the sweep's results on standard input
 *     figure FOLDER NAME FORMAT LARGEST_SIDE
 *     population FOLDERS NAME FORMAT LARGEST_SIDE              of a sweep's tracks, likewise
 *     shape                                                    with the file on standard input
 *     fit|tracks|steady PATH                                   reads that work's input, and gives its cost
 *
 * SUBJECT and FORMAT are the numbers of kerato/folder.h. Standard output gets the answer, or with a status
 * other than 0, {"code", "message", "remedy", "details"}. */
#include "cli/answer.h"

#include "cli/commands.h"
#include "io/draw/cost.h"
#include "io/folder/reader.h"
#include "io/import/trial.h"
#include "io/system/files.h"
#include "study/charts/chart.h"
#include "study/charts/figures.h"
#include "study/diagram/options.h"
#include "study/fit/fit.h"
#include "study/tracks/report.h"
#include "study/tracks/sources.h"

#include <unistd.h>

static int number_in(const char *word) {
    return (int)g_ascii_strtoll(word, NULL, 10);
}

/* The details of a refusal are the "option" that is wrong. */
static bool set_pairs(char **pairs, option_setter *set, void *target, json_t **details, kerato_error *error) {
    for (; pairs[0] && pairs[1]; pairs += 2)
        if (!set(target, pairs[0], pairs[1], error)) {
            *details = json_pack("{ss}", "option", pairs[0]);
            return false;
        }
    return true;
}

/* Takes over the value, which is NULL after a failure. */
static GString *line_of(json_t *value) {
    g_autoptr(json_t) owned = value;
    g_autofree char *text = owned ? json_compact(owned) : NULL;
    return text ? g_string_append_c(g_string_new(text), '\n') : NULL;
}

static GString *answer_picture(char **words, kerato_error *error) {
    enum { FOLDER, SUBJECT, FRAME, FORMAT, LARGEST_SIDE, OPTIONS };
    g_autoptr(kerato_view) view = kerato_view_new();
    view_limit_side(view, number_in(words[LARGEST_SIDE]));
    for (char **option = words + OPTIONS; option[0] && option[1]; option += 2)
        if (!kerato_view_set(view, option[0], option[1], error))
            return NULL;
    g_autoptr(kerato_folder) folder = kerato_folder_open(words[FOLDER], error);
    int frame = number_in(words[FRAME]);
    if (!folder || (frame >= kerato_folder_frame_count(folder) && !fail_taken_back(frame, error)))
        return NULL;
    size_t size = 0;
    g_autofree char *bytes = kerato_render(folder, (kerato_subject)number_in(words[SUBJECT]), frame,
                                           (kerato_format)number_in(words[FORMAT]), view, &size, error);
    return bytes ? g_string_new_len(bytes, (gssize)size) : NULL;
}

static GString *answer_chart(char **words, kerato_error *error) {
    enum { FOLDERS, KIND, FORMAT, LARGEST_SIDE, OPTIONS };
    int kind = 0;
    g_autoptr(json_t) results = read_json("/dev/stdin", error);
    if (!results || !choose_word("chart", words[KIND], CHART_NAMES, &kind, error))
        return NULL;
    g_auto(chart) c = {0};
    chart_init(&c, (chart_kind)kind, results);
    view_limit_side(c.view, number_in(words[LARGEST_SIDE]));
    for (char **option = words + OPTIONS; option[0] && option[1]; option += 2)
        if (!chart_set(&c, option[0], option[1], error))
            return NULL;
    return chart_draw(&c, words[FOLDERS], (kerato_format)number_in(words[FORMAT]), error);
}

static const figure *require_figure(const char *name, const char *result, kerato_error *error) {
    const figure *found = figure_named(name);
    if (found && (!result || g_str_equal(found->result, result)))
        return found;
    fail(error, KERATO_NOT_FOUND, "there is no figure \"%.60s\"", name);
    return NULL;
}

static GString *answer_figure(char **words, json_t **details, kerato_error *error) {
    enum { FOLDER, NAME, FORMAT, LARGEST_SIDE, OPTIONS };
    const figure *wanted = require_figure(words[NAME], NULL, error);
    g_autoptr(kerato_view) view = kerato_view_new();
    view_limit_side(view, number_in(words[LARGEST_SIDE]));
    g_autoptr(json_t) result = wanted && set_pairs(words + OPTIONS, figure_set, view, details, error)
                                   ? read_result_of(wanted, words[FOLDER], error)
                                   : NULL;
    return result ? draw_figure(wanted, result, view, (kerato_format)number_in(words[FORMAT]), error) : NULL;
}

typedef struct {
    track_options *options;
    kerato_view *view; /* NULL for JSON */
} population_options;

static bool set_population_option(void *target, const char *name, const char *value, kerato_error *error) {
    const population_options *o = target;
    return o->view && find_option(VIEW_OPTIONS, FOR_FIGURE, name)
               ? figure_set(o->view, name, value, error)
               : track_option_set(o->options, name, value, error);
}

static GString *answer_population(char **words, json_t **details, kerato_error *error) {
    enum { FOLDERS, NAME, FORMAT, LARGEST_SIDE, OPTIONS };
    kerato_format format = (kerato_format)number_in(words[FORMAT]);
    const figure *wanted = format == KERATO_JSON ? NULL : require_figure(words[NAME], "tracks.json", error);
    g_autoptr(json_t) results = wanted || format == KERATO_JSON ? read_json("/dev/stdin", error) : NULL;
    g_auto(track_options) options = track_options_new(FOR_SWEEP_TRACKS);
    g_autoptr(kerato_view) view = kerato_view_new();
    view_limit_side(view, number_in(words[LARGEST_SIDE]));
    g_auto(path_groups) all = {0};
    double seconds = 0;
    if (!results ||
        !set_pairs(words + OPTIONS, set_population_option,
                   &(population_options){&options, wanted ? view : NULL}, details, error) ||
        !read_sweep_tracks(results, words[FOLDERS], &options, &all, error) ||
        !check_tracks(&all, &options, &seconds, error))
        return NULL;
    g_autoptr(json_t) report = track_report(&all, &options, NULL);
    return wanted ? draw_figure(wanted, report, view, format, error) : line_of(json_incref(report));
}

/* The details of a refusal may also be the "cells" among which to choose. */
static GString *answer_shape(char **words, json_t **details, kerato_error *error) {
    import_options options = import_defaults();
    if (!set_pairs(words, import_set, &options, details, error))
        return NULL;
    size_t size = 0;
    g_autofree char *bytes = read_input("-", &size, error);
    json_t *choices = NULL, *result = bytes ? import_shape(bytes, size, &options, &choices, error) : NULL;
    *details = json_pack("{so*}", "cells", choices);
    if (result && options.as == AS_CELL)
        add_trial(result, &options);
    return line_of(result);
}

static GString *cost_of(int items, double seconds, json_t *notes) {
    return line_of(
        json_pack("{si so sO}", "items", items, "seconds", json_rounded(seconds, 2), "notes", notes));
}

static GString *answer_fit(char **words, json_t **details, kerato_error *error) {
    g_auto(fit_options) options = fit_options_new();
    g_auto(specimens) all = {0};
    if (!set_pairs(words + 1, fit_option_set, &options, details, error) ||
        !fit_options_finish(&options, error) ||
        !read_specimens((const char *const[]){words[0], NULL}, &options, &all, error))
        return NULL;
    return cost_of((int)all.cells->len, fit_seconds(&options, (int)all.cells->len), all.notes);
}

static GString *answer_tracks(char **words, json_t **details, kerato_error *error) {
    g_auto(track_options) options = track_options_new(FOR_TRACKS);
    g_auto(path_groups) all = {0};
    double seconds = 0;
    if (!set_pairs(words + 1, track_option_set, &options, details, error) ||
        !read_track_sources((const char *const[]){words[0], NULL}, &options, &all, error) ||
        !check_tracks(&all, &options, &seconds, error))
        return NULL;
    guint cells = 0;
    for (guint k = 0; k < all.groups->len; k++)
        cells += group_at(&all, k)->paths->len;
    return cost_of((int)cells, seconds, all.warnings);
}

static GString *answer_steady(char **words, json_t **details, kerato_error *error) {
    g_auto(diagram_request) request = diagram_request_new();
    if (!set_pairs(words + 1, diagram_option_set, &request, details, error) ||
        !read_diagram_spec(&request, words[0], error))
        return NULL;
    const char *name = string_at(request.spec->filled, "name"),
               *preset = string_at(request.spec->filled, "preset");
    g_autofree char *title =
        g_strdup_printf("%.120s%s%s", preset ? preset : "The steady cell",
                        is_given(&request.vary) ? " over " : "", request.vary.field.path);
    return line_of(json_pack("{si so s[] ss}", "items", count_parts(&request), "seconds",
                             json_rounded(diagram_seconds(&request), 2), "notes", "name",
                             name && *name ? name : title));
}

static GString *find_answer(const char *question, char **words, json_t **details, kerato_error *error) {
    guint count = g_strv_length(words);
    if (g_str_equal(question, "picture") && count >= 5)
        return answer_picture(words, error);
    if (g_str_equal(question, "chart") && count >= 4)
        return answer_chart(words, error);
    if (g_str_equal(question, "figure") && count >= 4)
        return answer_figure(words, details, error);
    if (g_str_equal(question, "population") && count >= 4)
        return answer_population(words, details, error);
    if (g_str_equal(question, "tracks") && count >= 1)
        return answer_tracks(words, details, error);
    if (g_str_equal(question, "fit") && count >= 1)
        return answer_fit(words, details, error);
    if (g_str_equal(question, "steady") && count >= 1)
        return answer_steady(words, details, error);
    if (g_str_equal(question, "shape"))
        return answer_shape(words, details, error);
    fail(error, KERATO_IO, "kerato-tools does not understand keratod; they must be of one release");
    return NULL;
}

int answer_command(int argc, char **argv) {
    if (argc < 3)
        return EXIT_USAGE;
    if (!follow_parent(number_in(argv[1])))
        return EXIT_STOPPED;
    kerato_error error;
    g_autoptr(json_t) details = NULL;
    g_autoptr(GString) answer = find_answer(argv[2], argv + 3, &details, &error);
    if (answer)
        return write_all(STDOUT_FILENO, "the answer", answer->str, answer->len, &error) ? EXIT_SUCCESS
                                                                                        : report(&error);
    g_autoptr(json_t) refusal = json_pack("{si ss ss sO*}", "code", (int)error.code, "message", error.message,
                                          "remedy", error.remedy, "details", details);
    g_autofree char *text = json_compact(refusal);
    write_all(STDOUT_FILENO, "the answer", text, strlen(text), NULL);
    return exit_status(&error);
}
