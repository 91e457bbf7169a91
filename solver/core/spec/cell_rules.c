#include "core/spec/cell_rules.h"

#include "core/spec/initial.h"
#include "core/spec/polygon_rules.h"
#include "core/spec/schema.h"
#include "core/spec/winding.h"

/* Sizes in grid spacings. */
enum { THINNEST = 3, SMALLEST_HOLE = 2, WIDEST = 3000, LONGEST_EDGE = 50000 };

/* Across a cell. The lattice of its noise then takes some megabytes. */
enum { MOST_NOISE_LENGTHS = 200 };

static void check_size(const char *at, const char *field, double size, int spacings, double h,
                       faults *errors) {
    if (size < spacings * h)
        fault_within(
            errors, at, field,
            "is %g, too small for the grid; it must be at least %g, or numerics.spacing at most %.3g", size,
            spacings * h, size / spacings);
}

static void check_annulus(const json_t *cell, const char *at, double h, faults *errors) {
    g_autofree char *name = field_name(at);
    double outer = number_at(cell, "outer_radius"), inner = number_at(cell, "inner_radius");
    double depth = number_at(json_object_get(cell, "notch"), "depth"), least = THINNEST * h * (1 - 1e-9);
    check_size(at, "/inner_radius", inner, SMALLEST_HOLE, h, errors);
    if (inner >= outer)
        fault_within(errors, at, "/inner_radius", "is %g; it must be less than %s.outer_radius, %g", inner,
                     name, outer);
    else if (outer - inner < least)
        fault_within(
            errors, at, "/inner_radius",
            "is %g, which leaves a ring %g thick, thinner than the grid can hold; the ring must be at least %g "
            "thick, or numerics.spacing at most %.3g",
            inner, outer - inner, THINNEST * h, (outer - inner) / THINNEST);
    else if (outer - inner - depth < least)
        fault_within(
            errors, at, "/notch/depth",
            "is %g, which leaves the ring thinner than the grid can hold; it must be at most %g at this spacing",
            depth, outer - inner - THINNEST * h);
}

static void check_cell_polygon(const json_t *cell, const char *at, double h, faults *errors) {
    outline_measures m = check_polygon(cell, at, M_PI * (SMALLEST_HOLE * h) * (SMALLEST_HOLE * h), errors);
    double thickness = 2 * m.area / m.perimeter;
    if (is_sound(errors, at) && thickness < THINNEST * h)
        fault_within(
            errors, at, "/points",
            "make a cell that is %.3g thick on average, thinner than the grid can hold; it must be at least %g thick, "
            "or numerics.spacing at most %.3g",
            thickness, THINNEST * h, thickness / THINNEST);
}

static void check_placement(outline_measures m, const char *at, const problem_spec *problem, faults *errors) {
    g_autofree char *name = problem->group ? field_name(at) : g_strdup("the cell");
    double extent = fmax(box_size(m.bounds).x, box_size(m.bounds).y),
           gap = problem->branched ? problem->spacing / 100 : 2 * problem->spacing;
    double finest = fmax(extent / WIDEST, m.perimeter / LONGEST_EDGE);
    box2 box = problem->substrate.box, b = m.bounds;
    if (problem->spacing < finest && is_sound(errors, "/numerics/spacing"))
        fault_at(
            errors, "/numerics/spacing",
            "is %g, too fine for a cell that spans %g with an edge of length %g; it must be at least %.3g. Is the "
            "cell in model units? One that crawls is about 7 across",
            problem->spacing, extent, m.perimeter, finest);
    if (problem->noise.amplitude > 0 && extent > MOST_NOISE_LENGTHS * problem->noise.length)
        fault_at(errors, "/noise/length",
                 "is %g, too short for a cell that spans %g; it must be at least %.3g", problem->noise.length,
                 extent, extent / MOST_NOISE_LENGTHS);
    if (problem->substrate.boxed && is_sound(errors, "/substrate/box") &&
        fmin(box_depth(box, b.low), box_depth(box, b.high)) < gap)
        fault_at(
            errors, "/substrate/box",
            "has x [%g, %g] and y [%g, %g]; it must hold %s, which spans x [%.4g, %.4g] and y [%.4g, %.4g], "
            "with a gap of %g",
            box.low.x, box.high.x, box.low.y, box.high.y, name, b.low.x, b.high.x, b.low.y, b.high.y, gap);
}

static bool warn_of_area(double area, const char *at, const model_spec *model, faults *warnings) {
    double natural = model->beta / model->gamma, crawling = 2.56 * natural * natural; /* 25 by default */
    bool doubtful = isfinite(crawling) && crawling > 0 && (area < crawling / 2 || area > 3 * crawling);
    if (doubtful)
        fault_at(warnings, at,
                 "has an area of %.3g; with this beta and gamma, cells crawl at an area near %.3g", area,
                 crawling);
    return doubtful;
}

/* A polygon's limit, and on top of it what the finest grid could trace along an edge of this length. */
static double most_start_points(double perimeter) {
    double finest = number_at(job_field("numerics.spacing"), "minimum");
    g_assert(finest > 0);
    return MAX_POLYGON_POINTS + ceil(2 * perimeter / finest);
}

/* These contours were a frame of some run. Unlike a polygon's, they may touch, and may enclose next to
 * nothing. */
static void check_start(const outline *shape, const char *at, const problem_spec *problem, faults *errors) {
    outline_measures m = outline_measure(shape);
    double h = problem->spacing;
    if (shape->count > most_start_points(m.perimeter)) {
        fault_at(errors, "/start/contours",
                 "hold %d points; at most %.0f are allowed on an edge of length %.3g", shape->count,
                 most_start_points(m.perimeter), m.perimeter);
        return;
    }
    /* A longer edge is refused below. */
    miswinding crossed = m.perimeter <= LONGEST_EDGE * h ? find_miswinding(shape, h / 2) : (miswinding){0};
    if (crossed.area > h * h)
        fault_at(
            errors, "/start/contours",
            "cross themselves or each other, around [%.4g, %.4g]; each must be a simple loop, wholly inside or "
            "outside every other",
            crossed.where.x, crossed.where.y);
    else if (!(m.area > 0) || (scheme_of(problem)->has_grid && m.area < 1.5 * h * m.perimeter / 2))
        fault_at(errors, "/start/contours",
                 "enclose an area of %.3g with an edge of length %.3g, too thin for a grid of spacing %g",
                 m.area, m.perimeter, h);
    else
        check_placement(m, at, problem, errors);
}

static void check_shape(const json_t *cell, const char *at, double h, faults *errors) {
    const char *kind = string_at(cell, "shape");
    if (g_str_equal(kind, "annulus")) {
        check_annulus(cell, at, h, errors);
    } else if (g_str_equal(kind, "disc")) {
        check_size(at, "/radius", number_at(cell, "radius"), THINNEST, h, errors);
    } else if (g_str_equal(kind, "ellipse")) {
        check_size(at, "/radii/0", pair_at(cell, "radii").x, THINNEST, h, errors);
        check_size(at, "/radii/1", pair_at(cell, "radii").y, THINNEST, h, errors);
    } else {
        check_cell_polygon(cell, at, h, errors);
    }
}

void check_cell_shape(const json_t *cell, const char *at, const problem_spec *problem, faults *errors) {
    if (is_sound(errors, at))
        check_shape(cell, at, is_sound(errors, "/numerics/spacing") ? problem->spacing : 1e-3, errors);
}

/* Whether start.cells says which contours belong to which cell, where it must. */
static bool check_start_cells(const json_t *start, const problem_spec *problem, faults *errors) {
    const json_t *states = json_object_get(start, "cells");
    size_t given = json_array_size(json_object_get(start, "contours")), claimed = states ? 0 : given;
    for (size_t k = 0; k < json_array_size(states); k++)
        claimed += (size_t)number_at(json_array_get(states, k), "contours");
    if ((states || problem->cell_count > 1) && json_array_size(states) != (size_t)problem->cell_count)
        fault_at(errors, "/start/cells", "has %zu entries; it needs one for each of the %d cells",
                 json_array_size(states), problem->cell_count);
    else if (claimed != given)
        fault_at(errors, "/start/cells", "claim %zu contours, but start.contours has %zu", claimed, given);
    return is_sound(errors, "/start");
}

char *cell_pointer(const problem_spec *problem, int cell) {
    return problem->group ? g_strdup_printf("/cells/%d", cell) : g_strdup("/cell");
}

static void warn_of_gradient(const problem_spec *problem, int outside, faults *warnings) {
    const stiffness_spec *s = &problem->substrate.stiffness;
    g_autofree char *who = problem->cell_count == 1
                               ? g_strdup("the cell starts")
                               : g_strdup_printf("%d of the %d cells %s", outside, problem->cell_count,
                                                 outside == 1 ? "starts" : "start");
    if (outside > 0)
        fault_at(warnings, "/substrate/stiffness",
                 "changes from %g to %g, and %s outside that, where the sheet is uniform", s->position,
                 s->position + s->length, who);
}

void check_cells(const json_t *filled, const problem_spec *problem, faults *errors, faults *warnings) {
    int beside_gradient = 0;
    bool spaced = is_sound(errors, "/numerics/spacing"), warned = false;
    if (problem->branched &&
        !(spaced && is_sound(errors, "/start") && check_start_cells(spec_start(filled), problem, errors)))
        return;
    for (int k = 0; k < problem->cell_count; k++) {
        g_autofree char *at = cell_pointer(problem, k);
        if (!problem->branched)
            check_cell_shape(spec_cell_at(filled, k), at, problem, errors);
        if (!spaced || !is_sound(errors, problem->branched ? "/start" : at))
            continue;
        g_auto(outline) shape = {0};
        spec_cell_outline(filled, k, &shape);
        if (problem->branched) {
            if (shape.count > 0)
                check_start(&shape, at, problem, errors);
            continue;
        }
        outline_measures measures = outline_measure(&shape);
        check_placement(measures, at, problem, errors);
        warned = warned || warn_of_area(measures.area, at, &problem->cells[k].model, warnings);
        beside_gradient += is_beside_gradient(&problem->substrate.stiffness, measures.centroid);
    }
    warn_of_gradient(problem, beside_gradient, warnings);
}
