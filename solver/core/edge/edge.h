/* The seam between a simulation and the ways to move its cells' edges: markers, and level sets.
 *
 * A mover takes steps of its own choosing, and can tell the state at any time within the last of them. It
 * asks its sheet for the stress at points. */
#pragma once

#include "core/base/json.h"
#include "core/spec/barriers.h"
#include "core/substrate/sheet.h"

typedef enum { ENDING_NONE, ENDING_END_TIME, ENDING_WALL_CONTACT, ENDING_VANISHED } ending;

/* The next time at which a level set's step must end. Markers take no notice of it. */
typedef struct {
    double t;
    bool refresh; /* renew there all that the sheet keeps between solves */
} step_target;

typedef struct edge_mover edge_mover;

typedef struct {
    /* From one polygon for each cell. */
    bool (*start)(edge_mover *self, const outline *shapes, kerato_error *error);

    bool (*step)(edge_mover *self, step_target next, kerato_error *error);

    /* Fills `state` for a time within the last step, before its end. */
    void (*interpolate)(const edge_mover *self, double t, snapshot *state);

    /* The strain energy of each cell, in a state from within the last step. */
    bool (*energies)(edge_mover *self, const snapshot *state, double *energies, kerato_error *error);

    /* Takes back the part of the last step after `t`, and goes on with the problem's present coefficients. */
    bool (*restart)(edge_mover *self, double t, kerato_error *error);

    /* Adds its own fields to a checkpoint's state. */
    void (*save)(const edge_mover *self, json_t *state);

    /* Returns why the fields cannot be used, or NULL. Follow it with `resume`, in place of `start`. */
    const char *(*load)(edge_mover *self, const json_t *state);
    bool (*resume)(edge_mover *self, kerato_error *error);

    /* Makes a new mover the equal of `original`, last step and all. */
    bool (*copy_from)(edge_mover *self, const edge_mover *original, kerato_error *error);

    /* The most to use from the next step on. It changes no result. */
    void (*set_threads)(edge_mover *self, int threads);

    void (*release)(edge_mover *self);
} edge_methods;

struct edge_mover {
    const edge_methods *methods;
    const problem_spec *problem; /* borrowed */
    int threads;
    sheet *sheet;
    barriers walls;
    snapshot now; /* at the end of the last step */
    long steps;
    ending ending; /* never ENDING_END_TIME, which is for the simulation to say */
    bool savable;  /* what `save` gives now decides the rest of the run */
};

/* For the implementations: fills in the common part. */
void mover_init(edge_mover *self, const edge_methods *methods, const problem_spec *problem, int threads);

/* NULL is allowed. */
void mover_free(edge_mover *self);

json_t *mover_save(const edge_mover *self);
const char *mover_load(edge_mover *self, const json_t *state);

/* Fails with KERATO_NUMERICAL, and the remedy for an edge that runs away. */
bool fail_too_fast(kerato_error *error, const char *cause);

/* With every digit. */
static inline json_t *json_exact(vec2 v) {
    return json_pack("[ff]", v.x, v.y);
}
