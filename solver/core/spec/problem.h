/* What is to be simulated, as plain values. Names and meanings are those of job.schema.json. */
#pragma once

#include "core/geometry/outline.h"
#include "core/spec/schemes.h"

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* track.csv has a row at each multiple of 1 / ROWS_PER_TIME. */
enum { ROWS_PER_TIME = 50 };

/* Times closer than this are one moment. */
#define SAME_TIME 1e-7

/* The members of the spec's `model`. */
#define EACH_COEFFICIENT(X)                                                                                  \
    X(beta) X(gamma) X(K) X(e) X(Lambda) X(sigma0) X(edge_tension) X(polarization_lag) X(contact_range)

enum { MOST_PARAMETERS = 16 };

#define DECLARE_COEFFICIENT(name) double name;
typedef struct {
    EACH_COEFFICIENT(DECLARE_COEFFICIENT)
    double parameters[MOST_PARAMETERS]; /* the user's own, in the order of the spec's */
} model_spec;

/* The user's formulas and the names of their parameters: see laws.h. */
typedef struct own_laws own_laws;

typedef struct {
    double amplitude; /* 0 for none */
    double length, time;
    uint32_t seed;
} noise_spec;

typedef enum { UNIFORM, STEP, GRADIENT, STRIPES, INCLUSION } stiffness_pattern;

typedef struct {
    stiffness_pattern pattern;
    int axis; /* 0 for x, 1 for y */
    double ratio, position, length, period, width, radius;
    vec2 center;
    vec2 normal;  /* the unit vector along which the stiffness changes */
    bool oblique; /* `normal` is not the axis itself */
} stiffness_spec;

/* Whether a point lies before a gradient begins, or after it ends. */
static inline bool is_beside_gradient(const stiffness_spec *s, vec2 x) {
    double past = dot(x, s->normal) - s->position;
    return s->pattern == GRADIENT && s->ratio != 1 && (past < 0 || past > s->length);
}

enum { LEFT, RIGHT, BOTTOM, TOP, SIDES };

typedef struct {
    double nu;
    bool boxed;
    box2 box;
    bool free[SIDES];
    stiffness_spec stiffness;
    sym2 prestress; /* before the protocol changes it */
    double mu;      /* multiplies the whole pattern of stiffness; 0 counts as 1 */
} substrate_spec;

typedef struct {
    double t;
    vec2 position, force;
} waypoint;

typedef struct {
    double radius, start, end, ramp; /* `end` is infinite for a needle that stays */
    int count;
    waypoint *path; /* begins with the state at `start` */
} needle_spec;

typedef struct {
    outline edge;
    bool inverse; /* a lane or an island */
} obstacle_spec;

typedef enum { SET_COEFFICIENT, SET_PRESTRESS, SET_CYCLE } change_kind;
enum { ALL_CELLS = -1 };

/* One value of the protocol. */
typedef struct {
    change_kind kind;
    double t, ramp;
    int cell;     /* of a coefficient; or ALL_CELLS */
    int field;    /* of a coefficient, in fields_of(problem) */
    double value; /* of a coefficient; or the period of a cycle, which is 0 for its end */
    sym2 stress;  /* the prestress, or the amplitude of a cycle */
} protocol_change;

/* What one model unit stands for; 0 where it is not given. */
typedef struct {
    double micrometres, seconds;
    bool in_minutes; /* times are shown in minutes */
    double pascals;  /* of traction */
    double modulus;  /* the sheet's shear modulus times its thickness, in Pa·µm */
    struct {
        double modulus; /* its shear modulus times the micrometres in a model length, in Pa·µm; 0 without a
                           gel */
        double thickness; /* in model units */
        double nu;
    } gel;
} units_spec;

/* What a branch takes over from its parent, besides the outline. */
typedef struct {
    double reference_area; /* 0 for the area of the first outline */
    vec2 polarization;
    double reach, pinch_off; /* see `history` */
    vec2 centroid;           /* of a cell that has vanished */
} inheritance;

typedef struct {
    model_spec model;
    double heading; /* at the beginning, in degrees */
    inheritance inherited;
} cell_spec;

typedef struct {
    model_spec model; /* the spec's own, which a cell may override */
    int version, cell_count, needle_count, obstacle_count, change_count;
    cell_spec *cells;

    own_laws *laws; /* NULL without formulas and parameters */
    noise_spec noise;
    substrate_spec substrate;
    needle_spec *needles;
    obstacle_spec *obstacles;
    protocol_change *changes; /* in order of time */
    double spacing;
    scheme_kind scheme;
    bool grid_elasticity;
    double begin, end, frame_interval; /* `begin` is 0 except in a branch */
    double since;                      /* `begin`, except in an extension: when the extended run began */

    units_spec units;
    bool branched;
    bool group; /* the spec has `cells`, if only one: its tables and summary then go by cell */
} problem_spec;

/* The copy shares only the laws with the original, and those never change. */
problem_spec problem_copy(const problem_spec *problem);
void problem_clear(problem_spec *problem);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(problem_spec, problem_clear)

static inline const scheme_traits *scheme_of(const problem_spec *problem) {
    return &SCHEMES[problem->scheme];
}

static inline double sheet_modulus(const substrate_spec *s) {
    return s->mu > 0 ? s->mu : 1;
}

static inline bool reaches_wall(const substrate_spec *s, box2 bounds) {
    return s->boxed && fmin(box_depth(s->box, bounds.low), box_depth(s->box, bounds.high)) <= 0;
}

/* Whether a box has no rigid side, so that nothing can take up a net force. */
static inline bool is_floating(const substrate_spec *s) {
    return s->boxed && s->free[LEFT] && s->free[RIGHT] && s->free[BOTTOM] && s->free[TOP];
}

static inline bool needle_acts(const needle_spec *needle, double t) {
    return t >= needle->start && t < needle->end;
}

/* The needle's position and force at `t`, as if it acted then. */
waypoint needle_state(const needle_spec *needle, double t);

/* The first time after `t` at which a needle starts or ends; infinite if there is none. */
double next_needle_switch(const problem_spec *problem, double t);

/* Whether an edge can meet another cell or an obstacle. */
static inline bool has_contacts(const problem_spec *problem) {
    return problem->cell_count > 1 || problem->obstacle_count > 0;
}

/* The first time after `t` at which something that acts on the cells jumps or changes course. */
double next_break(const problem_spec *problem, double t);
