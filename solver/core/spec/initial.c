#include "core/spec/initial.h"

#include "core/spec/schema.h"

/* Four points to a spacing keep the chords' error far below the grid's. A multiple of four keeps the
 * symmetry. */
static int points_around(double radius, double spacing) {
    return 4 * (int)CLAMP(ceil(2 * M_PI * radius / spacing), 64, 8192);
}

static void add_ellipse(outline *shape, vec2 radii, const json_t *notch, double spacing) {
    int count = points_around(fmax(radii.x, radii.y), spacing);
    double depth = number_at(notch, "depth"), width = number_at(notch, "width"),
           skew = number_at(notch, "skew");
    for (int k = -count / 2; k < count / 2; k++) {
        double theta = 2 * M_PI * k / count; /* from the rear, toward the cell's left */
        double reach = width * (1 + copysign(1, theta) * skew);
        double dent = depth > 0 ? depth * exp(-(theta / reach) * (theta / reach)) : 0;
        outline_add(shape, (vec2){-(radii.x - dent) * cos(theta), (radii.y - dent) * sin(theta)});
    }
    outline_close(shape);
}

/* Leaves out each point that repeats the one before, and a last point that repeats the first. */
static void add_polygon(outline *shape, const json_t *points) {
    size_t count = json_array_size(points);
    vec2 first = pair_of(json_array_get(points, 0));
    while (count > 1 && norm(sub(pair_of(json_array_get(points, count - 1)), first)) == 0)
        count--;
    outline_add(shape, first);
    for (size_t k = 1; k < count; k++) {
        vec2 point = pair_of(json_array_get(points, k));
        if (norm(sub(point, shape->points[shape->count - 1])) > 0)
            outline_add(shape, point);
    }
    outline_close(shape);
}

static vec2 both(double radius) {
    return (vec2){radius, radius};
}

static void add_polygon_with_holes(outline *shape, const json_t *given) {
    const json_t *holes = json_object_get(given, "holes");
    add_polygon(shape, json_object_get(given, "points"));
    for (size_t k = 0; k < json_array_size(holes); k++)
        add_polygon(shape, json_array_get(holes, k));
}

/* Winds the first contour as the outer edge and the others as holes, and then turns and moves them. */
static void put_in_place(outline *shape, const json_t *given) {
    for (int first = 0; first < shape->count; first = contour_end(shape, first))
        if ((contour_area(shape, first) > 0) != (first == 0))
            contour_reverse(shape, first);
    vec2 turn = direction(radians(number_at(given, "angle"))), center = pair_at(given, "center");
    for (int k = 0; k < shape->count; k++)
        shape->points[k] = add(rotate(shape->points[k], turn), center);
}

static bool has_shape(const json_t *given, const char *kind) {
    return g_strcmp0(string_at(given, "shape"), kind) == 0;
}

void initial_outline(const json_t *filled, double spacing, outline *shape) {
    g_autoptr(json_t) cell = with_implied(job_field("cell"), filled);
    outline_reset(shape);
    if (has_shape(cell, "annulus")) {
        add_ellipse(shape, both(number_at(cell, "outer_radius")), json_object_get(cell, "notch"), spacing);
        add_ellipse(shape, both(number_at(cell, "inner_radius")), NULL, spacing);
    } else if (has_shape(cell, "polygon")) {
        add_polygon_with_holes(shape, cell);
    } else {
        add_ellipse(shape, has_shape(cell, "disc") ? both(number_at(cell, "radius")) : pair_at(cell, "radii"),
                    NULL, spacing);
    }
    put_in_place(shape, cell);
}

void obstacle_outline(const json_t *obstacle, outline *shape) {
    outline_reset(shape);
    if (has_shape(obstacle, "disc")) {
        double radius = number_at(obstacle, "radius");
        int count = 4 * (int)fmax(ceil(40 * sqrt(radius)), 16);
        for (int k = 0; k < count; k++)
            outline_add(shape, scale(radius, direction(2 * M_PI * k / count)));
        outline_close(shape);
    } else if (has_shape(obstacle, "rectangle")) {
        vec2 half = scale(0.5, pair_at(obstacle, "size"));
        outline_append(shape, (vec2[]){{-half.x, -half.y}, {half.x, -half.y}, half, {-half.x, half.y}}, 4);
        outline_close(shape);
    } else {
        add_polygon_with_holes(shape, obstacle);
    }
    put_in_place(shape, obstacle);
}

void spec_cell_outline(const json_t *filled, int cell, outline *shape) {
    const json_t *contours = json_object_get(spec_start(filled), "contours");
    const json_t *states = json_object_get(spec_start(filled), "cells");
    if (!contours) {
        initial_outline(spec_cell_at(filled, cell), number_at(json_object_get(filled, "numerics"), "spacing"),
                        shape);
        return;
    }
    size_t first = 0, end = states ? 0 : json_array_size(contours);
    for (size_t k = 0; states && k <= (size_t)cell; k++) {
        first = end;
        end += (size_t)number_at(json_array_get(states, k), "contours");
    }
    outline_reset(shape);
    for (size_t k = first; k < end; k++)
        add_polygon(shape, json_array_get(contours, k));
    outline_orient(shape);
}

void spec_outline(const json_t *filled, outline *shape) {
    g_auto(outline) one = {0};
    outline_reset(shape);
    for (int cell = 0; cell < spec_cell_count(filled); cell++) {
        spec_cell_outline(filled, cell, &one);
        outline_join(&one, shape);
    }
}

json_t *contour_json(const outline *shape, int first, int digits) {
    json_t *points = json_array();
    for (int k = first, end = contour_end(shape, first); k < end; k++)
        json_array_append_new(points, json_pack("[oo]", json_rounded(shape->points[k].x, digits),
                                                json_rounded(shape->points[k].y, digits)));
    return points;
}
