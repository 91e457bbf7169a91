/* What a kerato_sim is, and the calls that a run folder needs besides the public ones.
 *
 * The mover runs ahead, by at most one step. The simulation follows it from stop to stop, and records. */
#pragma once

#include "core/sim/contacts.h"
#include "core/sim/record.h"
#include "core/sim/schedule.h"
#include "core/sim/solutions.h"
#include "core/spec/spec.h"

#include <kerato/sim.h>

/* Told of what is recorded. What it is given holds for the call alone. Either function may be NULL. */
typedef struct {
    void (*on_row)(void *context, int cell, const track_row *row);
    void (*on_frame)(void *context, int frame, const snapshot *polygons);
    void *context;
} sim_listener;

struct kerato_sim {
    problem_spec problem;
    int threads;
    outline *shapes; /* the cells at the beginning */
    edge_mover *mover;
    step_target target; /* the mover's next */
    double t;           /* how far the simulation has followed the mover */
    double stop;        /* the next one */
    ending ending;
    kerato_error failure; /* once a step has failed, there is no going on */
    track_record *records;
    GArray *contacts; /* of contact */
    int frames;
    double frame_time; /* of the last frame */
    sim_listener listener;
    bool (*on_progress)(const kerato_progress *progress, void *context); /* of an advance; may be NULL */
    void *progress_context;
    solutions *solutions;
    snapshot between, polygons; /* scratch */
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(kerato_sim, kerato_sim_free)

/* For a valid spec. Follow it with sim_start, or with sim_load and sim_resume. */
kerato_sim *sim_create(const kerato_spec *spec, int threads);

/* Changes no result. */
void sim_set_threads(kerato_sim *sim, int threads);

static inline kerato_progress sim_progress(const kerato_sim *sim) {
    return (kerato_progress){sim->t, sim->problem.end, sim->mover->steps, sim->frames};
}

/* For public functions: fails if the simulation is NULL, or has failed before. */
bool sim_is_usable(const kerato_sim *sim, kerato_error *error);

/* Records the first row and frame. */
bool sim_start(kerato_sim *sim, kerato_error *error);

/* Takes one step, and records all that it passes. */
bool sim_step(kerato_sim *sim, kerato_error *error);

/* Records a row and a frame at the present time, unless there are such already: for a run that is cut short.
 */
bool sim_record_last(kerato_sim *sim, kerato_error *error);

/* The state at the present time. It is the mover's own, or else put in `room`. */
const snapshot *sim_state(const kerato_sim *sim, snapshot *room);

/* The same with polygons that never cross, fine enough to be drawn. */
void sim_polygons(const kerato_sim *sim, snapshot *polygons);

/* Whether sim_save would now give all that decides the rest of the run. */
static inline bool sim_is_savable(const kerato_sim *sim) {
    return sim->mover->savable && sim->t >= sim->mover->now.t && sim->ending == ENDING_NONE;
}

json_t *sim_save(const kerato_sim *sim);

/* Returns why the state cannot be used, or NULL. The records must then be given the track so far again. */
const char *sim_load(kerato_sim *sim, const json_t *state);

/* `state` is the one that was loaded. */
bool sim_resume(kerato_sim *sim, const json_t *state, kerato_error *error);

/* "end_time", "wall_contact" or "vanished"; NULL for ENDING_NONE. */
const char *ending_name(ending how);
