#include "core/steady/shape.h"

#include "core/edge/markers/spacing.h"

/* How much the turning from one marker to the next may change, in units of its square. With the lower value a
 * corner has so many markers that it does not matter where they fall. */
static const double KINK = 3, POLISHED_KINK = 1;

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
        points[k] =
            rotate(sub(cell->edge.points[k], cell->measures.centroid), conjugate(unit(cell->polarization)));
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

/* The spacing that each marker calls for. It follows the curvature as the stepper's does, and also its
 * change, which resolves a corner while that is still blunt. */
static void find_spacings(const steady_shape *shape, const marker_resolution *resolution, double *spacings) {
    const outline *edge = &shape->edge;
    int count = edge->count;
    double tension = regularized(shape->setting.model, resolution).edge_tension;
    double kink = (shape->is_polished ? POLISHED_KINK : KINK) * resolution->turning * resolution->turning;
    g_autofree double *curvatures = g_new0(double, count);
    curve_curvatures(edge, curvatures);
    for (int k = 0; k < count; k++)
        spacings[k] = spacing_for(resolution, curvatures[k], tension);
    limit_by_necks(edge, resolution, spacings);
    for (int k = 0; k < count; k++) {
        double slope = (curvatures[(k + 1) % count] - curvatures[(k + count - 1) % count]) /
                       (2 * norm(edge->normals[k]));
        spacings[k] = pow(pow(spacings[k], -4) + slope * slope / (kink * kink), -0.25);
    }
}

/* sums[k] becomes how many markers there should be from the front to marker k. The stepper lets the spacing
 * grow from its least sample. Here an integral along the edge does that, which does not mind where the
 * samples fall: or else laying out and solving in turn would never settle. */
static void count_markers(const steady_shape *shape, double *sums) {
    marker_resolution resolution = resolution_of(shape->setting.spacing);
    const outline *edge = &shape->edge;
    int count = edge->count;
    double growth = resolution.growth;
    g_autofree double *spacings = g_new0(double, count), *densities = g_new0(double, count),
                      *along = g_new0(double, count + 1);
    find_spacings(shape, &resolution, spacings);
    for (int k = 0; k < count; k++)
        along[k + 1] = along[k] + norm(sub(edge->points[edge->next[k]], edge->points[k]));
    for (int k = 0; k <= count / 2; k++) {
        double sum = 0;
        for (int j = 0; j < count; j++) {
            double apart = fabs(along[j] - along[k]), grown = growth * MIN(apart, along[count] - apart);
            double square = spacings[j] * spacings[j] + grown * grown;
            sum += norm(edge->normals[j]) / (spacings[j] * square * square);
        }
        densities[k] = sqrt(sqrt(M_2_PI * growth * sum));
    }
    sums[0] = 0;
    for (int k = 0; k < count / 2; k++)
        sums[k + 1] = sums[k] + (along[k + 1] - along[k]) * sqrt(densities[k] * densities[k + 1]);
}

double wanted_half(const steady_shape *shape) {
    g_autofree double *sums = g_new0(double, shape->edge.count);
    count_markers(shape, sums);
    return fmax(sums[half_of(shape)], FEWEST_CURVE_POINTS);
}

void lay_out_markers(steady_shape *shape, int half) {
    g_autofree double *sums = g_new0(double, shape->edge.count), *alphas = g_new0(double, half + 1);
    count_markers(shape, sums);
    int old = half_of(shape);
    for (int i = 1, k = 0; i < half; i++) {
        double sum = sums[old] * i / half;
        while (k + 1 < old && sums[k + 1] <= sum)
            k++;
        alphas[i] = k + (sum - sums[k]) / (sums[k + 1] - sums[k]);
    }
    alphas[half] = old;
    place_half(shape->edge.points, shape->edge.count, alphas, half, &shape->edge);
}

void steady_polygon(const steady_shape *shape, outline *polygon) {
    curve_refine(&shape->edge, 0.04, 0.04, polygon);
}
