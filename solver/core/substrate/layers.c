/* The correction for an unbounded sheet whose stiffness changes along one direction, here called y.
 *
 * As with the mesh, each Fourier mode is solved twice under the same load, on the actual sheet and on the
 * uniform one, and only the difference is used. A field is (1/π) Re ∫ ĝ(k, y) e^{ikx} dk, by Gauss's rule.
 * With Ŝyy = N and Ŝxy = iT, the difference is in equilibrium by itself: N' = k T and T' = -k Ŝxx.
 *
 * The modes of a focus are right only within it. For cells of other parts there is a chain of further sets of
 * modes, each with longer waves and a longer reach. */
#include "core/spec/resolution.h"
#include "core/substrate/layer_loads.h"
#include "core/substrate/lines.h"
#include "core/substrate/parts.h"

/* The sheet ends this far from the cells, where even the longest wave has died away. */
static const double FAR = 20000;

/* The greatest wavenumber, times the size of the finest elements. */
static const double BANDWIDTH = 3.5;

/* A load that spans more than this many of the finest elements would need too many modes. */
enum { WIDEST = 800 };

/* A far set serves from some distance up to FAR_REACH times that. Its greatest wavenumber is FAR_BANDWIDTH
 * over the distance, and its weights fade out toward that, or the field near the load would ring on. The far
 * field is then smoothed by 2% of itself. Beyond FARTHEST a cell's correction is below 10⁻⁶ of that on its
 * edge. */
static const double FAR_REACH = 16, FAR_BANDWIDTH = 27, FADING = 11.8, FARTHEST = 8000;

/* Where the first far set may begin. */
enum { GUEST_REACH = 16 };

enum { ACTUAL, UNIFORM_SHEET, SHEETS };

/* At a node: the correction's N and T, and a on both sheets, each times what it adds to a stress. */
typedef struct {
    amplitudes normal, shear, stretch[SHEETS];
} node_fields;

typedef struct layers layers;
struct layers {
    correction base;
    substrate_spec substrate; /* in the frame */
    double blur;
    mesh_focus built_for;
    GArray *elements; /* of layer_element: all, of the actual sheet */
    layer_frame frame;
    int first;          /* the frame's first element */
    int blocks, stride; /* of modes; unknowns for each, with room past their end */
    mode_values *turns, *weights;
    layer_factor *factors[SHEETS];
    amplitudes *cell_loads, *solutions[SHEETS];
    node_fields *fields; /* for each node, for each block */
    bool is_far;         /* its focus is as wide as its reach */
    bool has_others;     /* there are cells outside its focus */
    layers *farther;     /* for those; it serves while `is_used` */
    bool is_used;
};

static vec2 to_frame_of(const stiffness_spec *s) {
    return (vec2){s->normal.y, s->normal.x};
}

/* In the frame. */
static box2 cells_extent(const loading *load, vec2 to_frame) {
    box2 bounds = empty_box();
    for (const cell_load *cell = load->cells; cell < load->cells + load->cell_count; cell++)
        for (int k = 0; k < cell->edge->count; k++)
            bounds = box_with(bounds, rotate(cell->edge->points[k], to_frame));
    return bounds.low.x <= bounds.high.x ? bounds : (box2){0};
}

static box2 with_needles(box2 bounds, const loading *load, vec2 to_frame) {
    for (const disc_load *needle = load->needles; needle < load->needles + load->needle_count; needle++) {
        vec2 at = rotate(needle->position, to_frame), corner = {needle->radius, needle->radius};
        bounds = box_with(box_with(bounds, sub(at, corner)), add(at, corner));
    }
    return bounds;
}

static double finest_size(double blur) {
    return 2.2 * blur;
}

double widest_for_layers(double spacing) {
    return WIDEST * finest_size(resolution_of(spacing).blur);
}

double span_along_layers(const sheet *s) {
    return widest_cell_with_needles(&s->load, to_frame_of(&s->substrate.stiffness));
}

/* Gauss-Legendre's nodes on [0, most], by Newton's method. */
static void choose_modes(double most, int count, double *wavenumbers, double *weights) {
    for (int i = 0; i < count / 2; i++) {
        double x = cos(M_PI * (i + 0.75) / (count + 0.5)), slope = 1;
        for (int round = 0; round < 4; round++) {
            double value = 1, before = 0;
            for (int n = 1; n <= count; n++) {
                double next = ((2 * n - 1) * x * value - (n - 1) * before) * (1.0 / n);
                before = value;
                value = next;
            }
            slope = count * (x * value - before) / (x * x - 1);
            x -= value / slope;
        }
        wavenumbers[i] = most * (1 - x) / 2;
        wavenumbers[count - 1 - i] = most * (1 + x) / 2;
        weights[i] = weights[count - 1 - i] = most / ((1 - x * x) * slope * slope);
    }
}

static void build_elements(layers *self, const mesh_focus *focus) {
    const substrate_spec *s = &self->substrate;
    int middle = 0;
    g_autoptr(GArray) lines = mesh_lines(s, focus, box_grown(focus->region, FAR), 1, &middle);
    g_array_set_size(self->elements, lines->len - 1);
    layer_element *elements = (layer_element *)self->elements->data;
    box2 served = box_grown(focus->region, self->is_far ? box_size(focus->region).x : 0);
    int end = 0;
    self->first = 0;
    for (int n = 0; n + 1 < (int)lines->len; n++) {
        layer_element *e = &elements[n];
        e->low = g_array_index(lines, double, n);
        e->high = g_array_index(lines, double, n + 1);
        for (int q = 0; q < 2; q++) {
            vec2 at = {0, e->low + GAUSS_SHARES[q] * (e->high - e->low)};
            e->material[q] = s->stiffness.pattern == GRADIENT
                                 ? isotropic_moduli(modulus_at(&s->stiffness, at), s->nu)
                                 : moduli_over(s, (box2){{0, e->low}, {1, e->high}});
        }
        self->first += e->high <= served.low.y;
        end += e->low < served.high.y;
    }
    self->frame.elements = elements + self->first;
    self->frame.count = end - self->first;
}

static void free_arrays(layers *self) {
    void *arrays[] = {self->turns,      self->weights,      self->factors[0],   self->factors[1],
                      self->cell_loads, self->solutions[0], self->solutions[1], self->fields};
    for (size_t k = 0; k < G_N_ELEMENTS(arrays); k++)
        g_free(arrays[k]);
}

static void allocate_arrays(layers *self) {
    size_t blocks = (size_t)self->blocks, entries = blocks * (size_t)self->stride;
    free_arrays(self);
    self->turns = g_new(mode_values, blocks);
    self->weights = g_new(mode_values, blocks);

    self->cell_loads = g_new(amplitudes, entries);
    self->fields = g_new(node_fields, blocks * (2 * (size_t)self->frame.count + 1));
    for (int which = 0; which < SHEETS; which++) {
        self->factors[which] = g_new(layer_factor, entries);
        self->solutions[which] = g_new(amplitudes, entries);
    }
}

static void build(layers *self, const mesh_focus *focus) {
    build_elements(self, focus);
    double most = BANDWIDTH / focus->size, width = box_size(focus->region).x;
    self->blocks = (int)ceil((most * width / 4 + 6) / LANES);
    self->blocks = MAX(self->blocks, 2);
    self->stride = layer_unknowns(self->frame.count) + LAYER_BAND;
    allocate_arrays(self);
    int modes = self->blocks * LANES, count = (int)self->elements->len;
    g_autofree double *wavenumbers = g_new0(double, modes), *weights = g_new0(double, modes);
    choose_modes(most, modes, wavenumbers, weights);
    for (int m = 0; m < modes; m++) {
        double faded = self->is_far ? FADING * pow(wavenumbers[m] / most, 2) : 0;
        weights[m] *= (1 + faded) * exp(-faded);
        self->turns[m / LANES].lanes[m % LANES] = (float)(wavenumbers[m] / (2 * M_PI));
        self->weights[m / LANES].lanes[m % LANES] = (float)(weights[m] / M_PI);
    }
    g_autofree layer_element *uniform = g_memdup2(self->elements->data, (size_t)count * sizeof *uniform);
    for (int n = 0; n < count; n++)
        uniform[n].material[0] = uniform[n].material[1] = isotropic_moduli(1, self->substrate.nu);
    for (ptrdiff_t block = 0; block < self->blocks; block++)
        for (int which = 0; which < SHEETS; which++)
            layers_factor(which == ACTUAL ? (const layer_element *)self->elements->data : uniform, count,
                          self->first, self->first + self->frame.count, wavenumbers + block * LANES,
                          self->factors[which] + block * self->stride);
    self->built_for = *focus;
}

static layers *farther_of(layers *self) {
    if (!self->farther) {
        self->farther = g_new(layers, 1);
        *self->farther = (layers){.substrate = self->substrate,
                                  .blur = self->blur,
                                  .elements = g_array_new(FALSE, FALSE, sizeof(layer_element)),
                                  .frame.to_frame = self->frame.to_frame,
                                  .is_far = true,
                                  .has_others = true};
    }
    return self->farther;
}

static layers *next_set(const layers *self) {
    return self->farther && self->farther->is_used ? self->farther : NULL;
}

/* `bounds` are those of the load, in the frame. The distances are rounded, so that the sets seldom change. */
static void refocus_far_sets(layers *self, const sheet *s, box2 bounds) {
    self->has_others = s->farthest_other > 0;
    double from = exp2(floor(2 * log2(s->nearest_other)) / 2),
           to = exp2(ceil(2 * log2(s->farthest_other)) / 2);
    for (; self->has_others && from < fmin(to, FARTHEST); from *= FAR_REACH) {
        double origin = self->frame.origin, reach = fmin(fmin(to, FAR_REACH * from), FARTHEST);
        mesh_focus focus = {{{0, bounds.low.y}, {reach + 2 * norm(box_size(bounds)), bounds.high.y}},
                            BANDWIDTH * from / FAR_BANDWIDTH};
        self = farther_of(self);
        self->is_used = true;
        self->frame.origin = origin;
        if (!same_focus(&focus, &self->built_for))
            build(self, &focus);
    }
    if (self->farther)
        self->farther->is_used = false;
}

/* The first set that is right throughout a box in the frame, or NULL. */
static const layers *set_for(const layers *self, box2 wanted) {
    for (; self && self->has_others; self = next_set(self)) {
        box2 region = self->built_for.region;
        double width = box_size(region).x, along = self->is_far ? width : width / 2,
               across = self->is_far ? width : 0;
        box2 served = {{self->frame.origin - along, region.low.y - across},
                       {self->frame.origin + along, region.high.y + across}};
        if (box_depth(served, wanted.low) >= 0 && box_depth(served, wanted.high) >= 0)
            break;
    }
    return self;
}

/* The focus is in the frame, and moved along the layers to begin at x = 0. Its size is the elements'. */
static bool refocus_layers(correction *base, sheet *s, G_GNUC_UNUSED kerato_error *error) {
    layers *self = (layers *)base;
    const stiffness_spec *stiffness = &self->substrate.stiffness;
    box2 bounds = with_needles(cells_extent(&s->load, self->frame.to_frame), &s->load, self->frame.to_frame);
    bounds = rounded_outward(bounds, s->grain);
    self->frame.origin = box_center(bounds).x;
    double finest = finest_size(self->blur), gap = distance_to_change(stiffness, bounds);
    if (stiffness->pattern == GRADIENT) /* it has no jump to resolve, unless it is steep */
        gap = fmax(gap, fmin(stiffness->length / 10, 3 * finest));
    double size = finest * fmin(1 + gap / 1.5, 4), width = box_size(bounds).x;
    box2 needed = box_grown((box2){{0, bounds.low.y}, {width, bounds.high.y}}, 0.4);
    if (!focus_holds(&s->focus, needed, size) || box_size(s->focus.region).x > 2 * width + 4)
        s->focus = (mesh_focus){box_grown(needed, 0.4 + size), size};
    if (!same_focus(&s->focus, &self->built_for))
        build(self, &s->focus);
    refocus_far_sets(self, s, bounds);
    return true;
}

/* Ŝxx, N and T at the two Gauss points of an element. */
typedef struct {
    float along[2][LANES], normal[2][LANES], shear[2][LANES];
} gauss_stress;

/* `u` holds one part, real or imaginary, of the element's first unknown. */
static inline void add_gauss_stress(const layer_element *e, const moduli material[2], float sign,
                                    const float *k, const amplitudes *u, bool imaginary,
                                    gauss_stress *restrict s) {
    const float *x[6];
    for (int n = 0; n < 6; n++)
        x[n] = imaginary ? u[n].imaginary : u[n].real;
    for (int q = 0; q < 2; q++) {
        double values[3], slopes[3];
        quadratic_shapes(GAUSS_SHARES[q], values, slopes);
        float n0 = (float)values[0], n1 = (float)values[1], n2 = (float)values[2];
        float d0 = (float)(slopes[0] / (e->high - e->low)), d2 = (float)(slopes[2] / (e->high - e->low));
        float xx = sign * (float)material[q].xx, yy = sign * (float)material[q].yy;
        float coupling = sign * (float)material[q].cross, shear = sign * (float)material[q].shear;
        EACH_LANE {
            float stretch = -k[lane] * (n0 * x[0][lane] + n1 * x[2][lane] + n2 * x[4][lane]);
            float swell = d0 * (x[1][lane] - x[3][lane]) + d2 * (x[5][lane] - x[3][lane]);
            float slip = d0 * (x[0][lane] - x[2][lane]) + d2 * (x[4][lane] - x[2][lane]) +
                         k[lane] * (n0 * x[1][lane] + n1 * x[3][lane] + n2 * x[5][lane]);
            s->along[q][lane] += xx * stretch + coupling * swell;
            s->normal[q][lane] += coupling * stretch + yy * swell;
            s->shear[q][lane] += shear * slip;
        }
    }
}

/* The tractions at an element's nodes follow from equilibrium, so neighbours agree on them. */
static inline void set_tractions(const gauss_stress *s, float length, const float *k, const float *weights,
                                 float *restrict normal[3], float *restrict shear[3]) {
    const float near = (float)GAUSS_SHARES[1] * length / 2, far = (float)GAUSS_SHARES[0] * length / 2;
    float n[3][LANES], t[3][LANES];
    EACH_LANE {
        float mean_normal = (s->normal[0][lane] + s->normal[1][lane]) / 2,
              mean_shear = (s->shear[0][lane] + s->shear[1][lane]) / 2;
        n[0][lane] =
            weights[lane] * (mean_normal - k[lane] * (near * s->shear[0][lane] + far * s->shear[1][lane]));
        n[2][lane] =
            weights[lane] * (mean_normal + k[lane] * (far * s->shear[0][lane] + near * s->shear[1][lane]));
        t[0][lane] =
            weights[lane] * (mean_shear + k[lane] * (near * s->along[0][lane] + far * s->along[1][lane]));
        t[2][lane] =
            weights[lane] * (mean_shear - k[lane] * (far * s->along[0][lane] + near * s->along[1][lane]));
        n[1][lane] = 1.5f * weights[lane] * mean_normal - (n[0][lane] + n[2][lane]) / 4;
        t[1][lane] = 1.5f * weights[lane] * mean_shear - (t[0][lane] + t[2][lane]) / 4;
    }
    for (int node = 0; node < 3; node++) {
        memcpy(normal[node], n[node], sizeof n[node]);
        memcpy(shear[node], t[node], sizeof t[node]);
    }
}

KERNEL static void find_fields(const layers *self, ptrdiff_t block) {
    const moduli unit = isotropic_moduli(1, self->substrate.nu), units[2] = {unit, unit};
    const amplitudes *u[SHEETS] = {self->solutions[ACTUAL] + block * self->stride,
                                   self->solutions[UNIFORM_SHEET] + block * self->stride};
    const float *weights = self->weights[block].lanes;
    float k[LANES], stretching = (float)(unit.xx - unit.cross * unit.cross / unit.yy);
    EACH_LANE k[lane] = 2 * (float)M_PI * self->turns[block].lanes[lane];
    ptrdiff_t nodes = 2 * self->frame.count + 1;
    node_fields *fields = self->fields + block * nodes;
    for (ptrdiff_t n = 0; n < self->frame.count; n++)
        for (int imaginary = 0; imaginary < 2; imaginary++) {
            const layer_element *e = &self->frame.elements[n];
            gauss_stress s = {0};
            add_gauss_stress(e, e->material, 1, k, u[ACTUAL] + 4 * n, imaginary, &s);
            add_gauss_stress(e, units, -1, k, u[UNIFORM_SHEET] + 4 * n, imaginary, &s);
            float *normal[3], *shear[3];
            for (int node = 0; node < 3; node++) {
                node_fields *f = &fields[2 * n + node];
                normal[node] = imaginary ? f->normal.imaginary : f->normal.real;
                shear[node] = imaginary ? f->shear.imaginary : f->shear.real;
            }
            set_tractions(&s, (float)(e->high - e->low), k, weights, normal, shear);
        }
    for (ptrdiff_t node = 0; node < nodes; node++)
        for (int which = 0; which < SHEETS; which++) {
            amplitudes a = u[which][2 * node];
            EACH_LANE {
                fields[node].stretch[which].real[lane] = -stretching * k[lane] * weights[lane] * a.real[lane];
                fields[node].stretch[which].imaginary[lane] =
                    -stretching * k[lane] * weights[lane] * a.imaginary[lane];
            }
        }
}

static void solve_set(layers *self, const sheet *s) {
    size_t size = (size_t)self->blocks * (size_t)self->stride * sizeof(amplitudes);
    memset(self->cell_loads, 0, size);
    for (int k = 0; k < s->load.cell_count; k++)
        if (sym_norm(s->load.cells[k].contractility) > 0)
            add_cell_loads(&self->frame, &s->load.cells[k], self->turns, self->blocks, self->stride,
                           self->cell_loads);
    memcpy(self->solutions[ACTUAL], self->cell_loads, size);
    for (int k = 0; k < s->load.needle_count; k++)
        add_needle_loads(&self->frame, &s->load.needles[k], self->turns, self->blocks, self->stride,
                         self->solutions[ACTUAL]);
    memcpy(self->solutions[UNIFORM_SHEET], self->solutions[ACTUAL], size);
    for (ptrdiff_t block = 0; block < self->blocks; block++) {
        for (int which = 0; which < SHEETS; which++)
            layers_solve(self->factors[which] + block * self->stride, layer_unknowns(self->frame.count),
                         self->solutions[which] + block * self->stride);
        find_fields(self, block);
    }
}

static bool solve_layers(correction *base, const sheet *s, G_GNUC_UNUSED const free_field *field,
                         G_GNUC_UNUSED kerato_error *error) {
    for (layers *set = (layers *)base; set; set = next_set(set))
        solve_set(set, s);
    return true;
}

/* Ŝxx less the part that follows from N, then N and T: each summed over the modes, at one place. */
KERNEL static void sum_modes(const layers *self, ptrdiff_t node, const float shapes[3], float x,
                             float modulus, float uniform_share, float sums[3]) {
    float along[LANES] = {0}, normal[LANES] = {0}, shear[LANES] = {0};
    for (ptrdiff_t block = 0; block < self->blocks; block++) {
        const node_fields *f = self->fields + block * (2 * self->frame.count + 1) + node;
        const float *turns = self->turns[block].lanes;
        EACH_LANE {
            float cosine, sine;
            lane_phase(turns[lane] * x, &cosine, &sine);
#pragma GCC unroll 3
            for (int n = 0; n < 3; n++) {
                float c = shapes[n] * cosine, s = shapes[n] * sine;
                const amplitudes *actual = &f[n].stretch[ACTUAL], *uniform = &f[n].stretch[UNIFORM_SHEET];
                along[lane] +=
                    c * (modulus * actual->real[lane] - uniform_share * uniform->real[lane]) -
                    s * (modulus * actual->imaginary[lane] - uniform_share * uniform->imaginary[lane]);
                normal[lane] += c * f[n].normal.real[lane] - s * f[n].normal.imaginary[lane];
                shear[lane] -= s * f[n].shear.real[lane] + c * f[n].shear.imaginary[lane];
            }
        }
    }
    sums[0] = lane_sum(along);
    sums[1] = lane_sum(normal);
    sums[2] = lane_sum(shear);
}

/* The shear modulus, from the element's own: at a jump the point must be on one side for all purposes. */
static double modulus_in(const layer_element *e, double share) {
    double first = e->material[0].shear, second = e->material[1].shear;
    return first + (second - first) * (share - GAUSS_SHARES[0]) / (GAUSS_SHARES[1] - GAUSS_SHARES[0]);
}

/* Sxx jumps where the modulus does. This is what spreading the jumps near a place adds to it. */
static double blurring(const layers *self, layer_place at) {
    const layer_element *elements = self->frame.elements;
    double y = elements[at.element].low + at.share * (elements[at.element].high - elements[at.element].low),
           sum = 0;
    for (int n = MAX(at.element - 1, 1); n <= MIN(at.element + 2, self->frame.count - 1); n++) {
        double jump = modulus_in(&elements[n], 0) - modulus_in(&elements[n - 1], 1);
        if (fabs(y - elements[n].low) >= self->blur || fabs(jump) < 1e-6)
            continue;
        float sums[3];
        sum_modes(self, 2 * (ptrdiff_t)n, (float[]){1, 0, 0}, (float)at.x, (float)jump, 0, sums);
        sum += (blurred_step(y - elements[n].low, self->blur) - (at.element >= n)) * sums[0];
    }
    return sum;
}

/* A far set's elements may each hold many stripes. The strain along them is the same in all, so Sxx follows
 * the modulus at the point itself. */
static void add_stress(const correction *base, int count, const vec2 *points, sym2 *stress) {
    const layers *near = (const layers *)base;
    double nu = near->substrate.nu;
    for (int k = 0; k < count; k++) {
        vec2 turned = rotate(points[k], near->frame.to_frame);
        const layers *self = set_for(near, (box2){turned, turned});
        if (!self)
            continue;
        layer_place at = layer_locate(&self->frame, points[k]);
        at.share = CLAMP(at.share, 0, 1);
        double values[3], slopes[3];
        quadratic_shapes(at.share, values, slopes);
        float sums[3],
            modulus = (float)(self->is_far ? blurred_modulus(&self->substrate.stiffness, turned, self->blur)
                                           : modulus_in(&self->frame.elements[at.element], at.share));
        sum_modes(self, 2 * (ptrdiff_t)at.element,
                  (float[]){(float)values[0], (float)values[1], (float)values[2]}, (float)at.x, modulus, 1,
                  sums);
        sym2 own = {sums[0] + nu / (1 - nu) * sums[1] + (self->is_far ? 0 : blurring(self, at)), sums[2],
                    sums[1]};
        stress[k] = sym_add(stress[k], sym_rotate(own, conjugate(self->frame.to_frame)));
    }
}

static vec2 displacement_on(const layers *self, int which, layer_place at) {
    double values[3], slopes[3];
    quadratic_shapes(at.share, values, slopes);
    vec2 sum = {0, 0};
    for (ptrdiff_t block = 0; block < self->blocks; block++) {
        const amplitudes *u = self->solutions[which] + block * self->stride + 4 * (ptrdiff_t)at.element;
        for (int lane = 0; lane < LANES; lane++) {
            float cosine, sine;
            lane_phase(self->turns[block].lanes[lane] * (float)at.x, &cosine, &sine);
            for (ptrdiff_t n = 0; n < 3; n++) {
                const amplitudes *a = &u[2 * n], *v = a + 1;
                vec2 wave = {-(a->real[lane] * sine + a->imaginary[lane] * cosine),
                             v->real[lane] * cosine - v->imaginary[lane] * sine};
                sum = add(sum, scale(values[n] * self->weights[block].lanes[lane], wave));
            }
        }
    }
    return rotate(sum, conjugate(self->frame.to_frame));
}

/* A needle's displacement is fixed only up to a translation, which the modes and the free field choose
 * differently. So the mean of what the modes miss is left out. */
static void displace(const correction *base, int count, const vec2 *points, vec2 *u) {
    box2 bounds = empty_box();
    for (int k = 0; k < count; k++)
        bounds = box_with(bounds, rotate(points[k], ((const layers *)base)->frame.to_frame));
    const layers *self = set_for((const layers *)base, bounds);
    if (!self || self->is_far) {
        for (int k = 0; self && k < count; k++)
            u[k] = displacement_on(self, ACTUAL, layer_locate(&self->frame, points[k]));
        return;
    }
    vec2 mean = {0, 0};
    for (int k = 0; k < count; k++) {
        u[k] = sub(u[k], displacement_on(self, UNIFORM_SHEET, layer_locate(&self->frame, points[k])));
        mean = add(mean, scale(1.0 / count, u[k]));
    }
    for (int k = 0; k < count; k++) {
        layer_place at = layer_locate(&self->frame, points[k]);
        double compliance = 1 / modulus_in(&self->frame.elements[at.element], at.share);
        u[k] = add(displacement_on(self, ACTUAL, at), scale(compliance, sub(u[k], mean)));
    }
}

/* ½ ∫ b·u, of one block of modes. */
KERNEL static float block_work(const layers *self, int which, ptrdiff_t block) {
    const amplitudes *loads = self->cell_loads + block * self->stride,
                     *u = self->solutions[which] + block * self->stride;
    float sums[LANES] = {0};
    for (int n = 0; n < layer_unknowns(self->frame.count); n++)
        EACH_LANE sums[lane] +=
            loads[n].real[lane] * u[n].real[lane] + loads[n].imaginary[lane] * u[n].imaginary[lane];
    EACH_LANE sums[lane] *= self->weights[block].lanes[lane] / 2;
    return lane_sum(sums);
}

/* The modes leave out the shortest waves, which feel only the stiffness right under the cell. */
static double energy(const correction *base, const free_field *field, double free_energy) {
    const layers *self = (const layers *)base;
    double work[SHEETS] = {0}, weights = 0, compliance = 0;
    for (int which = 0; which < SHEETS; which++)
        for (int block = 0; block < self->blocks; block++)
            work[which] += block_work(self, which, block);
    const outline *edge = field->load->cells->edge;
    for (int k = 0; k < edge->count; k++) {
        vec2 at = rotate(edge->points[k], self->frame.to_frame);
        double weight = norm(outline_normal(edge, k));
        weights += weight;
        compliance += weight / modulus_at(&self->substrate.stiffness, at);
    }
    return work[ACTUAL] + compliance / weights * (free_energy - work[UNIFORM_SHEET]);
}

static void release(correction *base) {
    layers *self = (layers *)base;
    g_array_unref(self->elements);
    free_arrays(self);
    if (self->farther)
        release(&self->farther->base);
    g_free(self->farther);
}

static correction *layers_new(const problem_spec *problem) {
    static const correction_methods METHODS = {refocus_layers, solve_layers, add_stress,
                                               displace,       energy,       release};
    layers *self = g_new0(layers, 1);
    self->base.methods = &METHODS;
    self->substrate = problem->substrate;
    self->substrate.stiffness.axis = 1;
    self->substrate.stiffness.oblique = false;
    self->substrate.stiffness.normal = (vec2){0, 1};
    self->frame.to_frame = to_frame_of(&problem->substrate.stiffness);
    self->blur = resolution_of(problem->spacing).blur;
    self->elements = g_array_new(FALSE, FALSE, sizeof(layer_element));
    return &self->base;
}

/* The cost grows with the area, so a part has at most some thirty lengths squared for each cell. */
static double widest(const sheet *s, G_GNUC_UNUSED box2 bounds, int cells) {
    return fmin(widest_for_layers(s->spacing) / 2, 30 * sqrt(cells));
}

const correction_kind LAYERS = {layers_new, widest, GUEST_REACH};
