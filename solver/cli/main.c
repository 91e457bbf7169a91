#include "cli/commands.h"

#include <errno.h>
#include <kerato/kerato.h>
#include <stdio.h>
#include <unistd.h>

/* Becomes kerato-tools, which lies beside this program. Loading its libraries takes as long as a run. */
static int tool_command(int argc, char **argv) {
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(self ? self : ".");
    g_autofree char *tools = g_build_filename(folder, "kerato-tools", NULL);
    g_autofree char **arguments = g_new0(char *, argc + 2);
    arguments[0] = tools;
    memcpy(arguments + 1, argv, (size_t)argc * sizeof *argv);
    execv(tools, arguments);
    kerato_error error;
    fail(&error, KERATO_IO, "cannot start %s: %s", tools, g_strerror(errno));
    suggest(&error, "It belongs beside kerato: copy or install both.");
    return report(&error);
}

static const command COMMANDS[] = {
    {"run", run_command},         {"preview", preview_command}, {"validate", validate_command},
    {"presets", presets_command}, {"render", tool_command},     {"export", tool_command},
    {"shape", tool_command},      {"sweep", tool_command},      {"check", tool_command},
    {"fit", tool_command},        {"tracks", tool_command},     {"steady", tool_command},
    {"branch", tool_command},     {"methods", tool_command},    {0},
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
    for (size_t k = 0; COMMANDS[k].name; k++)
        fprintf(to, "  %-10s%s\n", COMMANDS[k].name, purpose_of(COMMANDS[k].name));
    fputs("\nTry: echo '{\"preset\": \"crescent\"}' | kerato run - -o first\n", to);
}

int main(int argc, char **argv) {
    prepare_process();
    const char *name = argc > 1 ? argv[1] : "";
    const command *chosen = find_command(COMMANDS, name);
    if (chosen)
        return call_command(chosen, argc - 1, argv + 1);
    if (g_str_equal(name, "--version")) {
        printf("kerato %s (commit %s)\n", kerato_version(), kerato_commit());
        return EXIT_SUCCESS;
    }
    bool asked = g_str_equal(name, "--help") || g_str_equal(name, "-h") || g_str_equal(name, "help");
    if (!asked && *name)
        fprintf(stderr, "kerato: %s is not a command\n", name);
    print_usage(asked ? stdout : stderr);
    return asked ? EXIT_SUCCESS : EXIT_USAGE;
}
