#include "core/edge/law_probes.h"

#include "core/edge/law.h"

/* The cell that is tried has the size of the usual one. */
static const double AREA = 24, RADIUS = 2.8;

typedef struct {
    double t;
    vec2 centroid, polarization;
    edge_point at;
} trial;

/* The protrusion, and the traction coefficient. */
static vec2 outcome_of(const problem_spec *problem, trial given) {
    cell_state cell = {.measures = {.area = AREA, .centroid = given.centroid},
                       .polarization = given.polarization,
                       .reference_area = AREA,
                       .model = model_at(problem, 0, (step_time){problem->begin, problem->begin}),
                       .t = given.t,
                       .laws = problem->laws};
    outline_add(&cell.edge, add(given.centroid, (vec2){RADIUS, 0}));
    outline_add(&cell.edge, add(given.centroid, (vec2){-RADIUS, RADIUS}));
    outline_add(&cell.edge, add(given.centroid, (vec2){-RADIUS, -RADIUS}));
    outline_close(&cell.edge);
    g_auto(edge_law) law = open_law(&cell, cell.model);
    vec2 found = {protrusion(&law, &given.at), traction_coefficient(&cell)};
    outline_clear(&cell.edge);
    return found;
}

json_t *response_curve(const problem_spec *problem) {
    enum { STEPS = 80 };
    const double REACH = 4; /* about the greatest stress on the usual cell's edge */
    json_t *stresses = json_array(), *values = json_array();
    for (int k = 0; k <= STEPS; k++) {
        double z = REACH * (2 * k - STEPS) / STEPS;
        trial front = {.t = problem->begin, .at = {{RADIUS, 0}, {1, 0}, {z, 0, 0}, 0}};
        json_array_append_new(stresses, json_rounded(z, 6));
        json_array_append_new(values, json_rounded(outcome_of(problem, front).x, 6));
    }
    return json_pack("{so so}", "z", stresses, "protrusion", values);
}

static vec2 random_vector(GRand *random, double size) {
    double length = g_rand_double_range(random, 0, size);
    return scale(length, direction(g_rand_double_range(random, 0, 2 * M_PI)));
}

static trial shifted(trial t, vec2 by) {
    t.centroid = add(t.centroid, by);
    t.at.x = add(t.at.x, by);
    return t;
}

static trial turned(trial t, vec2 by) {
    t.polarization = rotate(t.polarization, by);
    t.at = (edge_point){rotate(t.at.x, by), rotate(t.at.n, by), sym_rotate(t.at.stress, by), 0};
    return t;
}

static trial mirrored(trial t) {
    t.polarization = conjugate(t.polarization);
    t.at = (edge_point){
        conjugate(t.at.x), conjugate(t.at.n), {t.at.stress.xx, -t.at.stress.xy, t.at.stress.yy}, 0};
    return t;
}

static bool differ(vec2 a, vec2 b) {
    return fabs(a.x - b.x) > 1e-9 * (1 + fabs(a.x)) || fabs(a.y - b.y) > 1e-9 * (1 + fabs(a.y));
}

const char *favoured_by_laws(const problem_spec *problem) {
    enum { TRIALS = 200 };
    static const char *const NAMES[] = {"a time", "a place", "a direction", "one hand"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    size_t first = G_N_ELEMENTS(NAMES);
    for (int k = 0; k < TRIALS && has_formulas(problem); k++) {
        vec2 stress = random_vector(random, 4);
        trial usual = {problem->begin, {0, 0}, random_vector(random, 1), {.x = {0, 0}}};
        usual.at.x = random_vector(random, 2 * RADIUS);
        usual.at.n = unit(random_vector(random, 1));
        usual.at.stress = (sym2){stress.x, g_rand_double_range(random, -2, 2), stress.y};
        double far = pow(10, g_rand_double_range(random, 0, 4));
        trial later = usual;
        later.t += far;
        vec2 shift = random_vector(random, far), turn = unit(random_vector(random, 1));
        const trial others[] = {later, shifted(usual, shift), turned(usual, turn), mirrored(usual)};
        for (size_t kind = 0; kind < first; kind++)
            if (differ(outcome_of(problem, usual), outcome_of(problem, others[kind])))
                first = kind;
    }
    return first < G_N_ELEMENTS(NAMES) ? NAMES[first] : NULL;
}
