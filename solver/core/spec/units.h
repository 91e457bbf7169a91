/* Model values as pictures and exports show them: in real units, where the spec gives those. */
#pragma once

#include "core/base/json.h"
#include "core/spec/problem.h"

/* From a filled-in spec. */
units_spec units_of(const json_t *filled);

typedef enum {
    PLAIN,
    LENGTH,
    TIME,
    SPEED,
    AREA,
    FREQUENCY,
    TURNING,
    TRACTION,     /* b, a force on an area */
    FORCE,        /* also the track's `traction`, which is ∫ |b| dA */
    SHEET_STRESS, /* S, a force on a length */
    DIPOLE,
    DISPLACEMENT, /* without the sheet's stiffness it is labelled as relative */
    ENERGY,
    GEL_DISPLACEMENT,
    GEL_ENERGY,
    DIMENSION_KINDS
} dimension;

/* As the dashboard calls them. */
extern const char *const DIMENSION_NAMES[DIMENSION_KINDS];

typedef struct {
    double factor;      /* from the model's unit */
    const char *symbol; /* "µm/s"; empty for the model's unit */
    const char *ascii;  /* "um/s"; "1" for the model's unit */
    char label[160];    /* "speed (µm/s)" */
} quantity;

quantity quantity_with(const units_spec *units, const char *name, dimension kind);

/* Whether pictures and exported fields show what a gel would do, in place of the sheet. */
static inline bool has_gel(const problem_spec *problem) {
    return problem->units.gel.modulus > 0 && problem->units.pascals > 0;
}

static inline quantity quantity_of(const problem_spec *problem, const char *name, dimension kind) {
    return quantity_with(&problem->units, name, kind);
}
