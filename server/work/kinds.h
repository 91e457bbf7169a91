/* The kinds of work that members can queue, and all in which they differ.
 *
 * Most are one process of `kerato`, with a row of the table jobs and a folder. They share the queue, the
 * quotas and one series of ids. A group is made of simulations, and has a row of the table sweeps. */
#pragma once

#include "core/base/json.h"

#include <kerato/spec.h>

typedef enum { A_JOB, A_FIT, AN_ANALYSIS, A_DIAGRAM, A_SWEEP, A_CHECK, WORK_KINDS } work_kind;

/* One piece of work. */
typedef struct {
    work_kind kind;
    gint64 id;
} work_ref;

typedef struct {
    const char *name, *path;
} work_link;

/* In the folder of work that is no simulation: its files, and its options. */
#define UPLOADS_FOLDER "input"
#define OPTIONS_FILE "options.json"

/* How a process does it. */
typedef struct {
    const char *command;
    const char *input, *result; /* in its folder */

    /* It is a spec, which the database holds. Otherwise the input is uploaded files, and the database holds a
     * request: {"files", "options", "seconds", "digest"}, and under the name of `items` their number. */
    bool runs_spec;
    guint most_files;
    bool takes_runs;              /* by the parameters jobs and sweeps, beside its files or in their place */
    double own_bytes, item_bytes; /* that it writes, for its owner's quota */

    /* Of status.json: how far it has got between its beginning and its end, and how many items are done. */
    const char *position_key, *count_key;
    const char *position_format; /* for messages, of the position times `position_scale` */
    double position_scale;
    const char *items;

    const char *saved_work;        /* the file from which a later try goes on */
    bool appends_saved_work;       /* and does not replace it */
    const char *const *kept_files; /* what a backup needs, each before all that it makes claims about */

    /* From what the database holds. */
    kerato_estimate (*estimate)(const char *stored);

    /* Of the result: the members that lists show, and those that the database leaves out. */
    const char *const *listed_members, *const *long_members;
    const char *long_list;                /* of the result */
    const char *const *long_item_members; /* of each item in that, which only the result's own route gives */

    const char *if_too_long, *if_too_large, *if_over_quota; /* remedies */
} process_traits;

typedef struct {
    const char *name;       /* in the database, in events and in messages */
    const char *collection; /* in its path, and in a list */
    const work_link *links;
    const char *const *labels; /* what its owner may change */

    const process_traits *process;           /* NULL for a group */
    json_t *(*judge)(const json_t *results); /* of a group that has a verdict; or NULL */
} kind_traits;

/* Each list in it ends with NULL. */
extern const kind_traits KINDS[WORK_KINDS];

static inline bool is_group(work_kind kind) {
    return !KINDS[kind].process;
}

/* `name` comes from the database. NULL, which a deleted job has, gives A_JOB. */
work_kind kind_named(const char *name);

/* The first that has it. */
work_kind kind_of_collection(const char *collection);

/* Adds the arguments of `kerato` that do the work in `folder`, or go on with it. */
void add_work_arguments(GStrvBuilder *arguments, work_kind kind, const char *folder,
                        double checkpoint_seconds);
