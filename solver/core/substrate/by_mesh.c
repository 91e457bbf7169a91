/* Corrections by finite elements. They serve any substrate, at some fifty times the cost of the
 * others.
 *
 * For layers in a box the mesh need only give what the walls add, which is smooth, and so can be coarse. */
#include "core/spec/resolution.h"
#include "core/substrate/mesh_correction.h"
#include "core/substrate/parts.h"

typedef struct {
    correction base;
    mesh_correction mesh;
    stiffness_spec stiffness;
    double blur; /* 0 for pictures */
} by_mesh;

static double wall_gap(const sheet *s, box2 cells) {
    return fmax(fmin(box_depth(s->substrate.box, cells.low), box_depth(s->substrate.box, cells.high)), 0);
}

/* It depends on the load alone, since the sheet's own focus is that of the layers. */
static mesh_focus focus_for_walls(const sheet *s) {
    const double GRID = 2;
    box2 cells = loading_bounds(&s->load);
    double finest =
        fmax(2 * sqrt(s->spacing), fmax(box_size(cells).x, box_size(cells).y) / MOST_ACROSS_FOCUS);
    box2 region = {{GRID * floor(cells.low.x / GRID - 0.2), GRID * floor(cells.low.y / GRID - 0.2)},
                   {GRID * ceil(cells.high.x / GRID + 0.2), GRID * ceil(cells.high.y / GRID + 0.2)}};
    double wanted = fmin(finest + wall_gap(s, cells) / 3, 4 * finest);
    return (mesh_focus){region, exp2(round(2 * log2(wanted)) / 2)};
}

static bool refocus_mesh(correction *base, sheet *s, kerato_error *error) {
    by_mesh *self = (by_mesh *)base;
    if (self->blur == 0)
        return true;
    if (!self->mesh.walls_alone)
        return mesh_correction_refocus(&self->mesh, s, error);
    mesh_focus focus = focus_for_walls(s);
    return same_focus(&focus, &self->mesh.built_for) ||
           mesh_correction_prepare(&self->mesh, &s->substrate, &focus, error);
}

static bool solve(correction *base, const sheet *s, G_GNUC_UNUSED const free_field *field,
                  kerato_error *error) {
    by_mesh *self = (by_mesh *)base;
    if (self->blur > 0)
        return mesh_correction_solve(&self->mesh, s, error);
    sheet focused = *s; /* only one part of a picture has its factors at a time */
    focused.grain = 0;  /* and a cell by itself gets the very mesh that it would get alone */
    bool solved = mesh_correction_refocus(&self->mesh, &focused, error) &&
                  mesh_correction_solve(&self->mesh, &focused, error);
    mesh_correction_keep_solution(&self->mesh);
    return solved;
}

/* What spreading a jump adds at a point that lies `past` an interface with this normal. */
static sym2 blurring(const by_mesh *self, vec2 x, vec2 normal, double past) {
    const double CLEAR = 0.02; /* of the interface, wherever the mesh has put it */
    sym2 beyond = mesh_correction_stress(&self->mesh, add(x, scale(CLEAR - past, normal)));
    sym2 before = mesh_correction_stress(&self->mesh, add(x, scale(-CLEAR - past, normal)));
    return sym_scale(blurred_step(past, self->blur) - (past > 0), sym_sub(beyond, before));
}

static void add_stress(const correction *base, int count, const vec2 *points, sym2 *stress) {
    const by_mesh *self = (const by_mesh *)base;
    const stiffness_spec *s = &self->stiffness;
    g_autoptr(GArray) breaks = g_array_new(FALSE, FALSE, sizeof(double));
    for (int k = 0; k < count; k++) {
        vec2 x = points[k];
        stress[k] = sym_add(stress[k], mesh_correction_stress(&self->mesh, x));
        double across = across_layers(s, x), past_rim = norm(sub(x, s->center)) - s->radius;
        if (s->pattern == INCLUSION && fabs(past_rim) < self->blur)
            stress[k] = sym_add(stress[k], blurring(self, x, unit(sub(x, s->center)), past_rim));
        if (self->blur > 0 && (s->pattern == STEP || s->pattern == STRIPES))
            layer_breaks(s, across - self->blur, across + self->blur, g_array_set_size(breaks, 0));
        for (guint n = 0; n < breaks->len; n++)
            stress[k] =
                sym_add(stress[k], blurring(self, x, s->normal, across - g_array_index(breaks, double, n)));
    }
}

static void displace(const correction *base, int count, const vec2 *points, vec2 *u) {
    const by_mesh *self = (const by_mesh *)base;
    for (int k = 0; k < count; k++)
        u[k] = mesh_corrected_displacement(&self->mesh, points[k], u[k]);
}

static double energy(const correction *base, G_GNUC_UNUSED const free_field *field, double free_energy) {
    const by_mesh *self = (const by_mesh *)base;
    return self->mesh.compliance * free_energy + self->mesh.energy;
}

static void release(correction *base) {
    mesh_correction_clear(&((by_mesh *)base)->mesh);
}

static correction *by_mesh_new(const problem_spec *problem, bool walls_alone, double blur) {
    static const correction_methods METHODS = {refocus_mesh, solve, add_stress, displace, energy, release};
    by_mesh *self = g_new(by_mesh, 1);
    *self = (by_mesh){.base.methods = &METHODS,
                      .mesh.walls_alone = walls_alone,
                      .stiffness = problem->substrate.stiffness,
                      .blur = blur};
    return &self->base;
}

static correction *wall_mesh_new(const problem_spec *problem) {
    return by_mesh_new(problem, true, resolution_of(problem->spacing).blur);
}

static correction *whole_mesh_new(const problem_spec *problem) {
    return by_mesh_new(problem, false, resolution_of(problem->spacing).blur);
}

static correction *viewed_mesh_new(const problem_spec *problem) {
    return by_mesh_new(problem, false, 0);
}

static double widest_for_walls(const sheet *s, box2 bounds, G_GNUC_UNUSED int cells) {
    return MOST_ACROSS_FOCUS * (2 * sqrt(s->spacing) + wall_gap(s, bounds) / 12);
}

static double widest(const sheet *s, box2 bounds, G_GNUC_UNUSED int cells) {
    double gap = fmax(distance_to_boundary(&s->substrate, bounds), 0);
    return MOST_ACROSS_FOCUS * (finest_element(&s->substrate, s->spacing) + gap / 12);
}

/* On an edge beside a wall or a jump, two meshes of one size differ by some percent at single points. So
 * there only cells that all but touch share a mesh. */
static double widest_for_viewing(const sheet *s, box2 bounds, int cells) {
    const double NEAR = 6, ROOM_FOR_A_CELL = 11;
    bool is_near = distance_to_boundary(&s->substrate, bounds) < NEAR;
    return fmin(widest(s, bounds, cells), is_near ? ROOM_FOR_A_CELL * sqrt(cells) : (double)INFINITY);
}

const correction_kind WALL_MESH = {wall_mesh_new, widest_for_walls, 0},
                      WHOLE_MESH = {whole_mesh_new, widest, 0},
                      VIEWED_MESH = {viewed_mesh_new, widest_for_viewing, 0};
