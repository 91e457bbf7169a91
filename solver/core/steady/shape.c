#include "core/steady/shape.h"

#include "core/edge/markers/spacing.h"

void steady_shape_copy(const steady_shape *from, steady_shape *to) {
    outline own = to->edge;
    outline_copy(&from->edge, &own);
    *to = *from;
    to->edge = own;
}

void restore_symmetry(outline *edge) {
    edge->points[0].y = edge->points[edge->count / 2].y = 0;
    for (int i = 1; i < edge->count / 2; i++)
        edge->points[edge->count - i] = conjugate(edge->points[i]);
    curve_update(edge);
}

/* The markers are at these α of the contour `points`, from the front to the back. */
static void place_half(const vec2 *points, int count, const double *alphas, int half, outline *edge) {
    g_auto(outline) placed = {0};
    for (int i = 0; i < 2 * half; i++)
        outline_add(&placed, curve_point(points, count, alphas[MIN(i, half)]));
    outline_close(&placed);
    restore_symmetry(&placed);
    outline_swap(edge, &placed);
}

/* The α after marker k at which the curve crosses the axis. */
static double crossing_after(const vec2 *points, int count, int k) {
    double low = k, high = k + 1;
    for (int halving = 0; halving < 40; halving++) {
        double middle = (low + high) / 2;
        *((curve_point(points, count, middle).y > 0) == (points[k].y > 0) ? &low : &high) = middle;
    }
    return low;
}

bool mirror_cell(const cell_state *cell, steady_shape *shape) {
    int count = cell->edge.count, crossings = 0;
    if (count == 0 || contour_end(&cell->edge, 0) != count || !(norm(cell->polarization) > 0))
        return false;
    g_autofree vec2 *points = g_new(vec2, count);
    for (int k = 0; k < count; k++)
        points[k] = rotate(sub(cell->edge.points[k], cell->measures.centroid), conjugate(unit(cell->polarization)));
    double front = 0, back = 0;
    for (int k = 0; k < count; k++)
        if ((points[k].y > 0) != (points[(k + 1) % count].y > 0)) {
            *(points[k].y > 0 ? &back : &front) = crossing_after(points, count, k);
            crossings++;
        }
    if (crossings != 2)
        return false;
    back += back < front ? count : 0;
    int half = MAX((int)lround(back - front), FEWEST_CURVE_POINTS);
    g_autofree double *alphas = g_new0(double, half + 1);
    for (int i = 0; i <= half; i++)
        alphas[i] = front + (back - front) * i / half;
    place_half(points, count, alphas, half, &shape->edge);
    shape->speed = shape->polarization = norm(cell->polarization);
    return true;
}

/* Fills `weights` for all markers, and `sums` from the front to the back. */
static void weigh(const steady_shape *shape, double *weights, double *sums) {
    marker_resolution resolution = resolution_of(shape->setting.spacing);
    weigh_markers(&shape->edge, &resolution, regularized(shape->setting.model, &resolution).edge_tension, NULL,
                  weights);
    sums[0] = 0;
    for (int k = 0; k < half_of(shape); k++)
        sums[k + 1] = sums[k] + (weights[k] + weights[k + 1]) / 2;
}

double wanted_half(const steady_shape *shape) {
    g_autofree double *weights = g_new0(double, shape->edge.count), *sums = g_new0(double, shape->edge.count);
    weigh(shape, weights, sums);
    return fmax(sums[half_of(shape)], FEWEST_CURVE_POINTS);
}

void lay_out_markers(steady_shape *shape, int half) {
    g_autofree double *weights = g_new0(double, shape->edge.count), *sums = g_new0(double, shape->edge.count),
                      *alphas = g_new0(double, half + 1);
    weigh(shape, weights, sums);
    int old = half_of(shape);
    for (int i = 1, k = 0; i < half; i++)
        alphas[i] = invert_sum(weights, sums, old + 1, sums[old] * i / half, &k);
    alphas[half] = old;
    place_half(shape->edge.points, shape->edge.count, alphas, half, &shape->edge);
}

void steady_polygon(const steady_shape *shape, outline *polygon) {
    curve_refine(&shape->edge, 0.04, 0.04, polygon);
}
