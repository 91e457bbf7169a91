#include "core/substrate/free_field.h"

/* A contour integral over fewer pairs of points than this is not worth a second thread. */
enum { PAIRS_FOR_THREADS = 400000 };

/* Up to so many markers, taking each pair once gains more than a second thread would. */
enum { MOST_FOR_ONE_THREAD = 1500 };

/* Cells farther from a group of points than this many of the group's radii are summed on a ring around it,
 * and from there carried to the points by one Taylor series. That errs by less than 1e-4 of their stress. */
static const double RING_DISTANCE = 2.2;
enum { RING = LANES, RING_TERMS = 12, FEWEST_FOR_RING = 4 * RING };

void free_field_clear(free_field *field) {
    g_clear_pointer(&field->series, g_free);
}

void free_field_set(free_field *field, const loading *load, bool with_series) {
    field->load = load;
    free_field_clear(field);
    if (!with_series)
        return;
    field->series = g_new(multipole, load->cell_count);
    FOR_EACH_SHARED(MIN(field->threads, load->cell_count), cell, load->cell_count,
                    field->series[cell] = multipole_of(&load->cells[cell], field->nu));
}

/* Points in the order near, then far. */
typedef struct {
    int near;
    vec2 *points;
    int *origins; /* the index that each had */
} sorted_points;

static void sorted_points_clear(sorted_points *sorted) {
    g_free(sorted->points);
    g_free(sorted->origins);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(sorted_points, sorted_points_clear)

static sorted_points sort_points(const free_field *field, int cell, int count, const vec2 *points) {
    sorted_points sorted = {0, g_new(vec2, count), g_new(int, count)};
    for (int k = 0, far = count; k < count; k++) {
        int place =
            field->series && multipole_reaches(&field->series[cell], points[k]) ? --far : sorted.near++;
        sorted.points[place] = points[k];
        sorted.origins[place] = k;
    }
    return sorted;
}

/* Several cells have a thread each. */
static int threads_for(const free_field *field, int count) {
    const loading *load = field->load;
    return load->cell_count == 1 && (long)count * load->cells->edge->count >= PAIRS_FOR_THREADS
               ? field->threads
               : 1;
}

static void add_cell_stress(const free_field *field, int cell, int count, const vec2 *points, sym2 *stress) {
    const cell_load *load = &field->load->cells[cell];
    g_autofree sym2 *part = g_new0(sym2, count);
    if (points == load->edge->points && count == load->edge->count && load->edge->smooth &&
        count < MOST_FOR_ONE_THREAD) {
        kelvin_own_stress(load, field->nu, part);
        for (int k = 0; k < count; k++)
            stress[k] = sym_add(stress[k], part[k]);
        return;
    }
    g_auto(sorted_points) sorted = sort_points(field, cell, count, points);
    if (sorted.near > 0)
        kelvin_stress(&field->load->cells[cell], field->nu, threads_for(field, count), sorted.near,
                      sorted.points, part);
    if (sorted.near < count)
        multipole_stress(&field->series[cell], count - sorted.near, sorted.points + sorted.near,
                         part + sorted.near);
    for (int k = 0; k < count; k++)
        stress[sorted.origins[k]] = sym_add(stress[sorted.origins[k]], part[k]);
}

/* The potentials of far cells, about the centre of a circle that holds some points. */
typedef struct {
    vec2 center;
    double radius;
    vec2 directions[RING];
    float x[RING], y[RING]; /* of its points, from the centre */
    potential_sums sums;
    bool used;
} ring;

static ring ring_around(int count, const vec2 *points) {
    box2 bounds = empty_box();
    for (int k = 0; k < count; k++)
        bounds = box_with(bounds, points[k]);
    ring r = {.center = box_center(bounds)};
    double square = 1e-12;
    for (int k = 0; k < count; k++)
        square = MAX(square, dot(sub(points[k], r.center), sub(points[k], r.center)));
    r.radius = sqrt(square);
    vec2 step = direction(2 * M_PI / RING);
    for (int k = 0; k < RING; k++) {
        r.directions[k] = k > 0 ? rotate(r.directions[k - 1], step) : (vec2){1, 0};
        r.x[k] = (float)(r.radius * r.directions[k].x);
        r.y[k] = (float)(r.radius * r.directions[k].y);
    }
    return r;
}

static bool ring_serves(const ring *r, const multipole *series) {
    double distance = norm(sub(series->center, r->center));
    return distance > RING_DISTANCE * r->radius + series->radius &&
           distance > r->radius + MULTIPOLE_REACH * series->radius;
}

static void ring_add(ring *r, const multipole *series) {
    multipole_potentials(series, r->center, r->x, r->y, norm(sub(series->center, r->center)) - r->radius,
                         &r->sums);
    r->used = true;
}

/* Φ and the deviator at a block of points `z`, in radii, from the Taylor series of Φ and Ψ. */
KERNEL static void sum_taylor(const vec2f *of_Phi, const vec2f *of_Psi, const float *x, const float *y,
                              potential_sums *restrict result) {
    float Phi[2][LANES] = {0}, slope[2][LANES] = {0}, Psi[2][LANES] = {0};
    for (int n = RING_TERMS - 1; n >= 0; n--) {
        EACH_LANE {
            vec2f z = {x[lane], y[lane]}, before = {Phi[0][lane], Phi[1][lane]};
            vec2f a = rotatef(before, z), b = rotatef((vec2f){slope[0][lane], slope[1][lane]}, z),
                  c = rotatef((vec2f){Psi[0][lane], Psi[1][lane]}, z);
            Phi[0][lane] = a.x + of_Phi[n].x;
            Phi[1][lane] = a.y + of_Phi[n].y;
            slope[0][lane] = b.x + before.x;
            slope[1][lane] = b.y + before.y;
            Psi[0][lane] = c.x + of_Psi[n].x;
            Psi[1][lane] = c.y + of_Psi[n].y;
        }
    }
    EACH_LANE {
        vec2f moved = rotatef((vec2f){slope[0][lane], slope[1][lane]}, (vec2f){x[lane], -y[lane]});
        result->Phi[0][lane] = Phi[0][lane];
        result->Phi[1][lane] = Phi[1][lane];
        result->Psi[0][lane] = Psi[0][lane] + moved.x;
        result->Psi[1][lane] = Psi[1][lane] + moved.y;
    }
}

/* The potentials are analytic inside the ring, so their Fourier series on it is their Taylor series. */
static void add_ring_stress(const ring *r, int count, const vec2 *points, sym2 *stress) {
    vec2f of_Phi[RING_TERMS], of_Psi[RING_TERMS];
    for (int n = 0; n < RING_TERMS; n++) {
        vec2 Phi = {0, 0}, Psi = {0, 0};
        for (int k = 0; k < RING; k++) {
            vec2 wave = conjugate(r->directions[n * k % RING]);
            Phi = add(Phi, rotate((vec2){r->sums.Phi[0][k], r->sums.Phi[1][k]}, wave));
            Psi = add(Psi, rotate((vec2){r->sums.Psi[0][k], r->sums.Psi[1][k]}, wave));
        }
        of_Phi[n] = narrow(scale(1.0 / RING, Phi));
        of_Psi[n] = narrow(scale(1.0 / RING, Psi));
    }
    for (int first = 0; first < count; first += LANES) {
        float x[LANES], y[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            vec2 z = scale(1 / r->radius, sub(points[MIN(first + lane, count - 1)], r->center));
            x[lane] = (float)z.x;
            y[lane] = (float)z.y;
        }
        potential_sums found;
        sum_taylor(of_Phi, of_Psi, x, y, &found);
        for (int lane = 0; lane < MIN(LANES, count - first); lane++)
            stress[first + lane] = sym_add(stress[first + lane], stress_at_lane(&found, lane));
    }
}

/* `groups` may be NULL, for all cells. */
static void add_cells_stress(const free_field *field, const int *groups, int own, int count,
                             const vec2 *points, sym2 *stress) {
    const loading *load = field->load;
    bool with_ring = field->series && load->cell_count > 2 && count >= FEWEST_FOR_RING;
    ring around = with_ring ? ring_around(count, points) : (ring){0};
    for (int cell = 0; cell < load->cell_count; cell++) {
        if (load->cells[cell].edge->count == 0 || (groups && groups[cell] == own))
            continue;
        if (with_ring && ring_serves(&around, &field->series[cell]))
            ring_add(&around, &field->series[cell]);
        else
            add_cell_stress(field, cell, count, points, stress);
    }
    if (around.used)
        add_ring_stress(&around, count, points, stress);
}

void free_stress(const free_field *field, int count, const vec2 *points, sym2 *stress) {
    const loading *load = field->load;
    for (int k = 0; k < count; k++)
        stress[k] = load->needle_count > 0 ? needle_stress(load, field->nu, points[k]) : (sym2){0};
    add_cells_stress(field, NULL, 0, count, points, stress);
}

void foreign_stress(const free_field *field, const int *groups, int own, int count, const vec2 *points,
                    sym2 *stress) {
    memset(stress, 0, (size_t)count * sizeof *stress);
    add_cells_stress(field, groups, own, count, points, stress);
}

void free_cell_displacement(const free_field *field, int count, const vec2 *points, vec2 *u) {
    box2 bounds = empty_box();
    for (int k = 0; k < count; k++) {
        u[k] = (vec2){0, 0};
        bounds = box_with(bounds, points[k]);
    }
    for (int cell = 0; cell < field->load->cell_count; cell++) {
        const multipole *series = field->series ? &field->series[cell] : NULL;
        if (series &&
            !boxes_near(bounds, (box2){series->center, series->center}, MULTIPOLE_REACH * series->radius)) {
            multipole_displacement(series, count, points, u);
            continue;
        }
        g_auto(sorted_points) sorted = sort_points(field, cell, count, points);
        g_autofree vec2 *part = g_new0(vec2, count);
        if (sorted.near > 0)
            kelvin_displacement(&field->load->cells[cell], field->nu, 1, sorted.near, sorted.points, part);
        if (sorted.near < count)
            multipole_displacement(&field->series[cell], count - sorted.near, sorted.points + sorted.near,
                                   part + sorted.near);
        for (int k = 0; k < count; k++)
            u[sorted.origins[k]] = add(u[sorted.origins[k]], part[k]);
    }
}

void free_displacement(const free_field *field, int count, const vec2 *points, vec2 *u) {
    free_cell_displacement(field, count, points, u);
    for (int k = 0; k < count && field->load->needle_count > 0; k++)
        u[k] = add(u[k], needle_displacement(field->load, field->nu, points[k]));
}
