/* A simulation in memory, which a program steps and reads. It touches no file.
 *
 * How the calls to kerato_sim_advance are spaced changes no result: the simulation takes the same steps as
 * kerato_run does. Any number of simulations may run at once, each on one thread at a time. Threads may
 * share one that they only read. Cells count from 0, and all values are in model units. */
#ifndef KERATO_SIM_H
#define KERATO_SIM_H

#include <kerato/run.h>

typedef struct kerato_sim kerato_sim;

/* The simulation at the spec's beginning. It keeps nothing of the spec, which may be freed. */
KERATO_API kerato_sim *kerato_sim_new(const kerato_spec *spec, kerato_error *error);

/* A simulation that goes on exactly as `sim` would, and shares nothing with it. */
KERATO_API kerato_sim *kerato_sim_copy(const kerato_sim *sim, kerato_error *error);

/* NULL is allowed. */
KERATO_API void kerato_sim_free(kerato_sim *sim);

/* Goes on to the time `t`, or to the ending if that comes first; an ending is no failure. After a
 * KERATO_NUMERICAL failure, the simulation can only be freed. */
KERATO_API bool kerato_sim_advance(kerato_sim *sim, double t, kerato_error *error);

/* The most threads that kerato_sim_advance may use; 1 at first. It changes no result. */
KERATO_API bool kerato_sim_set_threads(kerato_sim *sim, int threads, kerato_error *error);

/* Has kerato_sim_advance call `on_progress` before each step, on its own thread. If that returns false, the
 * advance fails with KERATO_STOPPED. The simulation can then be read, and a later advance goes on as if it
 * had never stopped. To stop from another thread or on a signal, have the function look at a flag. It must
 * not change the simulation. NULL ends the calls, and a copy makes none. */
KERATO_API void kerato_sim_on_progress(kerato_sim *sim,
                                       bool (*on_progress)(const kerato_progress *progress, void *context),
                                       void *context);

KERATO_API double kerato_sim_time(const kerato_sim *sim);

/* "end_time", "wall_contact" or "vanished"; NULL while the simulation can go on. Never freed. */
KERATO_API const char *kerato_sim_ending(const kerato_sim *sim);

/* Changes a coefficient or a parameter from the present time on. The path is "model.K" or "parameters.E" for
 * all cells, or "cells.2.model.K" for one. "time.end" moves the end, also of a simulation that has reached
 * it. */
KERATO_API bool kerato_sim_set(kerato_sim *sim, const char *path, double value, kerato_error *error);
KERATO_API bool kerato_sim_get(const kerato_sim *sim, const char *path, double *value, kerato_error *error);

KERATO_API int kerato_sim_cell_count(const kerato_sim *sim);

/* Gives NaN for a cell that does not exist. A cell that has vanished keeps its last centroid. */
KERATO_API void kerato_sim_centroid(const kerato_sim *sim, int cell, double xy[2]);

/* The polarization p, which follows the centroid's velocity. NaN for a cell that does not exist. */
KERATO_API void kerato_sim_polarization(const kerato_sim *sim, int cell, double p[2]);

/* Closed polygons: counter-clockwise around a piece of the cell, and clockwise around a hole. */
typedef struct {
    size_t point_count, contour_count;
    double *xy;     /* x and y of each point in turn; no point is repeated */
    size_t *starts; /* the first point of each contour, and then point_count */
} kerato_outline;

/* One block of memory: release it with free(). */
KERATO_API kerato_outline *kerato_sim_outline(const kerato_sim *sim, int cell, kerato_error *error);

/* The motion of the edge, at points of its own that lie closer where it bends. */
typedef struct {
    kerato_outline outline;
    double *normals; /* x and y of the outward unit normal at each point */
    double *speeds;  /* V, outward */
} kerato_edge;

/* For markers these are the speeds that they move by. A level set's outline is smoothed first, so its speeds
 * are rough at corners. One block of memory: release it with free(). */
KERATO_API kerato_edge *kerato_sim_edge(const kerato_sim *sim, int cell, kerato_error *error);

/* The columns of track.csv, and then NULL. Later releases add names at the end. Never freed. */
KERATO_API const char *const *kerato_measure_names(void);

/* Fills `values` with the first `count` of those measures, at the present time. */
KERATO_API bool kerato_sim_measures(const kerato_sim *sim, int cell, size_t count, double *values,
                                    kerato_error *error);

/* Rows of track.csv, with the columns of kerato_measure_names. */
typedef struct {
    size_t row_count, column_count;
    double *values; /* row by row */
} kerato_track;

/* A simulation remembers only the last half of its track, up to 100 units of time. After this call it forgets
 * nothing, at 10 kB for each cell and unit of time. Call it before the first advance. */
KERATO_API void kerato_sim_keep_track(kerato_sim *sim);

/* The rows that it remembers. One block of memory: release it with free(). */
KERATO_API kerato_track *kerato_sim_track(const kerato_sim *sim, int cell, kerato_error *error);

/* Fields at `count` points, of which `xy` holds x and y. They are those of pictures and of fields.nc.
 *
 * The first call at a time solves the sheet, and later ones at that time use the solution. It is for the
 * polygons of kerato_sim_outline. On a uniform, unbounded sheet the stress is right to 0.1% of the greatest
 * under the cell. What walls and stiffness add comes from finite elements, and is right to about 3% of that.
 */

/* Sxx, Sxy and Syy of each point, with any prestress. */
KERATO_API bool kerato_sim_stress(const kerato_sim *sim, size_t count, const double *xy, double *stress,
                                  kerato_error *error);

/* x and y of each, for the spec's shear modulus, substrate.mu. */
KERATO_API bool kerato_sim_displacement(const kerato_sim *sim, size_t count, const double *xy,
                                        double *displacement, kerato_error *error);

/* x and y of the cells' force on the sheet, for each area. It is 0 outside them, and needs no solution. */
KERATO_API bool kerato_sim_traction(const kerato_sim *sim, size_t count, const double *xy, double *traction,
                                    kerato_error *error);

/* What summary.json would hold for the run so far; "ending" is null until it has one. Release it with free().
 */
KERATO_API char *kerato_sim_summary_json(const kerato_sim *sim, kerato_error *error);

#endif
