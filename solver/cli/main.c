#include "cli/commands.h"

#include "base/files.h"

#include <kerato/kerato.h>
#include <locale.h>
#include <stdio.h>

static const struct {
    const char *name, *purpose;
    int (*function)(int argc, char **argv);
} COMMANDS[] = {
    {"run", "run a spec into a folder", run_command},
    {"validate", "check a spec, and print it with every default filled in", validate_command},
    {"presets", "list the presets", presets_command},
    {"render", "draw a frame, the overview or the kymograph of a run folder", render_command},
};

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

bool parse_options(int *argc, char ***argv, const char *synopsis, const GOptionEntry *entries, int count) {
    g_autoptr(GOptionContext) context = g_option_context_new(synopsis);
    g_autoptr(GError) error = NULL;
    if (entries)
        g_option_context_add_main_entries(context, entries, NULL);
    if (g_option_context_parse(context, argc, argv, &error) && (count < 0 ? *argc > 1 : *argc == count + 1))
        return true;
    if (error)
        fprintf(stderr, "kerato: %s\n", error->message);
    fprintf(stderr, "Usage: %s %s\n", g_get_prgname(), synopsis);
    return false;
}

kerato_spec *load_spec(const char *path) {
    kerato_error error;
    size_t size = 0;
    g_autofree char *text = read_file(g_str_equal(path, "-") ? "/dev/stdin" : path, &size, &error);
    if (!text) {
        report(&error);
        return NULL;
    }
    g_autoptr(kerato_spec) spec = kerato_spec_parse(text, size);
    const kerato_fault *fault = NULL;
    for (size_t k = 0; (fault = kerato_spec_error(spec, k)); k++)
        fprintf(stderr, "%s: %s\n", path, fault->detail);
    if (kerato_spec_error(spec, 0))
        return NULL;
    for (size_t k = 0; (fault = kerato_spec_warning(spec, k)); k++)
        fprintf(stderr, "%s: warning: %s\n", path, fault->detail);
    return g_steal_pointer(&spec);
}

int validate_command(int argc, char **argv) {
    g_autoptr(kerato_spec) spec =
        parse_options(&argc, &argv, "SPEC.json", NULL, 1) ? load_spec(argv[1]) : NULL;
    if (!spec)
        return EXIT_USAGE;
    fputs(kerato_spec_json(spec), stdout);
    return EXIT_SUCCESS;
}

int presets_command(int argc, char **argv) {
    if (!parse_options(&argc, &argv, "", NULL, 0))
        return EXIT_USAGE;
    g_autofree char *text = kerato_presets_json();
    g_autoptr(json_t) all = json_parse(text);
    const json_t *presets = json_object_get(all, "presets");
    for (size_t k = 0; k < json_array_size(presets); k++)
        printf("%-20s%s\n", string_at(json_array_get(presets, k), "name"),
               string_at(json_array_get(presets, k), "description"));
    return EXIT_SUCCESS;
}

static void print_usage(FILE *to) {
    fputs("Usage: kerato COMMAND [--help]\n\nSimulates a crawling cell on an elastic sheet.\n\n", to);
    for (size_t k = 0; k < G_N_ELEMENTS(COMMANDS); k++)
        fprintf(to, "  %-10s%s\n", COMMANDS[k].name, COMMANDS[k].purpose);
    fputs("\nTry: echo '{\"preset\": \"crescent\"}' | kerato run - -o first\n", to);
}

int main(int argc, char **argv) {
    setlocale(LC_CTYPE, ""); /* for GLib's messages; numbers stay as in C */
    const char *name = argc > 1 ? argv[1] : "";
    for (size_t k = 0; k < G_N_ELEMENTS(COMMANDS); k++)
        if (g_str_equal(name, COMMANDS[k].name)) {
            g_autofree char *whole = g_strconcat("kerato ", name, NULL);
            g_set_prgname(whole);
            return COMMANDS[k].function(argc - 1, argv + 1);
        }
    if (g_str_equal(name, "--version")) {
        printf("kerato %s\n", kerato_version());
        return EXIT_SUCCESS;
    }
    bool asked = g_str_equal(name, "--help") || g_str_equal(name, "-h") || g_str_equal(name, "help");
    if (!asked && *name)
        fprintf(stderr, "kerato: %s is not a command\n", name);
    print_usage(asked ? stdout : stderr);
    return asked ? EXIT_SUCCESS : EXIT_USAGE;
}
