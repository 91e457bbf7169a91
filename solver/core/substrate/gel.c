/* With s = |k| h, the surface answers the parts of a traction across and along the wave vector k with
 *
 *     |k| û/t̂ = tanh s,    and    (1 - ν) ((3 - 4ν) sinh s cosh s + s) / ((3 - 4ν) cosh² s + (1 - 2ν)² + s²).
 *
 * So a point force f displaces the point d away by (P I + Q R) f, where R reflects in the line of d, and
 * P(|d|) and Q(|d|) are Hankel transforms of those two. A cell's traction is linear, so its integral along
 * each ray from a point needs only the moments ∫ P r dr and ∫ P r² dr, and the same of Q. What is left is an
 * integral round the outline. */
#include "core/substrate/gel.h"

/* In thicknesses. Beyond that reach, the response has fallen to a millionth. */
enum { NODES = 400, WAVES = 480 };
static const double REACH = 20, HIGHEST_WAVE = 12;

/* A side of the outline is halved until it is this many of its lengths away. */
static const double FAR = 6;

/* Each over r for the first moment, and over r² for the second, so that they are smooth at 0. */
typedef struct {
    double p1, q1, p2, q2;
} moments_at;

struct gel {
    double thickness;
    moments_at table[NODES + 1];
};

/* r P and r Q at each node. The half space's part, whose response falls as 1/r, is taken out of the
 * transforms. */
static void find_responses(double nu, vec2 *responses) {
    double ds = HIGHEST_WAVE / WAVES;
    for (int node = 0; node <= NODES; node++)
        responses[node] = (vec2){(2 - nu) / (4 * M_PI), nu / (4 * M_PI)};
    for (int k = 0; k < WAVES; k++) {
        double s = k * ds, weight = (k == 0 ? 1 : 2 + 2 * (k % 2)) * ds / (3 * 4 * M_PI),
               across = tanh(s) - 1;
        double along = (1 - nu) * (((3 - 4 * nu) * sinh(s) * cosh(s) + s) /
                                       ((3 - 4 * nu) * pow(cosh(s), 2) + pow(1 - 2 * nu, 2) + s * s) -
                                   1);
        for (int node = 1; node <= NODES; node++) {
            double r = REACH * node / NODES, zeroth = j0(s * r),
                   second = k > 0 ? 2 * j1(s * r) / (s * r) - zeroth : 0;
            responses[node] =
                add(responses[node],
                    scale(weight * r, (vec2){(across + along) * zeroth, (across - along) * second}));
        }
    }
}

gel *gel_new(double thickness, double nu) {
    gel *self = g_new(gel, 1);
    vec2 responses[NODES + 1], first = {0, 0}, second = {0, 0};
    find_responses(nu, responses);
    self->thickness = thickness;
    self->table[0] = (moments_at){responses->x, responses->y, responses->x / 2, responses->y / 2};
    for (int node = 1; node <= NODES; node++) {
        double dr = REACH / NODES, r = node * dr;
        first = add(first, scale(dr / 2, add(responses[node - 1], responses[node])));
        second = add(second, scale(dr / 2, add(scale(r - 2 * dr / 3, responses[node - 1]),
                                               scale(r - dr / 3, responses[node]))));
        self->table[node] = (moments_at){first.x / r, first.y / r, second.x / (r * r), second.y / (r * r)};
    }
    return self;
}

void gel_free(gel *self) {
    g_free(self);
}

/* The moments themselves, out to the distance r. */
static moments_at moments_to(const gel *self, double r) {
    double within = fmin(r, REACH * self->thickness), place = within / self->thickness * (NODES / REACH);
    int node = MIN((int)place, NODES - 1);
    const moments_at *a = &self->table[node], *b = a + 1;
    double share = place - node;
    return (moments_at){within * (a->p1 + share * (b->p1 - a->p1)),
                        within * (a->q1 + share * (b->q1 - a->q1)),
                        within * within * (a->p2 + share * (b->p2 - a->p2)),
                        within * within * (a->q2 + share * (b->q2 - a->q2))};
}

/* Of the triangle between a point and a short side, whose ends are seen from there. `own` is the traction at
 * the point. */
static vec2 wedge_displacement(const gel *self, const cell_load *cell, vec2 own, vec2 from, vec2 to) {
    vec2 middle = lerp(from, to, 0.5);
    double r = norm(middle);
    if (r == 0)
        return middle;
    moments_at m = moments_to(self, r);
    vec2 ray = scale(1 / r, middle), slope = apply(cell->contractility, ray);
    vec2 plain = sub(scale(m.p1, own), scale(m.p2, slope)),
         reflected = sub(scale(m.q1, own), scale(m.q2, slope));
    return scale(cross(from, to) / (r * r), add(plain, sub(scale(2 * dot(ray, reflected), ray), reflected)));
}

/* In pieces that grow with their distance from the point. */
static vec2 side_displacement(const gel *self, const cell_load *cell, vec2 own, vec2 from, vec2 to) {
    vec2 u = {0, 0}, along = sub(to, from);
    if (dot(from, from) > FAR * FAR * dot(along, along))
        return wedge_displacement(self, cell, own, from, to);
    double length = norm(along), least = 0.01 * fmin(length, self->thickness), done = 0;
    while (done < 1) {
        vec2 start = lerp(from, to, done);
        done = fmin(done + fmax(norm(start), least) / (FAR * length), 1);
        u = add(u, wedge_displacement(self, cell, own, start, lerp(from, to, done)));
    }
    return u;
}

void gel_displacement(const gel *self, const loading *load, int count, const vec2 *points, vec2 *u) {
    memset(u, 0, (size_t)count * sizeof *u);
    for (const cell_load *cell = load->cells; cell < load->cells + load->cell_count; cell++) {
        const outline *edge = cell->edge;
        box2 bounds = outline_measure(edge).bounds;
        for (int k = 0; k < count && edge->count > 0; k++) {
            if (box_distance(bounds, points[k]) > REACH * self->thickness)
                continue;
            vec2 own = cell_traction(cell, points[k]);
            for (int i = 0; i < edge->count; i++)
                u[k] = add(u[k], side_displacement(self, cell, own, sub(edge->points[i], points[k]),
                                                   sub(edge->points[edge->next[i]], points[k])));
        }
    }
}

double gel_energy(const gel *self, const loading *load) {
    int samples_across = load->cell_count > 4 ? 16 : 32;
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(point_force));
    for (const cell_load *cell = load->cells; cell < load->cells + load->cell_count; cell++)
        if (cell->edge->count > 0)
            sample_cell(cell, sqrt(outline_measure(cell->edge).area) / samples_across, samples);
    g_autofree vec2 *points = g_new0(vec2, samples->len + 1), *u = g_new0(vec2, samples->len + 1);
    for (guint k = 0; k < samples->len; k++)
        points[k] = g_array_index(samples, point_force, k).position;
    gel_displacement(self, load, (int)samples->len, points, u);
    double work = 0;
    for (guint k = 0; k < samples->len; k++)
        work += dot(g_array_index(samples, point_force, k).force, u[k]);
    return work / 2;
}
