#include "cli/commands.h"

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
    {"export", "write a run as a movie, fields, ROIs, masks or an archive", export_command},
    {"shape", "make a spec's cell from an outline, a ROI or a mask", shape_command},
    {"branch", "print a spec that goes on from a frame of a run", branch_command},
};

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
