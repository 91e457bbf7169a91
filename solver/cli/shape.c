/* kerato shape */
#include "cli/commands.h"
#include "cli/options.h"
#include "io/import/trial.h"

#include <stdio.h>

static const char INTRODUCTION[] =
    "FILE is a PNG or TIFF mask, an ImageJ ROI or ROI set, a table of points, GeoJSON or "
    "TrackMate's XML. The spec goes to standard output.";

int shape_command(int argc, char **argv) {
    g_autofree char *help = help_on_options(FOR_SHAPE, INTRODUCTION,
                                            "  kerato shape mask.png pixel_size=0.16 area=25 > job.json\n");
    if (!parse_options_with_help(&argc, &argv, "FILE [OPTION=VALUE ...]", help, NULL, -1))
        return EXIT_USAGE;
    import_options options = import_defaults();
    kerato_error error;
    size_t size = 0;
    g_autofree char *bytes =
        set_options(argv + 2, import_set, &options, &error) ? read_input(argv[1], &size, &error) : NULL;
    g_autoptr(json_t) choices = NULL,
                      result = bytes ? import_shape(bytes, size, &options, &choices, &error) : NULL;
    for (size_t k = 0; k < json_array_size(choices); k++) {
        const json_t *choice = json_array_get(choices, k);
        g_autofree char *start = g_strdup_printf(
            "cell=%-4.0f area %-10g at (%.1f, %.1f)  ", number_at(choice, "cell"), number_at(choice, "area"),
            pair_at(choice, "centroid").x, pair_at(choice, "centroid").y);
        print_line(start, string_at(choice, "name"));
    }
    if (!result)
        return report(&error);
    if (options.as == AS_CELL)
        add_trial(result, &options);
    print_lines("", json_object_get(result, "notes"));
    const json_t *measures = json_object_get(result, "measures");
    if (measures)
        fprintf(stderr,
                "Along a heading of %g degrees the cell has length %.4g, width %.4g and aspect ratio %.4g.\n",
                number_at(measures, "heading"), number_at(measures, "length"), number_at(measures, "width"),
                number_at(measures, "aspect_ratio"));
    print_lines("warning: ", json_object_get(result, "warnings"));
    g_autofree char *text = json_pretty(json_object_get(result, "spec"));
    fputs(text, stdout);
    return EXIT_SUCCESS;
}
