#include "io/import/options.h"

#include <math.h>

static bool read_columns(void *target, G_GNUC_UNUSED const option_row *row, const char *value,
                         G_GNUC_UNUSED kerato_error *error) {
    import_options *options = target;
    g_strlcpy(options->columns, value, sizeof options->columns);
    return true;
}

static bool read_group(void *target, G_GNUC_UNUSED const option_row *row, const char *value,
                       kerato_error *error) {
    import_options *options = target;
    return g_strlcpy(options->group, value, sizeof options->group) < sizeof options->group ||
           fail(error, KERATO_INVALID, "group is longer than %zu bytes", sizeof options->group - 1);
}

static const char *const
    PRODUCTS[] = {"cell", "obstacles", "lanes", NULL},
    *const Y_DIRECTIONS[] = {"down", "up", NULL}, *const DECIMAL_MARKS[] = {"point", "comma", NULL},
    *const HOLE_RULES[] = {"keep", "fill", NULL}, *const LINKINGS[] = {"auto", "file", "distance", NULL};

enum { READING = FOR_SHAPE | FOR_FIT, OF_MASKS = READING | FOR_TRACKS };

const option_row IMPORT_OPTIONS[] = {
    {"as", NULL, FOR_SHAPE, "What the shapes become. Obstacles and lanes need a scale.",
     WORD_IN(import_options, as, PRODUCTS), .initial = "cell"},
    {"area", "AREA", FOR_SHAPE,
     "Scales the cell to this area, in model units. With a pixel size in µm, the reply gives `units.micrometres`.",
     NUMBER_IN(import_options, area, 0.01, 1e5), .otherwise = "25, the size of a crawling model cell"},
    {"pixel_size", "SIZE", FOR_SHAPE,
     "The size of a pixel, or of the file's unit. If you also give `area` or `micrometres`, it is in µm. If you give neither, it is in model units, unlike in a fit.",
     NUMBER_IN(import_options, pixel_size, 1e-9, 1e9),
     .otherwise = "the file's calibration, or the unit in a table's header"},
    {"pixel_size", "SIZE", FOR_FIT | FOR_TRACKS, "The size of a pixel, or of the file's unit, in µm.",
     NUMBER_IN(import_options, pixel_size, 1e-9, 1e9), .otherwise = "the file's calibration"},
    {"frame_interval", "SECONDS", FOR_FIT, "The time between the frames of a film.",
     NUMBER_IN(import_options, frame_interval, 1e-3, 1e6), .otherwise = "the file's times or calibration"},
    {"frame_interval", "SECONDS", FOR_TRACKS | FOR_SWEEP_TRACKS,
     "The time between a file's frames, at which runs are sampled too.",
     NUMBER_IN(import_options, frame_interval, 1e-3, 1e6),
     .otherwise = "the first file's, or else the first run's"},
    {"group", "RULE", FOR_FIT | FOR_TRACKS,
     "Puts files into groups: by their `folder`, by their `name` without its number, or by which word of a list their name or folder holds.",
     TEXT_READ_BY(read_group)},
    {"link", NULL, FOR_FIT | FOR_TRACKS,
     "Knows a film's cells again by the file's tracks or labels, or by distance. With `auto`, labels count if the cells keep to them.",
     WORD_IN(import_options, link, LINKINGS), .initial = "auto"},
    {"micrometres", "SIZE", FOR_SHAPE,
     "The micrometres in one model unit. With the pixel size it sets the scale.",
     NUMBER_IN(import_options, micrometres, 1e-4, 1e4)},
    {"center", NULL, FOR_SHAPE, "Moves the centroid to the origin. `false` keeps the file's origin.",
     FLAG_IN(import_options, center), .initial = "true"},
    {"heading", "DEGREES", FOR_SHAPE,
     "The direction along which the length is measured, counter-clockwise from the right. It does not turn the cell.",
     NUMBER_IN(import_options, heading, -360, 360), .initial = "0"},
    {"trial", NULL, FOR_SHAPE, "Tries in short runs whether the cell crawls.", FLAG_IN(import_options, trial),
     .initial = "true"},
    {"cell", "N", READING, "The one of the file's cells to take.",
     WHOLE_NUMBER_IN(import_options, cell, 1, G_MAXINT)},
    {"slice", "N", READING, "The one slice of a TIFF stack to read.",
     WHOLE_NUMBER_IN(import_options, slice, 1, G_MAXINT), .otherwise = "all slices"},
    {"channel", "N", OF_MASKS, "The one of a pixel's channels to read, as in a map of probabilities.",
     WHOLE_NUMBER_IN(import_options, channel, 1, G_MAXINT), .otherwise = "the colour, or else the first"},
    {"y", NULL, READING, "Where y points in the file.", WORD_IN(import_options, y, Y_DIRECTIONS),
     .otherwise = "down, and up for Kerato's own files"},
    {"y", NULL, FOR_TRACKS, "Where y points in the file.", WORD_IN(import_options, y, Y_DIRECTIONS),
     .otherwise = "down for films and for the programs that track in images, and up for any other table"},
    {"smooth", "PIXELS", READING, "The standard deviation of the smoothing.",
     NUMBER_IN(import_options, smooth, 0, 1000),
     .otherwise = "1 for the stairs of pixels, less for a tiny cell, and none for other outlines"},
    {"holes", NULL, READING, "Keeps the holes, or closes them.", WORD_IN(import_options, holes, HOLE_RULES),
     .initial = "keep"},
    {"background", "VALUE", OF_MASKS, "The value of a mask's background.",
     NUMBER_IN(import_options, background, -1e10, 1e10), .otherwise = "the value that fills the border"},
    {"threshold", "VALUE", OF_MASKS, "A pixel of this value or more counts as 1, and any other as 0.",
     NUMBER_IN(import_options, threshold, -1e10, 1e10)},
    {"columns", "X,Y", READING,
     "A table's columns of x and y, by name or by number from 1, as in `columns=2,1`.",
     TEXT_READ_BY(read_columns), .otherwise = "they are found, or the file is refused"},
    {"columns", "ID,T,X,Y", FOR_TRACKS,
     "A table's columns of the track, the time, x and y, by name or by number from 1.",
     TEXT_READ_BY(read_columns), .otherwise = "they are found, or the file is refused"},
    {"decimal", NULL, OF_MASKS, "A table's decimal mark.", WORD_IN(import_options, decimal, DECIMAL_MARKS),
     .otherwise = "it is found, or the file is refused"},
    {0}};

import_options import_defaults(void) {
    import_options options = {0};
    for (const option_row *row = IMPORT_OPTIONS; row->name; row++)
        if (row->type == A_NUMBER)
            *(double *)option_field(&options, row) = NAN;
        else if (row->type == A_WORD)
            *(int *)option_field(&options, row) = -1;
    set_initial_options(&options, IMPORT_OPTIONS);
    return options;
}

bool import_set(void *target, const char *name, const char *value, kerato_error *error) {
    import_options *options = target;
    const option_row *row = find_option(IMPORT_OPTIONS, FOR_SHAPE, name);
    if (!row)
        return fail_unknown_option(name, FOR_SHAPE, (const option_row *const[]){IMPORT_OPTIONS, NULL}, NULL,
                                   error);
    options->names_trial |= g_str_equal(name, "trial");
    return read_option(options, row, value, error);
}
