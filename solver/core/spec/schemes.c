#include "core/spec/schemes.h"

#include <glib.h>

const scheme_traits SCHEMES[SCHEME_KINDS] = {
    [SCHEME_WENO5] = {"weno5", .has_grid = true, .checkpoint_format = 1},
    [SCHEME_PAPER] = {"paper", .has_grid = true, .shifts_in_every_step = true, .checkpoint_format = 1},
    [SCHEME_MARKERS] = {"markers", .has_several_cells = true, .has_contact = true, .has_protocol = true,
                        .has_own_laws = true, .checkpoint_format = 2}};

scheme_kind scheme_named(const char *name) {
    for (int kind = 0; kind < SCHEME_KINDS; kind++)
        if (g_strcmp0(name, SCHEMES[kind].name) == 0)
            return (scheme_kind)kind;
    return (scheme_kind)0;
}
