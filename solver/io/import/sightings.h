/* What every reader of tracks gives: where a file has seen each cell, in its own units and in any order. */
#pragma once

#include "io/import/options.h"
#include "io/import/paths.h"
#include "io/import/record.h"

typedef struct {
    double time, frame; /* each is NaN if the file does not give it */
    vec2 x;
    int track; /* its index */
} sighting;

typedef struct {
    const char *format; /* with its article */
    series facts;
    double time_unit; /* in seconds; 0 if it is not known */
    bool y_down;      /* unless an option says otherwise */
    GArray *all;
    GPtrArray *names, *groups; /* of each track; a group is NULL unless the file names it */
    GHashTable *known;
    json_t *notes;
    json_t *left_out; /* how many points, by the reason */
} sightings;

sightings sightings_new(void);
void sightings_clear(sightings *s);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(sightings, sightings_clear)

/* Sets its `track`. `group` may be NULL. Fails once there are too many. */
bool add_sighting(sightings *s, const char *group, const char *track, sighting seen, kerato_error *error);

/* `what` is such as "Invisible spots". */
void leave_out(sightings *s, const char *what);
