#include "core/steady/equations.h"

#include "core/edge/markers/rates.h"
#include "core/edge/markers/shifts.h"
#include "core/edge/markers/tuning.h"
#include "core/spec/resolution.h"
#include "core/substrate/kelvin.h"

/* The step of a height, as a share of the gap between markers; and that of any other unknown. */
static const double HEIGHT_STEP = 1e-4, ONE_SIDED_HEIGHT_STEP = 1e-6, OTHER_STEP = 1e-6;

void ride(const steady_shape *shape, const double *heights, vec2 *moves) {
    const outline *edge = &shape->edge;
    g_autofree vec2 *axes = g_new0(vec2, edge->count);
    vec2 moment = {0, 0};
    double area = 0;
    for (int i = 0; i < edge->count; i++) {
        double length = norm(edge->normals[i]);
        axes[i] = scale(1 / length, edge->normals[i]);
        moment = add(moment, scale(heights[i] * length, edge->points[i]));
        area += dot(edge->points[i], edge->normals[i]) / 2;
    }
    int reach = (int)lround(DRIFT_TURN / resolution_of(shape->setting.spacing).turning);
    fit_shifts(axes, heights, edge->count, reach, scale(1 / area, moment), moves);
    for (int i = 0; i < edge->count; i++)
        moves[i] = add(moves[i], scale(heights[i] - dot(moves[i], axes[i]), axes[i]));
}

static void shift_markers(const steady_shape *from, const vec2 *moves, double share, steady_shape *to) {
    for (int i = 0; i < from->edge.count; i++)
        to->edge.points[i] = add(from->edge.points[i], scale(share, moves[i]));
}

bool move_shape(const steady_shape *from, const steady_field *field, const double *change, double share,
                steady_shape *to) {
    int count = from->edge.count;
    g_autofree double *heights = g_new0(double, count);
    g_autofree vec2 *moves = g_new0(vec2, count);
    for (int i = 0; i < count; i++)
        heights[i] = change[MIN(i, count - i)];
    ride(from, heights, moves);
    steady_shape_copy(from, to);
    shift_markers(from, moves, share, to);
    restore_symmetry(&to->edge);
    const double *others = change + half_of(from) + 1;
    to->polarization += share * others[POLARIZATION_CHANGE];
    to->speed += share * others[SPEED_CHANGE];
    *value_in(&to->setting, field) += share * others[VALUE_CHANGE];
    for (int i = 0; i < count; i++)
        if (!(dot(to->edge.normals[i], from->edge.normals[i]) > 0))
            return false;
    return true;
}

/* Fills F at each marker, and returns dc/dt - p. An even shape needs the stress on one half alone. */
static vec2 find_advances(const steady_shape *shape, vec2 polarization, symmetry kind, double *advances) {
    const steady_setting *s = &shape->setting;
    const problem_spec *problem = &s->spec->problem;
    marker_resolution resolution = resolution_of(problem->spacing);
    own_laws laws = problem->laws ? *problem->laws : (own_laws){0};
    laws.substrate.nu = s->nu;
    laws.substrate.mu = s->mu;
    cell_state cell = {shape->edge, outline_measure(&shape->edge),       polarization, s->size,
                       s->model,    .laws = problem->laws ? &laws : NULL};
    int count = cell.edge.count, found = kind == EVEN ? count / 2 + 1 : count;
    g_autofree sym2 *stress = g_new(sym2, count);
    g_autofree double *curvatures = g_new(double, count);
    g_autofree vec2 *zigzags = g_new(vec2, count);
    kelvin_edge_stress(&(cell_load){&cell.edge, cell.measures.centroid, contractility_of(&cell)}, s->nu,
                       found, stress);
    for (int i = 0; i < count; i++)
        stress[i] = i < found ? sym_add(stress[i], problem->substrate.prestress)
                              : (sym2){stress[count - i].xx, -stress[count - i].xy, stress[count - i].yy};
    g_auto(edge_law) law = open_law(&cell, regularized(s->model, &resolution));
    edge_rates rates = {.speeds = advances, .curvatures = curvatures};
    find_rates(&law, &cell, stress, NULL, &rates);
    curve_even_difference(&cell.edge, SIXTH_DIFFERENCE, zigzags);
    vec2 frame = {shape->speed, 0};
    for (int i = 0; i < found; i++) {
        double per_length = 1 / norm(cell.edge.normals[i]);
        edge_point at = {cell.edge.points[i], scale(per_length, cell.edge.normals[i]), stress[i],
                         curvatures[i]};
        double damping = fabs(speed_by_angle(&law, &at, frame)) * per_length / UPWIND_DIVISOR;
        advances[i] += dot(sub(scale(damping, zigzags[i]), frame), at.n);
    }
    return sub(rates.velocity, polarization);
}

void find_traits(const steady_shape *shape, const steady_field *field, double traits[TRAITS]) {
    vec2 moments = {0, 0};
    for (int i = 0; i < shape->edge.count; i++) {
        vec2 x = shape->edge.points[i], normal = shape->edge.normals[i];
        moments = add(moments, (vec2){x.x * x.x * x.x * normal.x, x.y * x.y * x.y * normal.y});
    }
    traits[VALUE_TRAIT] = field_value(&shape->setting, field);
    traits[SPEED_TRAIT] = shape->speed;
    traits[LENGTH_TRAIT] = log(moments.x);
    traits[WIDTH_TRAIT] = log(moments.y);
}

void find_results(const steady_shape *shape, const steady_field *field, double *results) {
    int half = half_of(shape);
    g_autofree double *advances = g_new0(double, shape->edge.count);
    double *others = results + half + 1, moment = 0;
    others[LAG_RESULT] = find_advances(shape, (vec2){shape->polarization, 0}, EVEN, advances).x;
    memcpy(results, advances, (size_t)(half + 1) * sizeof *results);
    for (int i = 0; i < shape->edge.count; i++)
        moment += shape->edge.points[i].x * shape->edge.points[i].x * shape->edge.normals[i].x / 2;
    others[CENTROID_RESULT] = moment / shape->setting.size;
    find_traits(shape, field, others + FIRST_TRAIT);
}

static double *number_of(steady_shape *shape, const steady_field *field, int unknown) {
    if (unknown == VALUE_CHANGE)
        return value_in(&shape->setting, field);
    return unknown == SPEED_CHANGE ? &shape->speed : &shape->polarization;
}

/* How the markers move when marker j and its image rise by 1, or for an odd change by 1 and -1. */
static void ride_on_one(const steady_shape *shape, int j, symmetry kind, vec2 *moves) {
    g_autofree double *heights = g_new0(double, shape->edge.count);
    heights[(shape->edge.count - j) % shape->edge.count] = kind == EVEN ? 1 : -1;
    heights[j] = 1;
    ride(shape, heights, moves);
}

double *even_derivatives(const steady_shape *shape, const steady_field *field, differencing how) {
    int half = half_of(shape), rows = count_results(shape);
    double *matrix = g_new0(double, rows *count_unknowns(shape));
    double height_step = how == CENTRAL ? HEIGHT_STEP : ONE_SIDED_HEIGHT_STEP;
    g_autofree double *behind = g_new0(double, rows);
    g_autofree vec2 *moves = g_new0(vec2, shape->edge.count);
    g_auto(steady_shape) moved = {0};
    find_results(shape, field, behind);
    for (int j = 0; j < count_unknowns(shape); j++) {
        steady_shape_copy(shape, &moved);
        double *column = matrix + (ptrdiff_t)j * rows;
        double *number = j > half ? number_of(&moved, field, j - half - 1) : NULL,
               middle = number ? *number : 0;
        double step =
            number ? OTHER_STEP * (fabs(middle) + 0.01) : height_step * norm(shape->edge.normals[j]);
        if (!number)
            ride_on_one(shape, j, EVEN, moves);
        for (int sign = how == CENTRAL ? -1 : 1; sign <= 1; sign += 2) {
            if (number) {
                *number = middle + sign * step;
            } else {
                shift_markers(shape, moves, sign * step, &moved);
                restore_symmetry(&moved.edge);
            }
            find_results(&moved, field, sign < 0 ? behind : column);
        }
        for (int i = 0; i < rows; i++)
            column[i] = (column[i] - behind[i]) / (how == CENTRAL ? 2 * step : step);
    }
    return matrix;
}

/* The opposite step gives the mirror image, so one evaluation serves for both. */
double *odd_derivatives(const steady_shape *shape) {
    int half = half_of(shape), count = shape->edge.count;
    double *matrix = g_new0(double, half *half);
    g_autofree double *advances = g_new0(double, count);
    g_autofree vec2 *moves = g_new0(vec2, count);
    g_auto(steady_shape) moved = {0};
    for (int j = 1; j <= half; j++) {
        double *column = matrix + (ptrdiff_t)(j - 1) * half;
        double step = j < half ? HEIGHT_STEP * norm(shape->edge.normals[j]) : OTHER_STEP;
        steady_shape_copy(shape, &moved);
        if (j < half) {
            ride_on_one(shape, j, ODD, moves);
            shift_markers(shape, moves, step, &moved);
            curve_update(&moved.edge);
        }
        column[half - 1] =
            find_advances(&moved, (vec2){shape->polarization, j < half ? 0 : step}, ODD, advances).y / step;
        for (int i = 1; i < half; i++)
            column[i - 1] = (advances[i] - advances[count - i]) / (2 * step);
    }
    return matrix;
}
