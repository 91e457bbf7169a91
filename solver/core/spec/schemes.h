/* The ways to move an edge, and what each can do. */
#pragma once

#include <stdbool.h>

typedef enum { SCHEME_WENO5, SCHEME_PAPER, SCHEME_MARKERS, SCHEME_KINDS } scheme_kind;

typedef struct {
    const char *name;

    /* A level set. It needs a cell thicker than its spacing, can take the stress from a grid too, and rounds
     * corners by itself where there is no edge tension. */
    bool has_grid;

    bool has_several_cells, has_contact, has_protocol;
    bool has_own_laws; /* and noise */

    /* Its reinitialization shifts the edge in every step, however short. */
    bool shifts_in_every_step;

    int checkpoint_format;
} scheme_traits;

extern const scheme_traits SCHEMES[SCHEME_KINDS];

/* The first for a name that is none. */
scheme_kind scheme_named(const char *name);
