/* div S + b = 0 on the whole plane, by Kelvin's solution. A point force F at y gives, with d = y - x,
 *
 *     S(x) = [ (1-2ν)(F⊗d + d⊗F - (F·d) I) + 2 (F·d) d⊗d/|d|² ] / (4π(1-ν)|d|²)
 *     u(x) = [ -(3-4ν) ln|d| F + (F·d) d/|d|² ] / (8π(1-ν))
 *
 * The cell's b is linear in y, so the integral along each ray from x is elementary. What remains runs over
 * the edge, with weight (d·m) ds for the outward normal m. Both integrands are bounded, and vanish at y = x.
 */
#include "core/substrate/kelvin.h"

#include "core/substrate/sources.h"

/* Where the edge passes through a node, two of its points all but coincide, and the direction from one to the
 * other is round-off. Below this squared distance a source fades out. */
#define COINCIDENT 1e-9f

/* With f = b((x + y)/2), the bracket splits into sums that do not involve ν. Its trace is 2 f·d. */
KERNEL static void stress_block(const source *sources, int count, const float *x, const float *y,
                                sym2f half_contractility, float sums[restrict 5][LANES]) {
    float pull[LANES] = {0}, even[LANES] = {0}, odd[LANES] = {0}, radial_even[LANES] = {0},
          radial_odd[LANES] = {0};
    for (const source *s = sources; s < sources + count; s++) {
        EACH_LANE {
            vec2f d = {s->position.x - x[lane], s->position.y - y[lane]};
            vec2f own = applyf(half_contractility, (vec2f){x[lane], y[lane]});
            vec2f f = {s->half_traction.x - own.x, s->half_traction.y - own.y};
            float inverse = 1 / maxf(dotf(d, d), COINCIDENT), weight = dotf(d, s->normal) * inverse;
            float along = dotf(f, d) * weight, radial = along * inverse;
            pull[lane] += along;
            even[lane] += (f.x * d.x - f.y * d.y) * weight;
            odd[lane] += (f.x * d.y + f.y * d.x) * weight;
            radial_even[lane] += (d.x * d.x - d.y * d.y) * radial;
            radial_odd[lane] += d.x * d.y * radial;
        }
    }
    memcpy(sums[0], pull, sizeof pull);
    memcpy(sums[1], even, sizeof even);
    memcpy(sums[2], odd, sizeof odd);
    memcpy(sums[3], radial_even, sizeof radial_even);
    memcpy(sums[4], radial_odd, sizeof radial_odd);
}

static void load_block(const vec2 *points, int lanes, vec2 origin, float x[LANES], float y[LANES]) {
    for (int lane = 0; lane < LANES; lane++) {
        vec2 point = sub(points[MIN(lane, lanes - 1)], origin);
        x[lane] = (float)point.x;
        y[lane] = (float)point.y;
    }
}

static void store_stress(float sums[5][LANES], double nu, int lanes, sym2 *stress) {
    for (int lane = 0; lane < MIN(lanes, LANES); lane++) {
        double mean = sums[0][lane], half_difference = (1 - 2 * nu) * sums[1][lane] + sums[3][lane];
        double shear = (1 - 2 * nu) * sums[2][lane] + 2.0 * sums[4][lane];
        stress[lane] = sym_scale(1 / (4 * M_PI * (1 - nu)),
                                 (sym2){mean + half_difference, shear, mean - half_difference});
    }
}

/* The mean of b ln|d| along a ray brings in the weights 1/2, 1/3, 1/4 and 1/9. */
KERNEL static void displacement_block(const source *sources, int count, const float *x, const float *y,
                                      sym2f contractility, float kappa, float sums[restrict 2][LANES]) {
    float ux[LANES] = {0}, uy[LANES] = {0};
    for (const source *s = sources; s < sources + count; s++) {
        EACH_LANE {
            vec2f d = {s->position.x - x[lane], s->position.y - y[lane]};
            vec2f here = applyf(contractility, (vec2f){-x[lane], -y[lane]}),
                  change = applyf(contractility, (vec2f){-d.x, -d.y});
            vec2f f = {here.x / 2 + change.x * (1.0f / 3), here.y / 2 + change.y * (1.0f / 3)};
            float square = maxf(dotf(d, d), 1e-20f), weight = dotf(d, s->normal);
            float log_distance = lane_log(square) / 2, radial = dotf(f, d) / square;
            ux[lane] +=
                weight * (radial * d.x - kappa * (log_distance * f.x - here.x / 4 - change.x * (1.0f / 9)));
            uy[lane] +=
                weight * (radial * d.y - kappa * (log_distance * f.y - here.y / 4 - change.y * (1.0f / 9)));
        }
    }
    memcpy(sums[0], ux, sizeof ux);
    memcpy(sums[1], uy, sizeof uy);
}

static void store_block(float sums[2][LANES], double nu, int lanes, vec2 *u) {
    for (int lane = 0; lane < MIN(lanes, LANES); lane++)
        u[lane] = scale(1 / (8 * M_PI * (1 - nu)), (vec2){sums[0][lane], sums[1][lane]});
}

/* An integral at many targets: the stress, or else the displacement. */
typedef struct {
    const cell_load *cell;
    double nu;
    int count;
    const vec2 *points;
    sym2 *stress;
    vec2 *u;
} integral;

KERNEL static void integrate_part(const integral *in, const source_list *list, long part, long parts) {
    g_autofree source *room = list->run_count > 0 ? g_new(source, list->count) : NULL;
    long blocks = (in->count + LANES - 1) / LANES;
    for (long block = blocks * part / parts; block < blocks * (part + 1) / parts; block++) {
        float x[LANES], y[LANES], sums[5][LANES];
        int first = (int)block * LANES, used = 0;
        load_block(in->points + first, in->count - first, in->cell->centroid, x, y);
        const source *sources = sources_for(list, x, y, room, &used);
        if (in->stress) {
            stress_block(sources, used, x, y, sym_narrow(sym_scale(0.5, in->cell->contractility)), sums);
            store_stress(sums, in->nu, in->count - first, in->stress + first);
        } else {
            displacement_block(sources, used, x, y, sym_narrow(in->cell->contractility),
                               (float)(3 - 4 * in->nu), sums);
            store_block(sums, in->nu, in->count - first, in->u + first);
        }
    }
}

static void integrate(const integral *in, int threads) {
    g_auto(source_list) list = sources_of(in->cell, threads);
    FOR_EACH_SHARED(threads, part, threads, integrate_part(in, &list, part, threads));
}

void kelvin_stress(const cell_load *cell, double nu, int threads, int count, const vec2 *points,
                   sym2 *stress) {
    integrate(&(integral){cell, nu, count, points, .stress = stress}, threads);
}

void kelvin_displacement(const cell_load *cell, double nu, int threads, int count, const vec2 *points,
                         vec2 *u) {
    integrate(&(integral){cell, nu, count, points, .u = u}, threads);
}

/* The points at which the energy is summed, and for how many each stands. On a smooth contour with many
 * points, every second is enough. */
static int choose_points(const outline *edge, int *chosen, double *weights) {
    enum { FEWEST_TO_THIN = 120, STRIDE = 2 };
    int count = 0;
    for (int first = 0, end = 0; first < edge->count; first = end) {
        end = contour_end(edge, first);
        int stride = edge->smooth && end - first >= FEWEST_TO_THIN ? STRIDE : 1, own_first = count;
        for (int k = first; k < end; k += stride) {
            chosen[count] = k;
            weights[count++] = stride;
        }
        double excess = chosen[count - 1] + stride - end; /* the last gap is shorter */
        weights[own_first] -= excess / 2;
        weights[count - 1] -= excess / 2;
    }
    return count;
}

/* Enlarging the cell about its centroid by a factor s multiplies the energy by s⁶, and adds b·u at the edge.
 */
double kelvin_energy(const cell_load *cell, double nu, int threads) {
    const outline *edge = cell->edge;
    g_autofree int *chosen = g_new0(int, edge->count);
    g_autofree double *weights = g_new0(double, edge->count);
    int count = choose_points(edge, chosen, weights);
    g_autofree vec2 *points = g_new0(vec2, count), *u = g_new0(vec2, count);
    for (int k = 0; k < count; k++)
        points[k] = edge->points[chosen[k]];
    kelvin_displacement(cell, nu, threads, count, points, u);
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += weights[k] * dot(cell_traction(cell, points[k]), u[k]) *
               dot(sub(points[k], cell->centroid), outline_normal(edge, chosen[k]));
    return sum / 6;
}

typedef struct {
    vec2f position, force;
} narrow_force;

KERNEL static void point_block(const narrow_force *forces, int count, const float *x, const float *y,
                               float kappa, float sums[restrict 2][LANES]) {
    float ux[LANES] = {0}, uy[LANES] = {0};
    for (const narrow_force *f = forces; f < forces + count; f++) {
        EACH_LANE {
            vec2f d = {f->position.x - x[lane], f->position.y - y[lane]};
            float square = maxf(dotf(d, d), 1e-4f), parallel = kappa * lane_log(square) / 2;
            float radial = dotf(f->force, d) / square;
            ux[lane] += radial * d.x - parallel * f->force.x;
            uy[lane] += radial * d.y - parallel * f->force.y;
        }
    }
    memcpy(sums[0], ux, sizeof ux);
    memcpy(sums[1], uy, sizeof uy);
}

void point_displacement(const point_force *forces, int force_count, double nu, int count, const vec2 *points,
                        vec2 *u) {
    vec2 origin = force_count > 0 ? forces[force_count / 2].position : (vec2){0, 0};
    g_autofree narrow_force *narrowed = g_new(narrow_force, force_count);
    for (int k = 0; k < force_count; k++)
        narrowed[k] = (narrow_force){narrow(sub(forces[k].position, origin)), narrow(forces[k].force)};
    for (int first = 0; first < count; first += LANES) {
        float x[LANES], y[LANES], sums[2][LANES];
        load_block(points + first, count - first, origin, x, y);
        point_block(narrowed, force_count, x, y, (float)(3 - 4 * nu), sums);
        store_block(sums, nu, count - first, u + first);
    }
}

/* Kelvin's field is biharmonic, so its mean over a disc of radius a is exactly (1 + a²∇²/8) of it. Inside the
 * disc the stress is linear in x, and continuous at the rim. */
sym2 disc_stress(const disc_load *disc, double nu, vec2 x) {
    vec2 d = sub(disc->position, x), e = unit(d), force = disc->force;
    double r = fmax(norm(d), disc->radius), spread = disc->radius * disc->radius / (2 * r * r),
           along = dot(force, e);
    sym2 bracket = sym_add(sym_scale(2 * (1 - 2 * nu + spread), outer(force, e)),
                           sym_add(isotropic((spread - (1 - 2 * nu)) * along),
                                   sym_scale((2 - 4 * spread) * along, outer(e, e))));
    return sym_scale(norm(d) / (4 * M_PI * (1 - nu) * r * r), bracket);
}

vec2 disc_displacement(const disc_load *disc, double nu, vec2 x) {
    const double STILL_DISTANCE = 10;
    vec2 d = sub(disc->position, x);
    double a = disc->radius, ratio = dot(d, d) / (a * a), parallel, radial;
    if (ratio > 1) {
        parallel = -(3 - 4 * nu) * log(norm(d) / STILL_DISTANCE) + 1 / (4 * ratio);
        radial = (1 - 1 / (2 * ratio)) / dot(d, d);
    } else {
        parallel = -(3 - 4 * nu) * (log(a / STILL_DISTANCE) + (ratio - 1) / 2) + (2 - ratio) / 4;
        radial = 1 / (2 * a * a);
    }
    return scale(1 / (8 * M_PI * (1 - nu)),
                 add(scale(parallel, disc->force), scale(radial * dot(disc->force, d), d)));
}
