/* A mesh of six-node triangles that is fine around the cell and coarsens away from it.
 *
 * It is a grid of rectangles, each cut in two. Grid lines lie on straight interfaces. The rim of an
 * inclusion, and an oblique interface, cut the triangles that they cross. The mesh is mirror-symmetric
 * wherever the set-up is. */
#pragma once

#include "core/substrate/material.h"
#include "core/substrate/sheet.h"

typedef struct {
    int nodes[6];      /* the corners, counter-clockwise, then the middle of the side opposite each */
    vec2 gradients[3]; /* of the barycentric coordinates */
    double area;
    moduli material;
    double corner_factors[3]; /* on the material: they let it vary linearly */
} element;

typedef struct {
    GArray *lines[2]; /* of double: the grid's x and y */
    GArray *nodes;    /* of vec2 */
    GArray *sides;    /* of guint8, for each node: bit s is set if it lies on side s */
    GArray *elements; /* rectangle by rectangle, in rows */
    int *firsts;      /* the first element of each rectangle, and one past the last */
    vec2 turn;        /* of the elements' materials, under oblique layers; else zero */
} mesh;

/* A focus that would need more elements along a side gets coarser ones. */
enum { MOST_ACROSS_FOCUS = 60 };

double finest_element(const substrate_spec *substrate, double spacing);

/* Updates `focus` if the cell has outgrown it, or come to need another size. */
void refocus(mesh_focus *focus, const substrate_spec *substrate, double spacing, box2 cell);

/* The box, or for an unbounded sheet a square whose sides are too far away to matter. */
box2 mesh_domain(const substrate_spec *substrate, const mesh_focus *focus);

void mesh_build(mesh *m, const substrate_spec *substrate, const mesh_focus *focus);
void mesh_clear(mesh *m);

/* A point as an element and its barycentric coordinates. A point outside takes the nearest element. */
typedef struct {
    const element *in;
    double shares[3];
} mesh_point;

mesh_point mesh_locate(const mesh *m, vec2 x);

static inline vec2 mesh_node(const mesh *m, int node) {
    return g_array_index(m->nodes, vec2, node);
}

static inline double shape_value(const double shares[3], int k) {
    return k < 3 ? shares[k] * (2 * shares[k] - 1) : 4 * shares[(k + 1) % 3] * shares[(k + 2) % 3];
}

static inline vec2 shape_gradient(const element *e, const double shares[3], int k) {
    int a = (k + 1) % 3, b = (k + 2) % 3;
    return k < 3 ? scale(4 * shares[k] - 1, e->gradients[k])
                 : add(scale(4 * shares[a], e->gradients[b]), scale(4 * shares[b], e->gradients[a]));
}

static inline double stiffness_factor(const element *e, const double shares[3]) {
    return e->corner_factors[0] * shares[0] + e->corner_factors[1] * shares[1] +
           e->corner_factors[2] * shares[2];
}
