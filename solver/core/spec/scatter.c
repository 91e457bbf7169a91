/* Each cell takes the first of many random places at which the circle around it is clear of all else by the
 * contact range. GLib promises the same random numbers for a seed in every version. */
#include "core/spec/scatter.h"

#include "core/spec/barriers.h"
#include "core/spec/cell_rules.h"
#include "core/spec/initial.h"
#include "core/spec/schema.h"

enum { TRIES = 2000, RIM_POINTS = 32 };
/* The share of the default square that the circles cover. */
static const double COVERAGE = 0.3;

typedef struct {
    const problem_spec *problem;
    barriers fixed;  /* the obstacles, and the cells that the spec lists */
    GArray *centres; /* of vec2: those placed so far */
    vec2 middle;     /* of the circle around the cell, before the cell is turned or moved */
    double radius;
    box2 region;
} scattering;

static void measure_template(scattering *s, const json_t *cell) {
    g_autoptr(json_t) unmoved = json_copy((json_t *)cell);
    json_object_del(unmoved, "center");
    json_object_del(unmoved, "angle");
    g_auto(outline) shape = {0};
    initial_outline(unmoved, s->problem->spacing, &shape);
    s->middle = g_str_equal(string_at(cell, "shape"), "polygon") ? box_center(outline_measure(&shape).bounds)
                                                                 : (vec2){0, 0};
    for (int k = 0; k < shape.count; k++)
        s->radius = fmax(s->radius, norm(sub(shape.points[k], s->middle)));
}

static void add_listed_cells(scattering *s, const json_t *cells) {
    s->fixed.all = g_renew(barrier, s->fixed.all, (size_t)s->fixed.count + json_array_size(cells) + 1);
    for (size_t k = 0; k < json_array_size(cells); k++) {
        barrier *b = &s->fixed.all[s->fixed.count++];
        *b = (barrier){0};
        initial_outline(json_array_get(cells, k), s->problem->spacing, &b->edge);
        b->bounds = outline_measure(&b->edge).bounds;
    }
}

static box2 region_of(const scattering *s, const json_t *scatter) {
    double padded = s->radius + s->problem->model.contact_range / 2;
    double half = padded * sqrt(number_at(scatter, "count") * M_PI / COVERAGE) / 2;
    box2 region =
        s->problem->substrate.boxed ? s->problem->substrate.box : (box2){{-half, -half}, {half, half}};
    for (int k = 0; k < s->fixed.count; k++)
        region = s->fixed.all[k].inverse ? s->fixed.all[k].bounds : region;
    vec2 x = json_object_get(scatter, "x") ? pair_at(scatter, "x") : (vec2){region.low.x, region.high.x};
    vec2 y = json_object_get(scatter, "y") ? pair_at(scatter, "y") : (vec2){region.low.y, region.high.y};
    return (box2){{x.x, y.x}, {x.y, y.y}};
}

static bool is_clear(const scattering *s, vec2 centre) {
    double range = s->problem->model.contact_range;
    if (s->problem->substrate.boxed &&
        box_depth(s->problem->substrate.box, centre) < s->radius + fmax(range, 2 * s->problem->spacing))
        return false;
    for (guint k = 0; k < s->centres->len; k++)
        if (norm(sub(centre, g_array_index(s->centres, vec2, k))) < 2 * s->radius + range)
            return false;
    g_auto(outline) circle = {0};
    double outer = s->radius / cos(M_PI / RIM_POINTS);
    for (int k = 0; k < RIM_POINTS; k++)
        outline_add(&circle, add(centre, scale(outer, direction(2 * M_PI * k / RIM_POINTS))));
    outline_close(&circle);
    for (int k = 0; k < s->fixed.count; k++)
        if (barrier_touches(&s->fixed.all[k], &circle, box_grown((box2){centre, centre}, outer), range))
            return false;
    return true;
}

static double to_places(double value, double unit) {
    return round(value * unit) / unit;
}

/* NULL if there is no room for it. */
static json_t *place_cell(scattering *s, const json_t *cell, const json_t *scatter, GRand *random) {
    for (int try = 0; try < TRIES; try++) {
        double across = g_rand_double(random), up = g_rand_double(random), turn = g_rand_double(random);
        vec2 size = box_size(s->region), centre = add(s->region.low, (vec2){across * size.x, up * size.y});
        if (!is_clear(s, centre))
            continue;
        g_array_append_val(s->centres, centre);
        double angle = number_or(scatter, "angle", to_places(360 * turn - 180, 10));
        vec2 shift = sub(centre, rotate(s->middle, direction(radians(angle))));
        json_t *placed = copy_objects(cell);
        json_object_set_new(placed, "center",
                            json_pack("[ff]", to_places(shift.x, 1000), to_places(shift.y, 1000)));
        json_object_set_new(placed, "angle", json_real(angle));
        return placed;
    }
    return NULL;
}

static void place_cells(scattering *s, const json_t *filled, json_t *cells, faults *errors) {
    const json_t *scatter = json_object_get(filled, "scatter");
    int count = (int)number_at(scatter, "count"), most = (int)number_at(job_field("cells"), "maxItems");
    if (count + (int)json_array_size(cells) > most) {
        fault_at(errors, "/scatter/count", "is %d, and cells lists %zu; at most %d are allowed in all", count,
                 json_array_size(cells), most);
        return;
    }
    GRand *random = g_rand_new_with_seed((guint32)number_at(scatter, "seed"));
    for (int placed = 0; placed < count; placed++) {
        json_t *cell = place_cell(s, spec_cell(filled), scatter, random);
        if (!cell) {
            fault_at(
                errors, "/scatter/count",
                "is %d, but only %d found room in x [%.4g, %.4g] and y [%.4g, %.4g], where each needs a circle of radius %.3g. Widen the region, or list the places in cells",
                count, placed, s->region.low.x, s->region.high.x, s->region.low.y, s->region.high.y,
                s->radius);
            break;
        }
        json_array_append_new(cells, cell);
    }
    g_rand_free(random);
}

/* Gives `cells` its place in the schema's order, before `scatter`. That becomes null, or the preset's would
 * act again when the spec is run. */
static void put_cells(json_t *filled, json_t *cells) {
    g_autoptr(json_t) before = json_copy(filled);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_clear(filled);
    json_object_foreach (before, key, value) {
        if (g_str_equal(key, "scatter"))
            json_object_update_new(filled, json_pack("{sO sn}", "cells", cells, "scatter"));
        else
            json_object_set(filled, key, value);
    }
}

void scatter_cells(json_t *filled, faults *errors) {
    const json_t *scatter = json_object_get(filled, "scatter"), *listed = json_object_get(filled, "cells");
    if (!json_is_object(scatter) || errors->len > 0)
        return;
    g_auto(problem_spec) problem = {0};
    problem_load(&problem, filled, NULL);
    check_cell_shape(spec_cell(filled), "/cell", &problem, errors);
    if (errors->len > 0)
        return;
    g_autoptr(GArray) centres = g_array_new(FALSE, FALSE, sizeof(vec2));
    g_autoptr(json_t) cells = json_is_array(listed) ? json_copy((json_t *)listed) : json_array();
    scattering s = {.problem = &problem, .fixed = barriers_of(&problem), .centres = centres};
    measure_template(&s, spec_cell(filled));
    s.region = region_of(&s, scatter);
    add_listed_cells(&s, listed);
    place_cells(&s, filled, cells, errors);
    barriers_clear(&s.fixed);
    if (errors->len == 0)
        put_cells(filled, cells);
}
