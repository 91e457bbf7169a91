/* Where the conditions on walls and on an inclusion's rim are checked, and where the point forces go that
 * meet them. Both lie the closer together, the nearer they are to the load. */
#pragma once

#include "core/substrate/sheet.h"

typedef enum { ON_RIGID_WALL, ON_FREE_WALL, ON_RIM } boundary_kind;

typedef struct {
    vec2 position, normal; /* out of the box, or out of the inclusion */
    double spacing;
    boundary_kind kind;
} boundary_point;

/* The two parts of a sheet. The forces that shape the field in one lie outside it. */
enum { AROUND, INCLUDED, PARTS };

/* Zero-initialize. */
typedef struct {
    GArray *checks;         /* of boundary_point */
    GArray *sources[PARTS]; /* of vec2 */
} boundary_layout;

/* `loaded` holds the boxes within which forces act. No two sources are closer than about `finest`. */
void boundary_lay_out(boundary_layout *layout, const substrate_spec *substrate, const GArray *loaded,
                      double finest);
void boundary_layout_clear(boundary_layout *layout);
