/* The options of track statistics. */
#pragma once

#include "core/base/json.h"
#include "io/import/options.h"

/* A number that is NaN was not given. */
typedef struct {
    import_options import;
    option_use use; /* FOR_TRACKS or FOR_SWEEP_TRACKS */
    double direction, from, to, fit_to;
    double micrometres, seconds;
    int lags;
    json_t *given; /* each option's text */
} track_options;

/* Those that are no rows of IMPORT_OPTIONS. */
extern const option_row TRACK_OPTIONS[];

track_options track_options_new(option_use use);
void track_options_clear(track_options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(track_options, track_options_clear)

bool is_track_option(const track_options *options, const char *name);

/* An option_setter. */
bool track_option_set(void *options, const char *name, const char *value, kerato_error *error);
