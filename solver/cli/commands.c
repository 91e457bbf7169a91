#include "cli/commands.h"

#include "io/system/files.h"

#include <locale.h>
#include <malloc.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

void prepare_process(void) {
    setlocale(LC_CTYPE, "");                     /* for GLib's messages; numbers stay as in C */
    g_setenv("OPENBLAS_NUM_THREADS", "1", TRUE); /* or it starts threads that spin and are never used */
}

static atomic_bool stop_asked;

static void ask_to_stop(G_GNUC_UNUSED int number) {
    stop_asked = true;
}

void catch_signals(void) {
    sigaction(SIGINT, &(struct sigaction){.sa_handler = ask_to_stop, .sa_flags = (int)SA_RESETHAND}, NULL);
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = ask_to_stop}, NULL);
    signal(SIGXFSZ, SIG_IGN); /* report a file size limit as any other failed write */
}

bool stop_was_asked(void) {
    return stop_asked;
}

void keep_heap(void) {
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
}

const char *purpose_of(const char *name) {
    static const struct {
        const char *name, *purpose;
    } PURPOSES[] = {
        {"run", "run a spec into a folder"},
        {"preview", "run a spec in memory, and print its track, outlines and summary"},
        {"validate", "check a spec, and print it with every default filled in"},
        {"presets", "list the presets"},
        {"render", "draw a picture of a run, or a figure of a study"},
        {"export", "write a run as a movie, fields, ROIs, masks or tables, or a sweep as one zip"},
        {"shape", "make a spec's cell from an outline, a ROI or a mask"},
        {"sweep", "run a spec over many values of its fields, and make a table and pictures"},
        {"check", "run a spec at finer resolutions, to see whether its result holds"},
        {"fit", "find the model cell that looks most like a real one"},
        {"tracks", "measure and compare the tracks of runs, sweeps and real cells"},
        {"steady", "find a steady cell and its stability, or follow them over a field"},
        {"methods", "write a paragraph for a paper on how a result was made"},
        {"branch", "print a spec that goes on from a frame of a run"}};
    for (size_t k = 0; k < G_N_ELEMENTS(PURPOSES); k++)
        if (g_str_equal(PURPOSES[k].name, name))
            return PURPOSES[k].purpose;
    return NULL;
}

/* Of the command that was called. */
static const char *own_purpose;

const command *find_command(const command *table, const char *name) {
    while (table->name && !g_str_equal(table->name, name))
        table++;
    return table->name ? table : NULL;
}

int call_command(const command *chosen, int argc, char **argv) {
    g_autofree char *whole = g_strconcat("kerato ", chosen->name, NULL);
    g_set_prgname(whole);
    own_purpose = purpose_of(chosen->name);
    return chosen->function(argc, argv);
}

int exit_status(const kerato_error *error) {
    static const int STATUSES[] = {
        [KERATO_INVALID] = EXIT_USAGE,       [KERATO_NOT_FOUND] = EXIT_USAGE, [KERATO_IO] = EXIT_FAILURE,
        [KERATO_NUMERICAL] = EXIT_NUMERICAL, [KERATO_STOPPED] = EXIT_STOPPED, [KERATO_BUSY] = EXIT_BUSY,
        [KERATO_DISK_FULL] = EXIT_DISK_FULL};
    return STATUSES[error->code];
}

int report(const kerato_error *error) {
    fprintf(stderr, "kerato: %s%s%s\n", error->message, *error->remedy ? ". " : "", error->remedy);
    return exit_status(error);
}

static bool is_flag(const char *name, const GOptionEntry *entries) {
    while (entries && entries->long_name && !g_str_equal(entries->long_name, name))
        entries++;
    return entries && entries->long_name;
}

/* Shows the first unknown --some-option VALUE as some_option=VALUE. */
static void suggest_plain_option(char **arguments, const GOptionEntry *entries) {
    for (; *arguments; arguments++) {
        g_auto(GStrv) parts = g_str_has_prefix(*arguments, "--") ? g_strsplit(*arguments + 2, "=", 2) : NULL;
        if (!parts || !parts[0] || is_flag(parts[0], entries))
            continue;
        const char *value = parts[1] ? parts[1] : arguments[1];
        fprintf(stderr, "Write options without dashes, as in %s=%s\n", g_strdelimit(parts[0], "-", '_'),
                value && !g_str_equal(value, "-o") && !g_str_has_prefix(value, "--") ? value : "VALUE");
        return;
    }
}

bool parse_options_with_help(int *argc, char ***argv, const char *synopsis, const char *help,
                             const GOptionEntry *entries, int count) {
    g_autoptr(GOptionContext) context = g_option_context_new(synopsis);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) given = g_strdupv(*argv);
    g_autofree char *summary =
        own_purpose ? g_strdup_printf("%c%s.", g_ascii_toupper(*own_purpose), own_purpose + 1) : NULL;
    g_option_context_set_summary(context, summary);
    g_option_context_set_description(context, help);
    if (entries)
        g_option_context_add_main_entries(context, entries, NULL);
    if (g_option_context_parse(context, argc, argv, &error) &&
        (count < 0 ? *argc > -count : *argc == count + 1))
        return true;
    if (error)
        fprintf(stderr, "kerato: %s\n", error->message);
    if (g_error_matches(error, G_OPTION_ERROR, G_OPTION_ERROR_UNKNOWN_OPTION) &&
        strstr(synopsis, "OPTION=VALUE"))
        suggest_plain_option(given, entries);
    fprintf(stderr, "Usage: %s %s\n", g_get_prgname(), synopsis);
    return false;
}

bool parse_options(int *argc, char ***argv, const char *synopsis, const GOptionEntry *entries, int count) {
    return parse_options_with_help(argc, argv, synopsis, NULL, entries, count);
}

static bool folder_holds(const char *folder, const char *name) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

bool check_not_a_fit(const char *path, kerato_error *error) {
    if (!folder_holds(path, "fit.json") || folder_holds(path, "frames.csv"))
        return true;
    fail(error, KERATO_INVALID, "%s holds a fit, whose pictures are there already, such as %s.png", path,
         folder_holds(path, "overlay.png") ? "overlay" : "cells");
    return suggest(error, "For more, first run a fitted cell's spec with kerato run.");
}

kerato_folder *open_run(const char *path, kerato_error *error) {
    kerato_folder *folder = check_not_a_fit(path, error) ? kerato_folder_open(path, error) : NULL;
    if (!folder && folder_holds(path, "results.json")) {
        fail(error, KERATO_INVALID, "%s holds a sweep or a check, not one run", path);
        suggest(error, "Name one of its runs, such as %s/runs/1, or render its plot, regimes or shapes.",
                path);
    }
    return folder;
}

char *read_input(const char *path, size_t *size, kerato_error *error) {
    return read_file(g_str_equal(path, "-") ? "/dev/stdin" : path, size, error);
}

bool report_faults(const kerato_spec *spec, const char *source) {
    const kerato_fault *fault = NULL;
    for (size_t k = 0; (fault = kerato_spec_error(spec, k)); k++)
        fprintf(stderr, "%s: %s\n", source, fault->detail);
    for (size_t k = 0; spec->text && (fault = kerato_spec_warning(spec, k)); k++)
        fprintf(stderr, "%s: warning: %s\n", source, fault->detail);
    return spec->text;
}

static bool is_preset(const char *name) {
    g_autofree char *text = kerato_presets_json();
    g_autoptr(json_t) all = json_parse(text);
    const json_t *presets = json_object_get(all, "presets");
    for (size_t k = 0; k < json_array_size(presets); k++)
        if (g_str_equal(string_at(json_array_get(presets, k), "name"), name))
            return true;
    return false;
}

kerato_spec *load_spec(const char *path) {
    kerato_error error;
    size_t size = 0;
    g_autofree char *text = read_input(path, &size, &error);
    if (!text) {
        if (is_preset(path)) {
            fail(&error, KERATO_INVALID, "%s is a preset, not a file with a spec", path);
            suggest(&error, "Name it in a spec, as in: echo '{\"preset\": \"%s\"}' | kerato run - -o DIR",
                    path);
        }
        report(&error);
        return NULL;
    }
    g_autoptr(kerato_spec) spec = kerato_spec_parse(text, size);
    return report_faults(spec, path) ? g_steal_pointer(&spec) : NULL;
}

bool set_options(char **arguments, option_setter *set, void *target, kerato_error *error) {
    for (; *arguments; arguments++) {
        g_auto(GStrv) parts = g_strsplit(*arguments, "=", 2);
        if (g_strv_length(parts) < 2)
            return fail(error, KERATO_INVALID, "\"%s\" is not of the form OPTION=VALUE", *arguments);
        if (!set(target, parts[0], parts[1], error))
            return false;
    }
    return true;
}

bool follow_parent(int parent) {
    return !parent || (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent);
}

bool spares_run(const char *output, kerato_error *error) {
    static const char *const OWN[] = {
        "spec.json", "summary.json", "status.json", "checkpoint.json", "checkpoint-before.json",
        "track.csv", "outlines.csv", "frames.csv",  "run.log",         NULL};
    g_autofree char *name = g_path_get_basename(output);
    return !g_strv_contains(OWN, name) ||
           fail(error, KERATO_INVALID, "%s is the name of one of a run's own files; choose another", name);
}

char *printable(const char *text) {
    char *plain = g_strdup(text);
    for (char *at = plain; *at; at++)
        *at = g_ascii_iscntrl(*at) ? '?' : *at;
    return plain;
}

void print_line(const char *prefix, const char *text) {
    g_autofree char *plain = printable(text);
    fprintf(stderr, "%s%s\n", prefix, plain);
}

void print_lines(const char *prefix, const json_t *lines) {
    for (size_t k = 0; k < json_array_size(lines); k++)
        print_line(prefix, json_string_value(json_array_get(lines, k)));
}
