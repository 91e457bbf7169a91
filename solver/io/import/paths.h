/* The paths of cells, in groups: what track statistics take, whether from a file or from a run. */
#pragma once

#include "core/base/error.h"
#include "core/base/json.h"

enum { MOST_PATH_POINTS = 2000000 }; /* of all groups together */

typedef struct {
    double t;
    vec2 x; /* with y up */
} path_point;

typedef struct {
    char *name;
    guint first, count; /* of its points, whose times rise */
} cell_path;

/* The units that a group's lengths and times can have. */
typedef enum { IN_MICROMETRES, IN_SECONDS, IN_MODEL_UNITS, IN_PIXELS, IN_FRAMES, IN_FILE_UNITS } path_unit;
extern const char *const PATH_UNIT_NAMES[];

typedef struct {
    char *name;
    int order; /* of its source among those that were named */
    GArray *points, *paths;
    path_unit length_unit, time_unit;
    double interval; /* between frames */
    bool simulated;
    char *pairing; /* paths of one name are replicates of each other in groups that share this; may be NULL */
} path_group;

/* Zero-initialize. */
typedef struct {
    GPtrArray *groups;
    json_t *read, *notes, *warnings; /* an entry for each file; and sentences */
    json_t *requests;                /* of the sweeps among the sources */
    int order;                       /* of the source that is being read */
    guint points;
} path_groups;

void path_groups_init(path_groups *all);
void path_groups_clear(path_groups *all);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(path_groups, path_groups_clear)

static inline path_group *group_at(const path_groups *all, guint index) {
    return all->groups->pdata[index];
}

static inline const cell_path *path_at(const path_group *group, guint index) {
    return &g_array_index(group->paths, cell_path, index);
}

static inline const path_point *points_of(const path_group *group, const cell_path *path) {
    return &g_array_index(group->points, path_point, path->first);
}

/* A group with the name and the traits of `like`. With `pooled`, it is the one that has that name already, if
 * there is one: that fails if their units or intervals differ. Otherwise its name is made unique. */
path_group *enter_group(path_groups *all, path_group like, bool pooled, kerato_error *error);

/* Copies the points. Fails once there are too many. */
bool add_path(path_groups *all, path_group *group, const char *name, const path_point *points, guint count,
              kerato_error *error);

bool fail_too_many_points(kerato_error *error);

/* Adds a sentence to a list, unless that has it already or is long. */
void say(json_t *sentences, const char *format, ...) G_GNUC_PRINTF(2, 3);
