/* What walls and stiffness add to the free field, for a sheet that is solved at every stage of a step. */
#pragma once

#include "core/spec/stiffness.h"
#include "core/substrate/free_field.h"
#include "core/substrate/sheet.h"

typedef struct correction correction;

typedef struct {
    /* Moves the sheet's focus if the load has left it, and prepares for that focus. */
    bool (*refocus)(correction *self, sheet *s, kerato_error *error);

    bool (*solve)(correction *self, const sheet *s, const free_field *field, kerato_error *error);
    void (*add_stress)(const correction *self, int count, const vec2 *points, sym2 *stress);

    /* Turns the free field's displacement into the true one. */
    void (*displace)(const correction *self, int count, const vec2 *points, vec2 *u);

    /* A lone cell's strain energy, given its energy in the free field. NaN where it has no short way. */
    double (*energy)(const correction *self, const free_field *field, double free_energy);

    void (*release)(correction *self);
} correction_methods;

struct correction {
    const correction_methods *methods;
};

/* The longer side of the box around a cell and its needles, turned to lie along the layers; and the most that
 * they hold. */
double span_along_layers(const sheet *s);
double widest_for_layers(double spacing);

/* Whether a focus still holds `bounds`, at about the size wanted. */
static inline bool focus_holds(const mesh_focus *focus, box2 bounds, double size) {
    return focus->size > 0.6 * size && focus->size < 1.3 * size &&
           box_depth(focus->region, bounds.low) >= 0 && box_depth(focus->region, bounds.high) >= 0;
}
