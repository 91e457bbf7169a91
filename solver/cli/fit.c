/* kerato fit */
#include "study/fit/fit.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "cli/study.h"
#include "study/fit/verdict.h"

#include <stdio.h>

static void print_cell(const json_t *report, const json_t *cell) {
    puts(string_at(cell, "explanation"));
    const json_t *fields = json_object_get(report, "fields");
    for (size_t k = 0; k < json_array_size(fields); k++) {
        const char *field = string_at(json_array_get(fields, k), "field");
        const json_t *parameter = json_object_get(json_object_get(cell, "parameters"), field);
        printf("  %-24s%-8.3g(%.3g to %.3g)\n", field, number_at(parameter, "value"),
               number_at(parameter, "low"), number_at(parameter, "high"));
    }
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(cell, "units"), name, value) {
        vec2 range = pair_at(json_object_get(cell, "unit_ranges"), name);
        printf("  units.%-18s%-8.3g(%.3g to %.3g)\n", name, json_number_value(value), range.x, range.y);
    }
    printf("  %-24s%g degrees\n", "heading", number_at(cell, "heading"));
    fflush(stdout);
    print_lines("warning: ", json_object_get(cell, "warnings"));
}

static void print_field_caveats(const json_t *report) {
    const json_t *fields = json_object_get(report, "fields");
    for (size_t k = 0; k < json_array_size(fields); k++)
        if (string_at(json_array_get(fields, k), "caveat"))
            puts(string_at(json_array_get(fields, k), "caveat"));
}

static void print_report(const char *folder, const json_t *report) {
    const json_t *cells = json_object_get(report, "cells");
    if (json_array_size(cells) == 1) {
        print_cell(report, json_array_get(cells, 0));
        print_field_caveats(report);
        printf("See %s/overlay.png. %s/spec.json runs the fitted cell.\n", folder, folder);
        return;
    }
    printf("%zu cells: the median overlap is %.3f, and that of the best ellipse %.3f.\n",
           json_array_size(cells), number_at(report, "overlap"), number_at(report, "ellipse_overlap"));
    for (int verdict = 0; verdict < VERDICTS; verdict++)
        printf("%6.0f  %s\n", number_at(json_object_get(report, "verdicts"), VERDICT_NAMES[verdict]),
               VERDICT_TITLES[verdict]);
    for (int caveat = 0; caveat < CAVEATS; caveat++) {
        double count = number_at(json_object_get(report, "caveats"), CAVEAT_NAMES[caveat]);
        if (count > 0)
            printf("%6.0f  of those that are not poor: %s\n", count, CAVEAT_TITLES[caveat]);
    }
    print_field_caveats(report);
    printf("See %s/results.csv and %s/%s.png.\n", folder, folder,
           json_object_get(json_array_get(cells, 0), "group") ? "groups" : "cells");
}

int fit_command(int argc, char **argv) {
    g_autofree char *help =
        help_on_options(FOR_FIT, "Each FILE is one that kerato shape reads, or a folder of them.",
                        "  kerato fit mask.png -o fitted pixel_size=0.2 speed=0.2\n");
    g_auto(study_command) c = {.items = "cells", .help = help, .takes_options = true};
    int status = study_begin(&c, &argc, &argv, "FILE... -o DIR [OPTION=VALUE ...]", -1);
    if (status != 0)
        return status;
    kerato_error error;
    g_auto(fit_options) options = fit_options_new();
    g_auto(specimens) all = {0};
    g_autofree char **paths = study_arguments(&c, argv + 1, fit_option_set, &options, &error);
    if (!paths ||
        (!*paths &&
         !fail(&error, KERATO_INVALID, "name a file with a mask or an outline, or a folder of them")) ||
        !fit_options_finish(&options, &error) ||
        !read_specimens((const char *const *)paths, &options, &all, &error))
        return study_refuse(&c, &FIT_NAMES, &error);
    if (!c.quiet)
        print_lines("", all.notes);
    g_autoptr(json_t) result = run_fit(&all, &options, c.folder, c.options, &error);
    status = study_end(&c, result ? NULL : &error);
    if (result && !c.quiet)
        print_report(c.folder, result);
    return status;
}
