/* The method of fundamental solutions. In each part of the sheet, with its compliance s = 1/μ,
 *
 *     S = S_free + Σ (Kelvin's stress of F_j)        u = s (u_free + Σ (Kelvin's displacement of F_j) + rigid
 * motion)
 *
 * is in equilibrium for any forces F_j that lie outside that part. They are chosen by least squares so that u
 * vanishes on a rigid wall, S n on a free one, and both are the same on either side of an inclusion's rim.
 * A traction is weighted by the spacing there, which gives it the size of the displacement that it causes. */
#include "core/base/least_squares.h"
#include "core/spec/resolution.h"
#include "core/substrate/boundary_points.h"
#include "core/substrate/material.h"
#include "core/substrate/parts.h"

enum { RIGID_MOTIONS = 3 };

typedef struct {
    correction base;
    substrate_spec substrate;
    double blur;
    GArray *loaded; /* of box2: the focus, and then each needle's whole path */
    mesh_focus built_for;
    boundary_layout layout;
    least_squares system;
    double *unknowns; /* for each part: two for each source, and then its rigid motion */
    double twist;     /* of a floating box, which a body force balances */
} boundary_fit;

static int source_count(const boundary_fit *fit, int part) {
    return (int)fit->layout.sources[part]->len;
}

static const vec2 *sources_of_part(const boundary_fit *fit, int part) {
    return (const vec2 *)fit->layout.sources[part]->data;
}

static int first_unknown(const boundary_fit *fit, int part) {
    return part == AROUND ? 0 : 2 * source_count(fit, AROUND) + RIGID_MOTIONS;
}

static double compliance(const boundary_fit *fit, int part) {
    return part == INCLUDED ? 1 / fit->substrate.stiffness.ratio : 1;
}

/* Kelvin's solution, as in kelvin.c, for d from the point to the force. */
static inline sym2 force_stress(vec2 d, vec2 force, double nu) {
    double inverse = 1 / dot(d, d), along = dot(force, d), radial = 2 * along * inverse, soft = 1 - 2 * nu;
    double half_difference = soft * (force.x * d.x - force.y * d.y) + radial * (d.x * d.x - d.y * d.y) / 2;
    double shear = soft * (force.x * d.y + force.y * d.x) + radial * d.x * d.y;
    return sym_scale(inverse * (1 / (4 * M_PI * (1 - nu))),
                     (sym2){along + half_difference, shear, along - half_difference});
}

/* The displacement is this times the force. */
static sym2 force_compliance(vec2 d, double nu) {
    return sym_scale(1 / (8 * M_PI * (1 - nu)), sym_add(isotropic(-(3 - 4 * nu) * log(dot(d, d)) / 2),
                                                        sym_scale(1 / dot(d, d), outer(d, d))));
}

/* Without a box nothing may move far away. */
static vec2 rigid_motion(const boundary_fit *fit, int part, int which, vec2 x) {
    const substrate_spec *s = &fit->substrate;
    if (part == AROUND && !s->boxed)
        return (vec2){0, 0};
    vec2 center = part == AROUND ? box_center(s->box) : s->stiffness.center;
    return which == 2 ? right_of(sub(center, x)) : (vec2){which == 0, which == 1};
}

static void set_column(const boundary_fit *fit, double *rows, int column, vec2 value) {
    rows[column] = value.x;
    rows[fit->system.columns + column] = value.y;
}

/* Fills one part's columns of two rows. */
static void fill_displacement(const boundary_fit *fit, double *rows, int part, vec2 x, double weight) {
    int column = first_unknown(fit, part);
    for (int j = 0; j < source_count(fit, part); j++, column += 2) {
        sym2 c =
            sym_scale(weight, force_compliance(sub(sources_of_part(fit, part)[j], x), fit->substrate.nu));
        set_column(fit, rows, column, (vec2){c.xx, c.xy});
        set_column(fit, rows, column + 1, (vec2){c.xy, c.yy});
    }
    for (int which = 0; which < RIGID_MOTIONS; which++)
        set_column(fit, rows, column + which, scale(weight, rigid_motion(fit, part, which, x)));
}

static void fill_traction(const boundary_fit *fit, double *rows, int part, const boundary_point *p,
                          double weight) {
    for (int j = 0; j < source_count(fit, part); j++)
        for (int axis = 0; axis < 2; axis++) {
            sym2 s = force_stress(sub(sources_of_part(fit, part)[j], p->position),
                                  (vec2){axis == 0, axis == 1}, fit->substrate.nu);
            set_column(fit, rows, first_unknown(fit, part) + 2 * j + axis,
                       scale(weight, apply(s, p->normal)));
        }
}

static double rim_weight(const boundary_fit *fit) {
    return 1 / fmax(compliance(fit, INCLUDED), 1);
}

static void build(boundary_fit *fit, const mesh_focus *focus) {
    g_array_index(fit->loaded, box2, 0) = focus->region;
    boundary_lay_out(&fit->layout, &fit->substrate, fit->loaded, 2 * fit->blur);
    const boundary_point *checks = (const boundary_point *)fit->layout.checks->data;
    int rows = 0, columns = first_unknown(fit, INCLUDED) + 2 * source_count(fit, INCLUDED) + RIGID_MOTIONS;
    for (guint k = 0; k < fit->layout.checks->len; k++)
        rows += checks[k].kind == ON_RIM ? 4 : 2;
    least_squares_init(&fit->system, rows, columns);
    double *row = fit->system.matrix;
    for (const boundary_point *p = checks; p < checks + fit->layout.checks->len;
         p++, row += 2 * (ptrdiff_t)columns) {
        if (p->kind == ON_RIGID_WALL)
            fill_displacement(fit, row, AROUND, p->position, 1);
        else
            fill_traction(fit, row, AROUND, p, p->spacing);
        if (p->kind == ON_RIM) {
            fill_traction(fit, row, INCLUDED, p, -p->spacing);
            row += 2 * (ptrdiff_t)columns;
            fill_displacement(fit, row, AROUND, p->position, rim_weight(fit));
            fill_displacement(fit, row, INCLUDED, p->position, -rim_weight(fit) * compliance(fit, INCLUDED));
        }
    }
    least_squares_factor(&fit->system);
    fit->unknowns = g_renew(double, fit->unknowns, columns);
    fit->built_for = *focus;
}

/* The focus is the cells' bounds with a margin, and its size is that margin. */
static bool refocus_fit(correction *self, sheet *s, G_GNUC_UNUSED kerato_error *error) {
    boundary_fit *fit = (boundary_fit *)self;
    box2 bounds = sheet_bounds(s);
    double margin = fmax(0.4 * distance_to_boundary(&s->substrate, bounds), 1);
    if (!focus_holds(&s->focus, bounds, margin))
        s->focus = (mesh_focus){box_grown(bounds, margin), margin};
    if (!same_focus(&s->focus, &fit->built_for))
        build(fit, &s->focus);
    return true;
}

static double torque_of(const cell_load *cell) {
    sym2 moment = outline_second_moment(cell->edge, cell->centroid), pull = cell->contractility;
    return (pull.xx - pull.yy) * moment.xy + pull.xy * (moment.yy - moment.xx);
}

static double twist_of(const loading *load, box2 box) {
    double torque = 0;
    for (int k = 0; k < load->cell_count; k++)
        torque += torque_of(&load->cells[k]);
    for (int k = 0; k < load->needle_count; k++)
        torque += cross(sub(load->needles[k].position, box_center(box)), load->needles[k].force);
    vec2 size = box_size(box);
    return torque / (size.x * size.y * dot(size, size) / 12);
}

/* The field of the body force -twist r e_θ. */
static sym2 twist_stress(const boundary_fit *fit, vec2 x) {
    vec2 r = sub(x, box_center(fit->substrate.box));
    return sym_scale(-fit->twist / 2, outer(r, right_of(r)));
}

static vec2 twist_displacement(const boundary_fit *fit, vec2 x) {
    vec2 r = sub(x, box_center(fit->substrate.box));
    return scale(-fit->twist * dot(r, r) / 8, right_of(r));
}

KERNEL static void sources_block(const vec2 *sources, const double *forces, ptrdiff_t count, double nu,
                                 const double *x, const double *y, double sums[restrict 3][LANES]) {
    double xx[LANES] = {0}, xy[LANES] = {0}, yy[LANES] = {0};
    for (ptrdiff_t j = 0; j < count; j++) {
        EACH_LANE {
            sym2 s = force_stress((vec2){sources[j].x - x[lane], sources[j].y - y[lane]},
                                  (vec2){forces[2 * j], forces[2 * j + 1]}, nu);
            xx[lane] += s.xx;
            xy[lane] += s.xy;
            yy[lane] += s.yy;
        }
    }
    memcpy(sums[0], xx, sizeof xx);
    memcpy(sums[1], xy, sizeof xy);
    memcpy(sums[2], yy, sizeof yy);
}

/* Each part's field holds a little way beyond its rim, so the two can be blended. */
static double share_of(const boundary_fit *fit, int part, vec2 x) {
    const stiffness_spec *s = &fit->substrate.stiffness;
    double included = has_inclusion(&fit->substrate)
                          ? blurred_step(s->radius - norm(sub(x, s->center)), fmin(fit->blur, s->radius / 4))
                          : 0;
    return part == INCLUDED ? included : 1 - included;
}

static void add_stress(const correction *self, int count, const vec2 *points, sym2 *stress) {
    const boundary_fit *fit = (const boundary_fit *)self;
    for (int first = 0; first < count; first += LANES)
        for (int part = 0; part < PARTS; part++) {
            double x[LANES], y[LANES], shares[LANES], sums[3][LANES], total = 0;
            for (int lane = 0; lane < LANES; lane++) {
                vec2 point = points[MIN(first + lane, count - 1)];
                x[lane] = point.x;
                y[lane] = point.y;
                shares[lane] = share_of(fit, part, point);
                total += shares[lane];
            }
            if (total == 0)
                continue;
            sources_block(sources_of_part(fit, part), fit->unknowns + first_unknown(fit, part),
                          source_count(fit, part), fit->substrate.nu, x, y, sums);
            for (int lane = 0; lane < MIN(LANES, count - first); lane++)
                if (shares[lane] > 0)
                    stress[first + lane] =
                        sym_add(stress[first + lane],
                                sym_scale(shares[lane], (sym2){sums[0][lane], sums[1][lane], sums[2][lane]}));
        }
    for (int k = 0; k < count && fit->twist != 0; k++)
        stress[k] = sym_add(stress[k], twist_stress(fit, points[k]));
}

static void displace(const correction *self, int count, const vec2 *points, vec2 *u) {
    const boundary_fit *fit = (const boundary_fit *)self;
    for (int k = 0; k < count; k++) {
        int part = share_of(fit, INCLUDED, points[k]) > 0.5 ? INCLUDED : AROUND;
        const double *unknown = fit->unknowns + first_unknown(fit, part);
        vec2 sum = add(u[k], twist_displacement(fit, points[k]));
        for (int j = 0; j < source_count(fit, part); j++, unknown += 2)
            sum = add(
                sum, apply(force_compliance(sub(sources_of_part(fit, part)[j], points[k]), fit->substrate.nu),
                           (vec2){unknown[0], unknown[1]}));
        for (int which = 0; which < RIGID_MOTIONS; which++)
            sum = add(sum, scale(unknown[which], rigid_motion(fit, part, which, points[k])));
        u[k] = scale(compliance(fit, part), sum);
    }
}

/* Nothing fixes how a floating box is turned, yet a torque would work on that turn. So it is made zero. */
static void remove_rotation(boundary_fit *fit, const free_field *field) {
    enum { SIDE = 6, PROBES = SIDE * SIDE };
    box2 box = fit->substrate.box;
    vec2 points[PROBES], u[PROBES];
    for (int j = 0, k = 0; j < SIDE; j++)
        for (int i = 0; i < SIDE; i++, k++)
            points[k] =
                add(box.low, (vec2){box_size(box).x * (i + 0.5) / SIDE, box_size(box).y * (j + 0.5) / SIDE});
    free_displacement(field, PROBES, points, u);
    displace(&fit->base, PROBES, points, u);
    double turn = 0, inertia = 0;
    for (int k = 0; k < PROBES; k++) {
        vec2 r = sub(points[k], box_center(box));
        turn += cross(r, u[k]);
        inertia += dot(r, r);
    }
    vec2 lever = right_of(sub(box_center(box), fit->substrate.stiffness.center));
    for (int part = 0; part < PARTS; part++) {
        double *rigid = fit->unknowns + first_unknown(fit, part) + 2 * (ptrdiff_t)source_count(fit, part);
        double change = turn / inertia / compliance(fit, part);
        rigid[0] -= part == INCLUDED ? change * lever.x : 0;
        rigid[1] -= part == INCLUDED ? change * lever.y : 0;
        rigid[2] -= change;
    }
}

static bool solve_fit(correction *self, const sheet *s, const free_field *field,
                      G_GNUC_UNUSED kerato_error *error) {
    boundary_fit *fit = (boundary_fit *)self;
    const boundary_point *checks = (const boundary_point *)fit->layout.checks->data;
    int count = (int)fit->layout.checks->len, held_count = 0, free_count = 0;
    fit->twist = is_floating(&s->substrate) ? twist_of(&s->load, s->substrate.box) : 0;
    g_autofree vec2 *held = g_new0(vec2, count), *loose = g_new0(vec2, count), *u = g_new0(vec2, count),
                    *data = g_new(vec2, 2 * (size_t)count);
    g_autofree sym2 *stress = g_new0(sym2, count);
    for (int k = 0; k < count; k++) {
        if (checks[k].kind == ON_FREE_WALL)
            loose[free_count++] = checks[k].position;
        else
            held[held_count++] = checks[k].position;
    }
    free_displacement(field, held_count, held, u);
    free_stress(field, free_count, loose, stress);
    vec2 *next = data;
    for (int k = 0, of_held = 0, of_free = 0; k < count; k++) {
        const boundary_point *p = &checks[k];
        if (p->kind == ON_FREE_WALL) {
            *next++ = scale(-p->spacing,
                            apply(sym_add(stress[of_free++], twist_stress(fit, p->position)), p->normal));
        } else if (p->kind == ON_RIGID_WALL) {
            *next++ = scale(-1, u[of_held++]);
        } else {
            *next++ = (vec2){0, 0};
            *next++ = scale(rim_weight(fit) * (compliance(fit, INCLUDED) - 1),
                            add(u[of_held++], twist_displacement(fit, p->position)));
        }
    }
    least_squares_solve(&fit->system, &data->x, fit->unknowns);
    if (is_floating(&s->substrate))
        remove_rotation(fit, field);
    return true;
}

/* By reciprocity, for a cell that lies within one part. */
static double energy(const correction *self, const free_field *field, double free_energy) {
    const boundary_fit *fit = (const boundary_fit *)self;
    const cell_load *cell = field->load->cells;
    box2 bounds = loading_bounds(field->load);
    if (has_inclusion(&fit->substrate) && distance_to_change(&fit->substrate.stiffness, bounds) == 0)
        return NAN;
    int part = share_of(fit, INCLUDED, cell->centroid) > 0.5 ? INCLUDED : AROUND;
    ptrdiff_t count = source_count(fit, part);
    const double *unknowns = fit->unknowns + first_unknown(fit, part);
    g_autofree vec2 *u = g_new(vec2, count);
    free_cell_displacement(field, (int)count, sources_of_part(fit, part), u);
    double work = unknowns[2 * count + 2] * torque_of(cell);
    for (ptrdiff_t j = 0; j < count; j++)
        work += unknowns[2 * j] * u[j].x + unknowns[2 * j + 1] * u[j].y;
    return compliance(fit, part) * (free_energy + work / 2);
}

static void release(correction *self) {
    boundary_fit *fit = (boundary_fit *)self;
    g_array_unref(fit->loaded);
    boundary_layout_clear(&fit->layout);
    least_squares_clear(&fit->system);
    g_free(fit->unknowns);
}

static correction *boundary_fit_new(const problem_spec *problem) {
    static const correction_methods METHODS = {refocus_fit, solve_fit, add_stress, displace, energy, release};
    boundary_fit *fit = g_new0(boundary_fit, 1);
    fit->base.methods = &METHODS;
    fit->substrate = problem->substrate;
    fit->blur = resolution_of(problem->spacing).blur;
    fit->loaded = g_array_new(FALSE, TRUE, sizeof(box2));
    g_array_set_size(fit->loaded, 1);
    for (const needle_spec *needle = problem->needles; needle < problem->needles + problem->needle_count;
         needle++) {
        box2 path = empty_box();
        for (int k = 0; k < needle->count; k++)
            path = box_with(path, needle->path[k].position);
        g_array_append_val(fit->loaded, path);
    }
    return &fit->base;
}

/* Four walls around such a box take fewer sources than boundary_points.c allows. */
static double widest(const sheet *s, box2 bounds, G_GNUC_UNUSED int cells) {
    return fmax(160 * resolution_of(s->spacing).blur, 15 * distance_to_boundary(&s->substrate, bounds));
}

const correction_kind BOUNDARY_FIT = {boundary_fit_new, widest, 0};
