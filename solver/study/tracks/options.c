#include "study/tracks/options.h"

/* Its value is looked up among the groups, once those are known. */
static bool read_control(G_GNUC_UNUSED void *options, G_GNUC_UNUSED const option_row *row,
                         G_GNUC_UNUSED const char *text, G_GNUC_UNUSED kerato_error *error) {
    return true;
}

enum { BOTH = FOR_TRACKS | FOR_SWEEP_TRACKS };

const option_row TRACK_OPTIONS[] = {
    {"direction", "DEGREES", BOTH, "The direction of the cue, counter-clockwise from the right.",
     NUMBER_IN(track_options, direction, -360, 360), .initial = "0"},
    {"from", "TIME", BOTH, "The first time to take, in the tables' unit.",
     NUMBER_IN(track_options, from, -1e15, 1e15), .otherwise = "the first"},
    {"to", "TIME", BOTH, "The last time to take.", NUMBER_IN(track_options, to, -1e15, 1e15),
     .otherwise = "the last"},
    {"control", "GROUP", BOTH,
     "The group with which the others are compared, by its name or its number from 1.",
     TEXT_READ_BY(read_control), .otherwise = "the first"},
    {"lags", "N", BOTH, "The longest lag of the MSD and the autocorrelation, in frames.",
     WHOLE_NUMBER_IN(track_options, lags, 1, 100000), .initial = "250"},
    {"fit_to", "TIME", BOTH, "The longest lag to which persistence and diffusion are fitted.",
     NUMBER_IN(track_options, fit_to, 1e-6, 1e15), .otherwise = "half of the median track"},
    {"micrometres", "SIZE", BOTH, "The micrometres in one model length of the runs.",
     NUMBER_IN(track_options, micrometres, 1e-4, 1e4), .otherwise = "their own units"},
    {"seconds", "TIME", BOTH, "The seconds in one model time of the runs.",
     NUMBER_IN(track_options, seconds, 1e-4, 1e5), .otherwise = "their own units"},
    {0}};

track_options track_options_new(option_use use) {
    track_options options = {import_defaults(), use, 0, NAN, NAN, NAN, NAN, NAN, 0, json_object()};
    set_initial_options(&options, TRACK_OPTIONS);
    return options;
}

void track_options_clear(track_options *options) {
    json_decref(options->given);
}

bool is_track_option(const track_options *options, const char *name) {
    return find_option(TRACK_OPTIONS, options->use, name) || find_option(IMPORT_OPTIONS, options->use, name);
}

bool track_option_set(void *options, const char *name, const char *value, kerato_error *error) {
    track_options *o = options;
    const option_row *own = find_option(TRACK_OPTIONS, o->use, name),
                     *of_import = find_option(IMPORT_OPTIONS, o->use, name);
    g_autofree char *text = g_utf8_make_valid(value, -1);
    if (!own && !of_import)
        return fail_unknown_option(
            name, o->use, (const option_row *const[]){TRACK_OPTIONS, IMPORT_OPTIONS, NULL}, NULL, error);
    json_object_set_new(o->given, name, json_string(text));
    return own ? read_option(o, own, text, error) : read_option(&o->import, of_import, text, error);
}
