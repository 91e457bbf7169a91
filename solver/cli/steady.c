/* kerato steady */
#include "cli/commands.h"
#include "cli/options.h"
#include "cli/study.h"
#include "study/diagram/diagram.h"

#include <stdio.h>

static void print_texts(const json_t *list) {
    for (size_t k = 0; k < json_array_size(list); k++)
        puts(string_at(json_array_get(list, k), "text"));
}

static void print_report(const char *folder, const json_t *report) {
    const json_t *first = json_array_get(json_object_get(report, "states"), 0),
                 *points = json_object_get(report, "points");
    bool is_branch = json_object_get(report, "vary");
    if (first && !is_branch)
        printf("Speed %.8g, area %.6g, length %.5g and width %.5g, in model units.\n",
               number_at(first, "speed"), number_at(first, "area"), number_at(first, "length"),
               number_at(first, "width"));
    if (json_array_size(points) == 0)
        puts(string_at(report, "verdict"));
    print_texts(points);
    print_texts(json_object_get(report, "ends"));
    if (first && !is_branch)
        printf("See %s/steady.json and state.png. The spec %s/states/0.json starts from this cell.\n", folder,
               folder);
    else
        printf("See %s/steady.json%s%s.\n", folder, is_branch ? " and diagram.png" : "",
               json_object_get(report, "across") ? " and borders.png" : "");
    fflush(stdout);
}

int steady_command(int argc, char **argv) {
    g_autofree char *help = help_on_options(
        FOR_STEADY, NULL,
        "  kerato steady spec.json -o branch vary=model.e:0:3 across=substrate.nu:0.24:0.28\n");
    g_auto(study_command) c = {.items = "parts", .help = help, .takes_options = true};
    int status = study_begin(&c, &argc, &argv, "SPEC.json -o DIR [OPTION=VALUE ...]", -1);
    if (status != 0)
        return status;
    kerato_error error;
    g_auto(diagram_request) request = diagram_request_new();
    g_autofree char **paths = study_arguments(&c, argv + 1, diagram_option_set, &request, &error);
    if (!paths || ((!paths[0] || paths[1]) && !fail(&error, KERATO_INVALID, "name one spec")) ||
        !read_diagram_spec(&request, paths[0], &error))
        return study_refuse(&c, &DIAGRAM_WORK, &error);
    g_autoptr(json_t) report = make_diagram(&request, c.folder, c.options, &error);
    status = study_end(&c, report ? NULL : &error);
    if (report && !c.quiet)
        print_report(c.folder, report);
    print_lines("warning: ", json_object_get(report, "warnings"));
    return status;
}
