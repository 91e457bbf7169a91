/* The user's own laws: a formula in place of the edge's response to stress, and one in place of K. Copies of
 * a problem share them, and no thread changes them. */
#pragma once

#include "core/base/formula.h"
#include "core/spec/faults.h"
#include "core/spec/problem.h"

/* A number in a model_spec. */
typedef struct {
    const char *group, *name; /* as "model" and "K", or "parameters" and "E" */
    size_t offset;
} model_field;

/* The coefficients. Ends with an empty entry. */
extern const model_field MODEL_FIELDS[];

#define NUMBER_COEFFICIENT(name) COEFFICIENT_##name,
enum { EACH_COEFFICIENT(NUMBER_COEFFICIENT) COEFFICIENT_COUNT };

static inline double *model_value(model_spec *model, const model_field *field) {
    return (double *)((char *)model + field->offset);
}

/* The variables of a formula. After those of a whole cell come its coefficients and parameters, and then
 * those of a point of its edge, which only `protrusion` has. */
enum { OF_T, OF_AREA, OF_CX, OF_CY, OF_PX, OF_PY, OF_MU, OF_FIELDS };
enum { AT_Z, AT_Z_ALONG, AT_STRAIN, AT_X, AT_Y, AT_RX, AT_RY, AT_NX, AT_NY, POINT_VARIABLES };

/* A law that gives more has run away. */
#define LARGEST_LAW_VALUE 1e6

struct own_laws {
    formula *protrusion, *traction; /* NULL for the paper's */
    int field_count;
    model_field fields[COEFFICIENT_COUNT + MOST_PARAMETERS + 1]; /* ends with an empty entry */
    substrate_spec substrate;
    double blur; /* of a jump in μ */
};

/* From a filled-in spec, for a problem that has its substrate and spacing. NULL if it has no laws and no
 * parameters. What is faulty is left out, and reported in `errors`. */
own_laws *laws_load(const json_t *filled, const problem_spec *problem, faults *errors);

/* Both allow NULL. */
own_laws *laws_share(own_laws *laws);
void laws_release(own_laws *laws);

/* The coefficients, and then the parameters. Ends with an empty entry. */
static inline const model_field *fields_of(const problem_spec *problem) {
    return problem->laws ? problem->laws->fields : MODEL_FIELDS;
}

static inline bool has_formulas(const problem_spec *problem) {
    return problem->laws && (problem->laws->protrusion || problem->laws->traction);
}

/* The place of one of the AT_ variables among those of `protrusion`. */
static inline int point_variable(const own_laws *laws, int which) {
    return OF_FIELDS + laws->field_count + which;
}

/* Whether a formula names a place or a direction, so that a turned set-up might behave otherwise. */
bool laws_name_directions(const own_laws *laws);

/* Whether a formula uses the field of that index. */
bool laws_use_field(const own_laws *laws, int field);
