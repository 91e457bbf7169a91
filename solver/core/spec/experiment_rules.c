#include "core/spec/experiment_rules.h"

#include "core/spec/barriers.h"
#include "core/spec/cell_rules.h"
#include "core/spec/coefficients.h"
#include "core/spec/initial.h"
#include "core/spec/polygon_rules.h"
#include "core/spec/schema.h"

enum { MOST_POINTS_IN_ALL = 100000 };
/* The least gap at the start, as a share of contact_range. There the edge already yields at 81 β. */
static const double LEAST_GAP = 0.1;

bool check_total_points(const json_t *merged, faults *errors) {
    static const char *const LISTS[] = {"/cells", "/obstacles"};
    const json_t *scatter = json_object_get(merged, "scatter");
    double scattered = number_or(scatter, "count", number_at(job_field("scatter.count"), "default"));
    size_t count =
        json_is_object(scatter) ? (size_t)CLAMP(scattered, 0, 1000) * polygon_points(spec_cell(merged)) : 0;
    for (size_t list = 0; list < G_N_ELEMENTS(LISTS); list++) {
        const json_t *shapes = json_object_get(merged, LISTS[list] + 1);
        for (size_t k = 0; k < json_array_size(shapes); k++)
            count += polygon_points(json_array_get(shapes, k));
        if (count > MOST_POINTS_IN_ALL) {
            fault_at(errors, LISTS[list],
                     "bring the spec's polygons to %zu points; at most %d are allowed in all", count,
                     MOST_POINTS_IN_ALL);
            return false;
        }
    }
    return true;
}

void check_obstacles(const json_t *filled, faults *errors) {
    const json_t *obstacles = json_object_get(filled, "obstacles");
    for (size_t k = 0; k < json_array_size(obstacles); k++) {
        const json_t *obstacle = json_array_get(obstacles, k);
        g_autofree char *at = g_strdup_printf("/obstacles/%zu", k);
        if (is_sound(errors, at) && g_str_equal(string_at(obstacle, "shape"), "polygon"))
            check_polygon(obstacle, at, 1e-4, errors);
    }
}

/* Each cell is held against the obstacles, and against the cells before it. */
static void check_overlaps(const json_t *filled, const problem_spec *problem, faults *errors) {
    g_auto(barriers) walls = barriers_of(problem),
                     cells = {problem->cell_count, g_new0(barrier, problem->cell_count)};
    for (int k = 0; k < problem->cell_count; k++) {
        barrier *cell = &cells.all[k];
        spec_cell_outline(filled, k, &cell->edge);
        cell->bounds = outline_measure(&cell->edge).bounds;
        double reach = problem->branched ? 1e-3 : LEAST_GAP * problem->cells[k].model.contact_range;
        g_autofree char *at = cell_pointer(problem, k);
        for (int other = 0; other < k; other++)
            if (barrier_touches(&cells.all[other], &cell->edge, cell->bounds, reach))
                fault_at(
                    errors, at,
                    "overlaps or touches cells[%d]; they must start at least %g apart. Give it another center",
                    other, reach);
        for (const barrier *wall = walls.all; wall < walls.all + walls.count; wall++) {
            if (!barrier_touches(wall, &cell->edge, cell->bounds, reach))
                continue;
            if (wall->inverse)
                fault_at(
                    errors, at,
                    "does not lie within the lanes and islands; it must start inside them, at least %g from their edge",
                    reach);
            else
                fault_at(errors, at, "overlaps or touches obstacles[%d]; they must start at least %g apart",
                         wall->obstacle, reach);
        }
    }
}

static void check_new_value(const char *path, const json_t *value, const char *at,
                            const problem_spec *problem, faults *errors) {
    protocol_change change = {0};
    kerato_error cause;
    bool stretches = g_str_equal(path, "substrate.prestress");
    if (!stretches && !find_coefficient(path, problem, &change, &cause)) {
        fault_at(errors, at, "cannot be set: %s", cause.message);
        return;
    }
    const json_t *schema = stretches ? job_field(path) : schema_of_field(&fields_of(problem)[change.field]);
    json_decref(schema_fill_at(schema, value, at, errors));
}

static void check_event(const json_t *protocol, size_t index, const problem_spec *problem, faults *errors,
                        faults *warnings) {
    const json_t *event = json_array_get(protocol, index);
    g_autofree char *at = g_strdup_printf("/protocol/%zu", index);
    double t = number_at(event, "t"),
           before = index > 0 ? number_at(json_array_get(protocol, index - 1), "t") : 0;
    if (!is_sound(errors, at))
        return;
    if (t < before)
        fault_within(errors, at, "/t", "is %g; it must not be earlier than %g, the change before", t, before);
    if (t >= problem->end)
        fault_within(warnings, at, "/t", "is %g, but the run ends at %g: this change never acts", t,
                     problem->end);
    json_t *values = json_object_get(event, "set"), *value = NULL;
    if (json_object_size(values) == 0 && !json_object_get(event, "cycle"))
        fault_at(warnings, at, "changes nothing; give it a set, such as {\"model.K\": 1.5}, or a cycle");
    const char *path = NULL;
    json_object_foreach (values, path, value) {
        g_autoptr(GString) pointer = g_string_append(g_string_new(at), "/set");
        pointer_append(pointer, path);
        check_new_value(path, value, pointer->str, problem, errors);
    }
}

static void check_scheme(const problem_spec *problem, faults *errors) {
    const scheme_traits *scheme = scheme_of(problem);
    const struct {
        bool lacking;
        const char *pointer, *lack;
    } NEEDS[] = {
        {problem->group && !scheme->has_several_cells, "/cells", "holds only one cell"},
        {problem->obstacle_count > 0 && !scheme->has_contact, "/obstacles", "knows no contact"},
        {has_formulas(problem) && !scheme->has_own_laws, "/laws", "has the paper's law built in"},
        {problem->noise.amplitude > 0 && !scheme->has_own_laws, "/noise", "has the paper's law built in"},
        {problem->substrate.mu != 1 && !scheme->has_own_laws, "/substrate/mu",
         "has the paper's law built in, for which it changes no motion"},
        {problem->change_count > 0 && !scheme->has_protocol, "/protocol",
         "keeps its coefficients; a branch can change them"}};
    for (size_t k = 0; k < G_N_ELEMENTS(NEEDS); k++)
        if (NEEDS[k].lacking)
            fault_at(
                errors, NEEDS[k].pointer,
                "cannot be used with the scheme %s, a level set that %s. Use markers, which need an edge_tension above 0 and no grid",
                scheme->name, NEEDS[k].lack);
    if (scheme->has_grid && problem->grid_elasticity && problem->substrate.stiffness.oblique)
        fault_at(
            errors, "/substrate/stiffness/angle",
            "cannot be used with numerics.elasticity \"grid\", whose layers lie along its axes; use \"contour\"");
}

static void check_gel(const json_t *units, faults *errors, faults *warnings) {
    static const char *const NEEDED[] = {"micrometres", "traction_pa"};
    if (json_object_get(units, "young_kpa") || json_object_get(units, "thickness_um"))
        fault_at(errors, "/units/gel",
                 "and the film's young_kpa and thickness_um both give the displacement; leave those two out");
    for (size_t k = 0; k < G_N_ELEMENTS(NEEDED); k++)
        if (!json_object_get(units, NEEDED[k]))
            fault_within(warnings, "/units/", NEEDED[k], "is missing, so the gel is not shown");
}

/* A film is displaced alike through its depth only if it is thin beside the cell. */
static void check_film(const json_t *filled, const json_t *units, faults *warnings) {
    const double THICKEST = 0.5; /* of the cell's radius */
    g_auto(outline) shape = {0};
    spec_cell_outline(filled, 0, &shape);
    double radius = number_at(units, "micrometres") * sqrt(outline_measure(&shape).area / M_PI);
    if (radius > 0 && number_at(units, "thickness_um") > THICKEST * radius)
        fault_at(
            warnings, "/units/thickness_um",
            "is %g, which is no thin film under a cell with a radius of %.3g µm. For a gel on glass, give units.gel in its place",
            number_at(units, "thickness_um"), radius);
}

static void check_units(const json_t *filled, faults *errors, faults *warnings) {
    static const char *const FOR_DISPLACEMENT[] = {"micrometres", "traction_pa", "young_kpa", "thickness_um"};
    const json_t *units = json_object_get(filled, "units");
    if (json_is_object(json_object_get(units, "gel")))
        check_gel(units, errors, warnings);
    if (json_object_get(units, "thickness_um") && errors->len == 0)
        check_film(filled, units, warnings);
    if (json_object_get(units, "seconds") && json_object_get(units, "minutes"))
        fault_at(errors, "/units/minutes", "and units.seconds both give the unit of time; leave one out");
    if (!json_object_get(units, "young_kpa") && !json_object_get(units, "thickness_um"))
        return;
    for (size_t k = 0; k < G_N_ELEMENTS(FOR_DISPLACEMENT); k++)
        if (!json_object_get(units, FOR_DISPLACEMENT[k]))
            fault_within(warnings, "/units/", FOR_DISPLACEMENT[k],
                         "is missing, so displacement and energy stay relative");
}

void check_experiment(const json_t *filled, const problem_spec *problem, faults *errors, faults *warnings) {
    const json_t *protocol = json_object_get(filled, "protocol");
    if (has_contacts(problem) && errors->len == 0)
        check_overlaps(filled, problem, errors);
    for (size_t k = 0; k < json_array_size(protocol); k++)
        check_event(protocol, k, problem, errors, warnings);
    check_scheme(problem, errors);
    check_units(filled, errors, warnings);
}
