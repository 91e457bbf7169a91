/* kerato-tools: the commands of `kerato` that need the picture and file-format libraries. */
#include "cli/answer.h"
#include "cli/commands.h"

int main(int argc, char **argv) {
    static const command COMMANDS[] = {
        {.name = "render", .function = render_command},     {.name = "export", .function = export_command},
        {.name = "shape", .function = shape_command},       {.name = "branch", .function = branch_command},
        {.name = "fit", .function = fit_command},           {.name = "tracks", .function = tracks_command},
        {.name = "sweep", .function = sweep_command},       {.name = "check", .function = check_command},
        {.name = "bundle", .function = bundle_command},     {.name = "answer", .function = answer_command},
        {.name = "steady", .function = steady_command},     {.name = "methods", .function = methods_command},
        {.name = "describe", .function = describe_command}, {0}};
    prepare_process();
    const command *chosen = find_command(COMMANDS, argc > 1 ? argv[1] : "");
    if (chosen)
        return call_command(chosen, argc - 1, argv + 1);
    kerato_error error;
    fail(&error, KERATO_INVALID, "kerato-tools is a part of kerato, which starts it");
    suggest(&error, "See kerato --help.");
    return report(&error);
}
