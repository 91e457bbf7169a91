/* One frame of a run, with the fields that follow from its outline and polarization. */
#pragma once

#include "core/edge/law.h"
#include "core/spec/units.h"
#include "core/substrate/gel.h"
#include "core/substrate/sheet.h"
#include "io/folder/reader.h"

/* Zero-initialize. It must not be moved once loaded. */
typedef struct {
    const problem_spec *problem;
    int frame;
    double t;
    snapshot state;            /* cell by cell */
    outline edge, initial;     /* of all cells together, now and in the first frame */
    outline_measures measures; /* of all together, but the centroid is the mean of theirs */
    sheet *sheet;              /* holds the load; solved only by scene_solve */
    gel *gel;                  /* once it is solved, if its units have one */
} scene;

bool scene_load(scene *s, const kerato_folder *folder, int frame, kerato_error *error);
void scene_clear(scene *s);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(scene, scene_clear)

/* Always by the contour method, which gives the field of a `grid` run without its factorization. */
bool scene_solve(scene *s, kerato_error *error);

/* Of a solved scene: those of the gel if it has one, and else of the sheet. */
void scene_displacement(const scene *s, int count, const vec2 *points, vec2 *u);
double scene_energy(const scene *s);

/* The dimension in which a problem shows one of those two. Any other stays as it is. */
dimension as_shown(const problem_spec *problem, dimension kind);

/* The unit vector along `motion`, or along the cell's initial axis where it hardly moves. */
vec2 forward_direction(const cell_spec *cell, vec2 motion);
