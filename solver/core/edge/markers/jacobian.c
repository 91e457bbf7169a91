/* The stiff part of the markers' equations. For a small change d of the heights and q of the polarization,
 *
 *     δd' = tension (∂ss + κ²) d - a ∂s d + damping δ⁶d - (Λ/A(0)) ∮ d ds + (∂V/∂p)·q
 *     lag · δp' = (1/A) ∮ (x - c) δd' ds - q
 *
 * where a = ∂V/∂θ - U·t is the speed at which a ripple runs past the markers, and θ is the angle of n. The
 * first three terms are a cyclic band for each contour. The rest is a border of three unknowns. Contact adds
 * to the diagonal. */
#include "core/edge/markers/motion.h"

#include "core/base/simd.h"
#include "core/edge/markers/shifts.h"
#include "core/edge/markers/tuning.h"

G_STATIC_ASSERT((int)CYCLIC_REACH == (int)STENCIL_REACH);

KERNEL static void choose_drifts(cell_motion *m, const double *speeds, int first, int count, int reach) {
    fit_shifts(m->axes + first, speeds + first, count, reach, m->rates.velocity, m->drifts + first);
    double noise = DRIFT_NOISE * norm(m->rates.velocity);
    for (int i = first; i < first + count; i++) {
        double square = dot(sub(m->drifts[i], m->rates.velocity), sub(m->drifts[i], m->rates.velocity));
        m->drifts[i] = lerp(m->rates.velocity, m->drifts[i], square / (square + noise * noise + 1e-30));
    }
}

/* Marker i at the step's start. */
static edge_point point_at(const cell_motion *m, int i) {
    return (edge_point){m->start->edge.points[i], m->axes[i], m->stress[i], m->curvatures[i]};
}

KERNEL static void find_papers_ripple_speeds(const cell_motion *m, edge_law law, double *restrict speeds) {
    for (int i = 0, count = m->count; i < count; i++) {
        edge_point at = point_at(m, i);
        speeds[i] = flow_by_angle(&law, &at, m->drifts[i]) + papers_protrusion_by_angle(&law, &at);
    }
}

static void find_ripple_speeds(const cell_motion *m, const edge_law *law, double *speeds) {
    if (!law->own)
        find_papers_ripple_speeds(m, *law, speeds);
    for (int i = 0; i < m->count && law->own; i++) {
        edge_point at = point_at(m, i);
        speeds[i] = speed_by_angle(law, &at, m->drifts[i]);
    }
}

/* The exact derivative of the differences, for one contour. `axes` has those of its other end on either side.
 */
KERNEL static void fill_band(const cell_motion *m, int first, int count, double tension,
                             const double *ripple_speeds, const vec2 *second, const vec2 *axes,
                             double *restrict damping, cyclic_row *restrict rows) {
    for (int i = first; i < first + count; i++) {
        vec2 n = m->axes[i], t = {-n.y, n.x};
        double per_length = 1 / m->sweeps[0][i], diffusion = tension * per_length * per_length;
        damping[i] = fabs(ripple_speeds[i]) * per_length * (1 / UPWIND_DIVISOR);
        vec2 by_first = add(scale(-(ripple_speeds[i] + diffusion * dot(t, second[i])) * per_length, n),
                            scale(2 * tension * m->curvatures[i] * per_length, t));
        for (int k = 0; k < STENCIL; k++) {
            vec2 other = axes[i - first + k];
            rows[i].entries[k] =
                FIRST_DIFFERENCE[k] * dot(by_first, other) +
                (diffusion * SECOND_DIFFERENCE[k] + damping[i] * SIXTH_DIFFERENCE[k]) * dot(n, other);
        }
    }
}

/* (1/A) ∮ (x - c) values ds, and ∮ values ds. */
KERNEL static vec2 centroid_shift(const cell_motion *m, const double *values, double *integral) {
    double sums[3][WIDE_LANES] = {0};
    int whole = m->count - m->count % WIDE_LANES;
    for (int first = 0; first < whole; first += WIDE_LANES) {
        EACH_WIDE_LANE {
            for (int k = 0; k < 3; k++)
                sums[k][lane] += m->sweeps[k][first + lane] * values[first + lane];
        }
    }
    double totals[] = {wide_sum(sums[0]), wide_sum(sums[1]), wide_sum(sums[2])};
    for (int i = whole; i < m->count; i++)
        for (int k = 0; k < 3; k++)
            totals[k] += m->sweeps[k][i] * values[i];
    *integral = totals[0];
    return (vec2){totals[1], totals[2]};
}

/* Every second marker, which is enough for a Jacobian. Each marker gets the two that lie around it. */
static void thin_out(const outline *edge, outline *thinned, int (*around)[2]) {
    g_autofree vec2 *points = g_new(vec2, edge->count), *normals = g_new0(vec2, edge->count);
    int count = 0;
    for (int first = 0, end = 0, own_first = 0; first < edge->count; first = end, own_first = count) {
        end = contour_end(edge, first);
        for (int i = first; i < end; i++) {
            if ((i - first) % 2 == 0)
                points[count++] = edge->points[i];
            around[i][0] = count - 1;
            around[i][1] = (i - first) % 2 == 0 ? count - 1 : i + 1 < end ? count : own_first;
            for (int side = 0; side < 2; side++)
                normals[around[i][side]] = add(normals[around[i][side]], scale(0.5, edge->normals[i]));
        }
    }
    *thinned = (outline){count, count, g_steal_pointer(&points), .smooth = true,
                         .normals = g_steal_pointer(&normals)};
}

/* Flow and stress are both linear in M. What walls and neighbours add is left out. */
static void differentiate_polarization(cell_motion *m, const edge_law *law, const sheet *substrate) {
    const cell_state *cell = m->start;
    g_autofree sym2 *stress = g_new(sym2, m->count);
    g_autofree int(*around)[2] = g_malloc0_n((size_t)m->count, sizeof *around);
    g_auto(outline) thinned = {0};
    thin_out(&cell->edge, &thinned, around);
    double coefficient = traction_coefficient(cell);
    vec2 gains[2];
    for (int axis = 0; axis < 2; axis++) {
        sym2 change = sym_scale(2 * cell->model.e, outer(cell->polarization, (vec2){axis == 0, axis == 1}));
        cell_load load = {&thinned, law->centroid, sym_scale(coefficient, change)};
        kelvin_own_stress(&load, substrate->substrate.nu, stress);
        for (int i = 0; i < m->count; i++) {
            edge_point at = point_at(m, i);
            m->by_polarization[axis][i] = speed_change(
                law, &at, change, sym_scale(0.5, sym_add(stress[around[i][0]], stress[around[i][1]])));
        }
        double unused = 0;
        gains[axis] = centroid_shift(m, m->by_polarization[axis], &unused);
    }
    double mean = (gains[0].x + gains[1].y) / 2, half = (gains[0].x - gains[1].y) / 2;
    m->gain = mean + sqrt(fmax(half * half + gains[0].y * gains[1].x, 0));
    m->growth_rate = fmax(m->gain - 1, 0) / m->lag;
}

/* An obstacle stands still. Another cell is taken to drift along, and to yield as this one does. */
static void add_contacts(cell_motion *m) {
    for (int i = 0; i < m->count; i++) {
        const gap *g = &m->gaps[i];
        bool still = g->body >= m->first_obstacle;
        m->local[i].entries[STENCIL_REACH] +=
            (still ? 1 : MUTUAL_YIELDING) * m->rates.yielding[i] * fmin(dot(m->axes[i], g->away), 0);
        if (still)
            m->by_time[i] += m->rates.yielding[i] * dot(m->drifts[i], g->away);
    }
}

/* Chooses the drifts that explain `speeds`, and finds the parts of the Jacobian that depend on them. */
static void follow_speeds(cell_motion *m, const double *speeds, const edge_law *law, int drift_reach) {
    const outline *edge = &m->start->edge;
    g_autofree vec2 *second = g_new(vec2, m->count);
    curve_even_difference(edge, SECOND_DIFFERENCE, second);
    g_autofree vec2 *axes = g_new(vec2, m->count + 2 * STENCIL_REACH);
    for (int first = 0; first < m->count; first = contour_end(edge, first))
        choose_drifts(m, speeds, first, contour_end(edge, first) - first, drift_reach);
    find_ripple_speeds(m, law, m->room);
    for (int first = 0, count = 0; first < m->count; first += count) {
        count = contour_end(edge, first) - first;
        memcpy(axes, m->axes + first + count - STENCIL_REACH, sizeof(vec2[STENCIL_REACH]));
        memcpy(axes + STENCIL_REACH, m->axes + first, (size_t)count * sizeof *axes);
        memcpy(axes + STENCIL_REACH + count, m->axes + first, sizeof(vec2[STENCIL_REACH]));
        fill_band(m, first, count, speed_diffusion(law), m->room, second, axes, m->damping, m->local);
    }
    double area_drift = 0;
    for (int i = 0; i < m->count; i++)
        area_drift -= m->area_stiffness * dot(m->drifts[i], edge->normals[i]);
    for (int i = 0; i < m->count; i++)
        m->by_time[i] = area_drift;
    if (m->gaps)
        add_contacts(m);
    motion_rates(m, m->start, m->first_rates);
}

void motion_linearize(cell_motion *m, const sheet *substrate, const marker_resolution *resolution,
                      double dt) {
    g_auto(edge_law) law = open_law(m->start, regularized(m->start->model, resolution));
    m->lag = law.model.polarization_lag;
    m->area_stiffness = law.area_stiffness;
    m->gain = m->growth_rate = 0;
    for (int i = 0; i < m->count; i++)
        m->by_polarization[0][i] = m->by_polarization[1][i] = 0;
    if (law.model.e > 0 && dt > EXPLICIT_LAGS * m->lag)
        differentiate_polarization(m, &law, substrate);
    int drift_reach =
        (int)lround((dt < SETTLING_STEP ? DRIFT_TURN_IN_SHORT_STEPS : DRIFT_TURN) / resolution->turning);
    follow_speeds(m, m->rates.speeds, &law, drift_reach);
    if (dt < SETTLING_STEP)
        return;

    /* At a horn V holds a part that dies away at once. The drifts must follow what is left of it. */
    dt = fmin(dt, 1 / fmax(m->growth_rate, 1e-9));
    double *lasting = memcpy(m->change, m->first_rates, (size_t)m->unknowns * sizeof *lasting);
    motion_factor(m, 2 / dt);
    motion_solve(m, lasting);
    for (int i = 0; i < m->count; i++)
        lasting[i] = m->shift * lasting[i] + dot(m->drifts[i], m->axes[i]);
    follow_speeds(m, lasting, &law, drift_reach);
}

static void solve_bands(const cell_motion *m, double *values) {
    for (int first = 0, end = 0; first < m->count; first = end) {
        end = contour_end(&m->start->edge, first);
        cyclic_solve(m->factors + first, end - first, values + first, m->room);
    }
}

static void invert_corner(double a[BORDER][BORDER], double inverse[BORDER][BORDER]) {
    for (int i = 0; i < BORDER; i++)
        for (int j = 0; j < BORDER; j++)
            inverse[j][i] = a[(i + 1) % 3][(j + 1) % 3] * a[(i + 2) % 3][(j + 2) % 3] -
                            a[(i + 1) % 3][(j + 2) % 3] * a[(i + 2) % 3][(j + 1) % 3];
    double determinant = a[0][0] * inverse[0][0] + a[0][1] * inverse[1][0] + a[0][2] * inverse[2][0];
    for (int i = 0; i < BORDER; i++)
        for (int j = 0; j < BORDER; j++)
            inverse[i][j] /= determinant;
}

/* The border's unknowns are the change of the area term, and q. */
void motion_factor(cell_motion *m, double shift) {
    m->shift = shift;
    for (int j = 0; j < BORDER; j++)
        for (int i = 0; i < m->count; i++)
            m->border[j][i] = j == 0 ? 1 : m->by_polarization[j - 1][i];
    for (int first = 0, end = 0; first < m->count; first = end) {
        end = contour_end(&m->start->edge, first);
        cyclic_factor(m->local + first, end - first, shift, m->factors + first);
        cyclic_solve_three(m->factors + first, end - first,
                           (double *[]){m->border[0] + first, m->border[1] + first, m->border[2] + first},
                           m->room);
    }
    double corner[BORDER][BORDER];
    for (int j = 0; j < BORDER; j++) {
        double area = 0;
        vec2 moved = centroid_shift(m, m->border[j], &area);
        corner[0][j] = (j == 0) + m->area_stiffness * area;
        corner[1][j] = (j == 1) * (shift * m->lag + 1) - shift * moved.x;
        corner[2][j] = (j == 2) * (shift * m->lag + 1) - shift * moved.y;
    }
    invert_corner(corner, m->corner);
}

/* δd' is shift · d less the given side, which spares the polarization's rows a product with the band. */
void motion_solve(const cell_motion *m, double *values) {
    double area = 0, *q = values + m->count;
    vec2 given = centroid_shift(m, values, &area);
    solve_bands(m, values);
    vec2 moved = centroid_shift(m, values, &area);
    const double sides[BORDER] = {-m->area_stiffness * area, m->lag * q[0] + m->shift * moved.x - given.x,
                                  m->lag * q[1] + m->shift * moved.y - given.y};
    double found[BORDER];
    for (int j = 0; j < BORDER; j++)
        found[j] = m->corner[j][0] * sides[0] + m->corner[j][1] * sides[1] + m->corner[j][2] * sides[2];
    for (int i = 0; i < m->count; i++)
        values[i] += found[0] * m->border[0][i] + found[1] * m->border[1][i] + found[2] * m->border[2][i];
    q[0] = found[1];
    q[1] = found[2];
}
