#include "core/substrate/mesh.h"

#include "core/substrate/lines.h"

/* The effect of an unbounded sheet's stand-in sides falls off like the square of this distance. */
static const double FAR = 2000;

/* The error is of second order in the element size, so the finest size follows the root of the spacing. A
 * thin stripe bends under the cell. */
double finest_element(const substrate_spec *substrate, double spacing) {
    return (substrate->stiffness.pattern == STRIPES ? 1 : 2) * sqrt(spacing);
}

void refocus(mesh_focus *focus, const substrate_spec *substrate, double spacing, box2 cell) {
    double gap = distance_to_boundary(substrate, cell), extent = fmax(box_size(cell).x, box_size(cell).y);
    double finest = fmax(finest_element(substrate, spacing), extent / MOST_ACROSS_FOCUS),
           size = fmin(finest + fmax(gap, 0) / 4, 3 * finest);
    if (focus->size > 0.7 * size && focus->size < 1.25 * size && box_depth(focus->region, cell.low) >= 0 &&
        box_depth(focus->region, cell.high) >= 0)
        return;
    /* Rounding the centre keeps a cell on an axis of symmetry in the middle of its mesh. */
    vec2 center = {round(box_center(cell).x * 4) / 4, round(box_center(cell).y * 4) / 4};
    vec2 half = add(scale(0.5, box_size(cell)), (vec2){0.5 + 1.5 * size, 0.5 + 1.5 * size});
    *focus = (mesh_focus){{sub(center, half), add(center, half)}, size};
}

box2 mesh_domain(const substrate_spec *substrate, const mesh_focus *focus) {
    return substrate->boxed ? substrate->box : box_grown(focus->region, FAR);
}

typedef struct {
    mesh *m;
    const substrate_spec *substrate;
    GArray *levels;             /* of double, for each corner node: the signed distance from the inclusion */
    GHashTable *middles, *cuts; /* the node on the side between two corners */
    box2 rectangle;             /* the one being filled */
    GArray *layer_cuts;         /* of double: see oblique_cuts */
} builder;

static int add_node(builder *b, vec2 at, guint8 sides, double level) {
    g_array_append_val(b->m->nodes, at);
    g_array_append_val(b->m->sides, sides);
    g_array_append_val(b->levels, level);
    return (int)b->m->nodes->len - 1;
}

static double level_of(const builder *b, int node) {
    return g_array_index(b->levels, double, node);
}

/* Finds or makes the node that lies `share` of the way between two others. */
static int node_between(builder *b, GHashTable *known, int from, int to, double share) {
    gint64 key = (gint64)MIN(from, to) * 1000003 + MAX(from, to);
    void *found = NULL;
    if (g_hash_table_lookup_extended(known, &key, NULL, &found))
        return GPOINTER_TO_INT(found);
    int node = add_node(b, lerp(mesh_node(b->m, from), mesh_node(b->m, to), share),
                        g_array_index(b->m->sides, guint8, from) & g_array_index(b->m->sides, guint8, to), 0);
    g_hash_table_insert(known, g_memdup2(&key, sizeof key), GINT_TO_POINTER(node));
    return node;
}

static void add_element(builder *b, int n0, int n1, int n2, bool included) {
    element e = {.nodes = {n0, n1, n2}};
    vec2 p[3] = {mesh_node(b->m, n0), mesh_node(b->m, n1), mesh_node(b->m, n2)};
    e.area = cross(sub(p[1], p[0]), sub(p[2], p[0])) / 2;
    for (int k = 0; k < 3; k++) {
        e.nodes[3 + k] = node_between(b, b->middles, e.nodes[(k + 1) % 3], e.nodes[(k + 2) % 3], 0.5);
        e.gradients[k] = scale(1 / (2 * e.area), right_of(sub(p[(k + 1) % 3], p[(k + 2) % 3])));
    }
    const stiffness_spec *s = &b->substrate->stiffness;
    bool layered = s->pattern == STEP || s->pattern == STRIPES;
    /* Between two cuts an element lies within one layer. Beyond the last it stands for many stripes. */
    const GArray *cuts = b->layer_cuts;
    vec2 middle = scale(1.0 / 3, add(add(p[0], p[1]), p[2]));
    double across = across_layers(s, middle);
    bool within_cuts =
        cuts->len > 0 && (s->pattern == STEP || (across > g_array_index(cuts, double, 0) &&
                                                 across < g_array_index(cuts, double, cuts->len - 1)));
    e.material = layered
                     ? moduli_over(b->substrate, b->rectangle)
                     : isotropic_moduli(s->pattern == INCLUSION && included ? s->ratio : 1, b->substrate->nu);
    if (layered && within_cuts)
        e.material = isotropic_moduli(modulus_at(s, middle), b->substrate->nu);
    for (int k = 0; k < 3; k++)
        e.corner_factors[k] = s->pattern == GRADIENT ? modulus_at(s, p[k]) : 1;
    g_array_append_val(b->m->elements, e);
}

static int cut_between(builder *b, int from, int to) {
    const stiffness_spec *s = &b->substrate->stiffness;
    vec2 start = sub(mesh_node(b->m, from), s->center),
         chord = sub(mesh_node(b->m, to), mesh_node(b->m, from));
    double half = dot(start, chord) / dot(chord, chord);
    double root =
        sqrt(fmax(half * half - (dot(start, start) - s->radius * s->radius) / dot(chord, chord), 0));
    return node_between(b, b->cuts, from, to,
                        CLAMP(-half + (level_of(b, from) < 0 ? root : -root), 0.01, 0.99));
}

/* Adds a triangle, cut wherever the inclusion's rim crosses a side. It takes the longest such side first,
 * which is a choice that mirror images share. */
static void add_triangle(builder *b, int n0, int n1, int n2, bool included) {
    const int n[3] = {n0, n1, n2};
    int cut = -1;
    double longest = 0;
    for (int k = 0; k < 3; k++) {
        int from = n[(k + 1) % 3], to = n[(k + 2) % 3];
        double length = norm(sub(mesh_node(b->m, from), mesh_node(b->m, to)));
        if (level_of(b, from) * level_of(b, to) < 0 && length > longest) {
            longest = length;
            cut = k;
        }
    }
    if (cut < 0) {
        double level = level_of(b, n0) + level_of(b, n1) + level_of(b, n2);
        add_element(b, n0, n1, n2, level != 0 ? level < 0 : included);
        return;
    }
    int middle = cut_between(b, n[(cut + 1) % 3], n[(cut + 2) % 3]);
    add_triangle(b, n[cut], n[(cut + 1) % 3], middle, included);
    add_triangle(b, n[cut], middle, n[(cut + 2) % 3], included);
}

/* Adds a triangle, cut along each oblique interface from number `first` on. Neighbours take the interfaces in
 * the same order, and so agree on the nodes of the side between them. */
static void add_layered_triangle(builder *b, int n0, int n1, int n2, guint first) {
    const double SNAP = 0.005; /* a corner this near to an interface counts as lying on it */
    const int n[3] = {n0, n1, n2};
    double across[3];
    for (int k = 0; k < 3; k++)
        across[k] = across_layers(&b->substrate->stiffness, mesh_node(b->m, n[k]));
    for (guint cut = first; cut < b->layer_cuts->len; cut++) {
        double at = g_array_index(b->layer_cuts, double, cut);
        for (int k = 0; k < 3; k++) {
            int from = (k + 1) % 3, to = (k + 2) % 3;
            if (fmin(across[from], across[to]) > at - SNAP || fmax(across[from], across[to]) < at + SNAP)
                continue;
            int middle =
                node_between(b, b->cuts, n[from], n[to], (at - across[from]) / (across[to] - across[from]));
            add_layered_triangle(b, n[k], n[from], middle, cut);
            add_layered_triangle(b, n[k], middle, n[to], cut);
            return;
        }
    }
    add_triangle(b, n0, n1, n2, true); /* one with all three corners on an inclusion's rim lies inside it */
}

static double line_at(const mesh *m, int axis, int k) {
    return g_array_index(m->lines[axis], double, k);
}

static void add_corners(builder *b) {
    const stiffness_spec *s = &b->substrate->stiffness;
    int nx = (int)b->m->lines[0]->len, ny = (int)b->m->lines[1]->len;
    for (int j = 0; j < ny; j++)
        for (int i = 0; i < nx; i++) {
            vec2 at = {line_at(b->m, 0, i), line_at(b->m, 1, j)};
            double level =
                s->pattern == INCLUSION && !is_uniform(s) ? norm(sub(at, s->center)) - s->radius : 1;
            int sides = (i == 0) << LEFT | (i == nx - 1) << RIGHT | (j == 0) << BOTTOM | (j == ny - 1) << TOP;
            add_node(b, at, (guint8)sides, fabs(level) < 0.005 ? 0 : level);
        }
}

void mesh_build(mesh *m, const substrate_spec *substrate, const mesh_focus *focus) {
    int middle[2];
    mesh_clear(m);
    for (int axis = 0; axis < 2; axis++)
        m->lines[axis] = mesh_lines(substrate, focus, mesh_domain(substrate, focus), axis, &middle[axis]);
    int columns = (int)m->lines[0]->len - 1, rows = (int)m->lines[1]->len - 1;
    m->nodes = g_array_new(FALSE, FALSE, sizeof(vec2));
    m->sides = g_array_new(FALSE, FALSE, sizeof(guint8));
    m->elements = g_array_new(FALSE, FALSE, sizeof(element));
    m->firsts = g_new0(int, (size_t)columns *(size_t)rows + 1);
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GHashTable) middles = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    g_autoptr(GHashTable) cuts = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    const stiffness_spec *s = &substrate->stiffness;
    g_autoptr(GArray) layer_cuts = oblique_cuts(s, focus, mesh_domain(substrate, focus));
    if (s->oblique)
        m->turn = s->axis == 0 ? s->normal : right_of(s->normal);
    builder b = {.m = m,
                 .substrate = substrate,
                 .levels = levels,
                 .middles = middles,
                 .cuts = cuts,
                 .layer_cuts = layer_cuts};
    add_corners(&b);
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < columns; i++) {
            int low = j * (columns + 1) + i, high = low + columns + 1,
                turn = (i + j + middle[0] + middle[1]) % 2;
            const int around[4] = {low, low + 1, high + 1, high};
            b.rectangle = (box2){mesh_node(m, low), mesh_node(m, high + 1)};
            add_layered_triangle(&b, around[turn], around[turn + 1], around[turn + 2], 0);
            add_layered_triangle(&b, around[turn + 2], around[(turn + 3) % 4], around[turn], 0);
            m->firsts[j * columns + i + 1] = (int)m->elements->len;
        }
}

void mesh_clear(mesh *m) {
    GArray *arrays[] = {m->lines[0], m->lines[1], m->nodes, m->sides, m->elements};
    for (size_t k = 0; k < G_N_ELEMENTS(arrays); k++)
        if (arrays[k])
            g_array_unref(arrays[k]);
    g_free(m->firsts);
    *m = (mesh){0};
}

static int interval_of(const mesh *m, int axis, double x) {
    int low = 0, high = (int)m->lines[axis]->len - 1;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(x < line_at(m, axis, middle) ? &high : &low) = middle;
    }
    return low;
}

mesh_point mesh_locate(const mesh *m, vec2 x) {
    const int *first =
        &m->firsts[interval_of(m, 1, x.y) * ((int)m->lines[0]->len - 1) + interval_of(m, 0, x.x)];
    mesh_point best = {0};
    double deepest = -INFINITY;
    for (int k = first[0]; k < first[1] && deepest < 0; k++) {
        const element *e = &g_array_index(m->elements, element, k);
        vec2 r = sub(x, mesh_node(m, e->nodes[0]));
        double s1 = dot(e->gradients[1], r), s2 = dot(e->gradients[2], r), s0 = 1 - s1 - s2;
        if (!best.in || MIN(s0, MIN(s1, s2)) > deepest) {
            deepest = MIN(s0, MIN(s1, s2));
            best = (mesh_point){e, {s0, s1, s2}};
        }
    }
    return best;
}
