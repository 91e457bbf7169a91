/* kerato export, and kerato-tools bundle, by which keratod packs a sweep */
#include "io/export/export.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "core/base/text.h"
#include "io/folder/layout.h"
#include "io/system/files.h"
#include "study/local/bundle.h"
#include "study/local/tables.h"
#include "study/results.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

/* What can be exported besides EXPORT_NAMES. The first two are in the order of TABLE_NAMES. */
static const char *const OTHER_NAMES[] = {"track-units.csv", "outlines-units.csv", "sweep.zip", NULL};
enum { SWEEP_ZIP = 2 };

typedef struct {
    char *output;
    void (*on_progress)(double share);
} export_flags;

static void export_flags_clear(export_flags *flags) {
    g_free(flags->output);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(export_flags, export_flags_clear)

static void show_progress(double share) {
    if (isatty(STDERR_FILENO))
        fprintf(stderr, share < 1 ? "\r%3.0f%%" : "\r\x1b[K", 100 * share);
}

static void print_progress(double share) {
    printf("progress %d\n", (int)(1000 * share));
    fflush(stdout);
}

/* Returns 0, or the status with which to exit. */
static int begin_export(int *argc, char ***argv, const char *synopsis, const char *help, int count,
                        export_flags *flags) {
    int parent = 0;
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &flags->output,
         "The file to write (that name, in this folder)", "FILE"},
        {"parent", 0, 0, G_OPTION_ARG_INT, &parent,
         "Print the progress in thousandths for this process, the parent, and stop when it ends", "PID"},
        G_OPTION_ENTRY_NULL};
    if (!parse_options_with_help(argc, argv, synopsis, help, entries, count))
        return EXIT_USAGE;
    flags->on_progress = parent ? print_progress : show_progress;
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    return follow_parent(parent) ? 0 : EXIT_STOPPED;
}

static bool check_ending(const char *name, const char *output, kerato_error *error) {
    for (const char *const *other = EXPORT_NAMES; *other; other++)
        if (g_str_has_suffix(output, strrchr(*other, '.')) && !g_str_has_suffix(output, strrchr(name, '.')))
            return fail(error, KERATO_INVALID,
                        "%s would hold %s, which is another format; ask for %s, or rename it", output, name,
                        *other);
    return true;
}

static bool export_frames(const char *path, export_kind kind, char **words, const export_flags *flags,
                          kerato_error *error) {
    g_auto(export_options) options = export_options_new(kind);
    g_autoptr(kerato_folder) folder = open_run(path, error);
    return folder && set_options(words, export_options_set, &options, error) &&
           export_run(folder, &options, flags->output, flags->on_progress, error);
}

static bool export_table(const char *path, int which, char **words, const export_flags *flags,
                         kerato_error *error) {
    if (*words)
        return fail(error, KERATO_INVALID, "\"%.60s\" is not an option here; a table has none", *words);
    g_autoptr(kerato_folder) folder = open_run(path, error);
    return folder && export_in_units(folder, which, flags->output, error);
}

/* `results` is NULL after an error. */
static bool pack(const json_t *results, const char *folders, char **words, const export_flags *flags,
                 kerato_error *error) {
    bundle_task task = {results, folders, false, flags->on_progress};
    return results && set_options(words, bundle_set, &task, error) &&
           write_bundle(&task, flags->output, error);
}

static bool export_named(char **words, export_flags *flags, kerato_error *error) {
    enum { FOLDER, NAME, OPTIONS };
    const char *all[EXPORT_KINDS + G_N_ELEMENTS(OTHER_NAMES)];
    memcpy(all, EXPORT_NAMES, EXPORT_KINDS * sizeof *all);
    memcpy(all + EXPORT_KINDS, OTHER_NAMES, sizeof OTHER_NAMES);
    int kind = 0;
    if (!choose_word("export", words[NAME], all, &kind, error))
        return false;
    if (!flags->output)
        flags->output = g_strdup(words[NAME]);
    if (!spares_run(flags->output, error) || !check_ending(words[NAME], flags->output, error))
        return false;
    if (kind < EXPORT_KINDS)
        return export_frames(words[FOLDER], (export_kind)kind, words + OPTIONS, flags, error);
    if (kind - EXPORT_KINDS != SWEEP_ZIP)
        return export_table(words[FOLDER], kind - EXPORT_KINDS, words + OPTIONS, flags, error);
    g_autoptr(json_t) results = read_study_results(words[FOLDER], error);
    g_autofree char *runs = path_in(words[FOLDER], RUNS_FOLDER);
    return pack(results, runs, words + OPTIONS, flags, error);
}

int export_command(int argc, char **argv) {
    static const char SYNOPSIS[] =
        "DIR movie.gif|movie.mp4|fields.nc|rois.zip|masks.tif|archive.zip|track-units.csv|"
        "outlines-units.csv|sweep.zip [-o FILE] [OPTION=VALUE ...]";
    static const char EXAMPLE[] = "  kerato export DIR movie.gif layers=pressure every=2\n";
    g_auto(export_flags) flags = {0};
    g_autofree char *help = help_on_options(FOR_MOVIE | FOR_GRID | FOR_SWEEP_ZIP, NULL, EXAMPLE);
    int status = begin_export(&argc, &argv, SYNOPSIS, help, -2, &flags);
    if (status != 0)
        return status;
    kerato_error error;
    bool ok = export_named(argv + 1, &flags, &error);
    show_progress(1);
    return ok ? EXIT_SUCCESS : report(&error);
}

int bundle_command(int argc, char **argv) {
    g_auto(export_flags) flags = {0};
    int status = begin_export(&argc, &argv, "FOLDERS -o FILE [units=true] <RESULTS.json", NULL, -1, &flags);
    if (status != 0 || !flags.output)
        return status != 0 ? status : EXIT_USAGE;
    kerato_error error;
    g_autoptr(json_t) results = read_json("/dev/stdin", &error);
    return pack(results, argv[1], argv + 2, &flags, &error) ? EXIT_SUCCESS : report(&error);
}
