#include "core/spec/load.h"

#include "core/base/text.h"
#include "core/spec/coefficients.h"
#include "core/spec/initial.h"
#include "core/spec/schema.h"
#include "core/spec/units.h"

static bool says(const json_t *object, const char *key, const char *word) {
    return g_strcmp0(string_at(object, key), word) == 0;
}

/* `owner` is the spec, or one of its cells. */
static model_spec load_model(const problem_spec *problem, const json_t *owner, model_spec model) {
    for (const model_field *field = fields_of(problem); field->name; field++)
        *model_value(&model, field) =
            number_or(json_object_get(owner, field->group), field->name, *model_value(&model, field));
    return model;
}

static noise_spec load_noise(const json_t *n) {
    return (noise_spec){number_at(n, "amplitude"), number_at(n, "length"), number_at(n, "time"),
                        (uint32_t)number_at(n, "seed")};
}

static stiffness_spec load_stiffness(const json_t *s) {
    static const char *const PATTERNS[] = {"step", "gradient", "stripes", "inclusion", NULL};
    vec2 axis = says(s, "axis", "y") ? (vec2){0, 1} : (vec2){1, 0};
    double angle = number_at(s, "angle");
    return (stiffness_spec){.pattern =
                                (stiffness_pattern)(STEP + word_index(string_at(s, "pattern"), PATTERNS)),
                            .axis = says(s, "axis", "y"),
                            .normal = angle != 0 ? rotate(axis, direction(radians(angle))) : axis,
                            .oblique = angle != 0,
                            .ratio = json_is_object(s) ? number_at(s, "ratio") : 1,
                            .position = number_at(s, "position"),
                            .length = number_at(s, "length"),
                            .period = number_at(s, "period"),
                            .width = number_at(s, "width"),
                            .radius = number_at(s, "radius"),
                            .center = pair_at(s, "center")};
}

static sym2 tensor_of(const json_t *three) {
    return (sym2){pair_of(three).x, pair_of(three).y, json_number_value(json_array_get(three, 2))};
}

static substrate_spec load_substrate(const json_t *s) {
    const json_t *box = json_object_get(s, "box");
    vec2 x = pair_at(box, "x"), y = pair_at(box, "y");
    return (substrate_spec){.nu = number_at(s, "nu"),
                            .mu = number_or(s, "mu", 1),
                            .boxed = json_is_object(box),
                            .box = {{x.x, y.x}, {x.y, y.y}},
                            .free = {says(box, "left", "free"), says(box, "right", "free"),
                                     says(box, "bottom", "free"), says(box, "top", "free")},
                            .stiffness = load_stiffness(json_object_get(s, "stiffness")),
                            .prestress = tensor_of(json_object_get(s, "prestress"))};
}

static needle_spec load_needle(const json_t *n) {
    const json_t *path = json_object_get(n, "path");
    needle_spec needle = {.radius = number_at(n, "radius"),
                          .start = number_at(n, "start"),
                          .end = json_is_number(json_object_get(n, "end")) ? number_at(n, "end")
                                                                           : (double)INFINITY,
                          .ramp = number_at(n, "ramp"),
                          .count = (int)json_array_size(path) + 1};
    needle.path = g_new(waypoint, needle.count);
    needle.path[0] = (waypoint){needle.start, pair_at(n, "position"), pair_at(n, "force")};
    for (int k = 1; k < needle.count; k++) {
        const json_t *given = json_array_get(path, (size_t)k - 1);
        waypoint before = needle.path[k - 1];
        needle.path[k] =
            (waypoint){number_at(given, "t"),
                       json_object_get(given, "position") ? pair_at(given, "position") : before.position,
                       json_object_get(given, "force") ? pair_at(given, "force") : before.force};
    }
    return needle;
}

static cell_spec load_cell(const problem_spec *problem, const json_t *filled, int index) {
    const json_t *cell = spec_cell_at(filled, index), *start = spec_start(filled);
    const json_t *states = json_object_get(start, "cells");
    const json_t *state = states ? json_array_get(states, (size_t)index) : start;
    return (cell_spec){.model = load_model(problem, cell, problem->model),
                       .heading = start ? number_at(state, "heading") : number_at(cell, "angle"),
                       .inherited = {.reference_area = number_at(state, "reference_area"),
                                     .polarization = pair_at(state, "polarization"),
                                     .reach = number_at(state, "reach"),
                                     .pinch_off = number_or(state, "pinch_off", NAN),
                                     .centroid = pair_at(state, "centroid")}};
}

static void load_cells(problem_spec *problem, const json_t *filled) {
    const json_t *start = spec_start(filled);
    problem->begin = number_at(start, "t");
    problem->since = fmin(number_or(start, "since", INFINITY), problem->begin);
    problem->branched = start != NULL;
    problem->group = json_is_array(json_object_get(filled, "cells"));
    problem->cell_count = spec_cell_count(filled);
    problem->cells = g_new(cell_spec, problem->cell_count);
    for (int k = 0; k < problem->cell_count; k++)
        problem->cells[k] = load_cell(problem, filled, k);
}

static void load_obstacles(problem_spec *problem, const json_t *obstacles) {
    problem->obstacle_count = (int)json_array_size(obstacles);
    problem->obstacles = g_new0(obstacle_spec, problem->obstacle_count + 1);
    for (int k = 0; k < problem->obstacle_count; k++) {
        const json_t *given = json_array_get(obstacles, (size_t)k);
        problem->obstacles[k].inverse = json_is_true(json_object_get(given, "inverse"));
        obstacle_outline(given, &problem->obstacles[k].edge);
    }
}

/* Passes over a path that names nothing, which protocol_rules.c reports. */
static void load_event(const json_t *event, const problem_spec *problem, GArray *changes) {
    const protocol_change timed = {.t = number_at(event, "t"), .ramp = number_at(event, "ramp")};
    const char *path = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(event, "set"), path, value) {
        protocol_change change = timed;
        change.kind = g_str_equal(path, "substrate.prestress") ? SET_PRESTRESS : SET_COEFFICIENT;
        change.value = json_number_value(value);
        change.stress = tensor_of(value);
        if (change.kind == SET_PRESTRESS || find_coefficient(path, problem, &change, NULL))
            g_array_append_val(changes, change);
    }
    const json_t *cycle = json_object_get(event, "cycle");
    if (cycle) {
        protocol_change change = timed;
        change.kind = SET_CYCLE;
        change.value = number_at(cycle, "period");
        change.stress = tensor_of(json_object_get(cycle, "amplitude"));
        g_array_append_val(changes, change);
    }
}

static void load_protocol(problem_spec *problem, const json_t *protocol) {
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(protocol_change));
    for (size_t k = 0; k < json_array_size(protocol); k++)
        load_event(json_array_get(protocol, k), problem, changes);
    problem->change_count = (int)changes->len;
    problem->changes = g_array_steal(changes, NULL);
}

void choose_scheme(json_t *filled) {
    json_t *numerics = json_object_get(filled, "numerics");
    bool needs_grid = says(numerics, "elasticity", "grid") ||
                      number_at(json_object_get(filled, "model"), "edge_tension") == 0;
    if (says(numerics, "scheme", "auto"))
        json_object_set_new(numerics, "scheme",
                            json_string(SCHEMES[needs_grid ? SCHEME_WENO5 : SCHEME_MARKERS].name));
}

void problem_load(problem_spec *problem, const json_t *spec, faults *errors) {
    g_autoptr(json_t) filled = with_implied(job_schema(), spec);
    const json_t *numerics = json_object_get(filled, "numerics"),
                 *needles = json_object_get(filled, "needles");
    *problem =
        (problem_spec){.version = (int)number_at(filled, "version"),
                       .noise = load_noise(json_object_get(filled, "noise")),
                       .substrate = load_substrate(json_object_get(filled, "substrate")),
                       .needle_count = (int)json_array_size(needles),
                       .spacing = number_at(numerics, "spacing"),
                       .scheme = scheme_named(string_at(numerics, "scheme")),
                       .grid_elasticity = says(numerics, "elasticity", "grid"),
                       .end = number_at(json_object_get(filled, "time"), "end"),
                       .frame_interval = number_at(json_object_get(filled, "output"), "frame_interval")};
    g_autoptr(GArray) unheard = errors ? NULL : faults_new();
    problem->laws = laws_load(filled, problem, errors ? errors : unheard);
    problem->model = load_model(problem, filled, (model_spec){0});
    load_cells(problem, filled);
    load_obstacles(problem, json_object_get(filled, "obstacles"));
    load_protocol(problem, json_object_get(filled, "protocol"));
    problem->units = units_of(filled);

    problem->needles =
        g_new(needle_spec, problem->needle_count + 1); /* never NULL, to which even 0 may not be added */
    for (int k = 0; k < problem->needle_count; k++)
        problem->needles[k] = load_needle(json_array_get(needles, (size_t)k));
}

size_t polygon_points(const json_t *shape) {
    const json_t *holes = json_object_get(shape, "holes");
    size_t count = json_array_size(json_object_get(shape, "points"));
    for (size_t k = 0; k < json_array_size(holes); k++)
        count += json_array_size(json_array_get(holes, k));
    return count;
}
