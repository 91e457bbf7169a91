/* A request for a sweep, and the specs that it stands for. docs/studies.md describes it. */
#pragma once

#include "core/spec/list_cache.h"
#include "core/spec/spec.h"
#include "study/plan.h"

/* Zero-initialize. */
typedef struct {
    json_t *plan, *base;
    json_t *filled;      /* the base with its defaults, for the lists in which a field is varied */
    GPtrArray *pointers; /* of each varied field, and then of each drawn one */
    GPtrArray *places;   /* in the request, of the same */
    list_cache *cache;
    char *name;
} sweep;

void sweep_clear(sweep *s);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(sweep, sweep_clear)

/* As the request names the field of that index in `pointers`. */
static inline const char *sweep_path(const sweep *s, guint field) {
    return strchr((const char *)s->places->pdata[field] + 1, '/') + 1;
}

/* Whether a field lies within a cell that only the filled-in spec lists: one of a preset, or a scattered one.
 */
static inline bool needs_filled_cells(const sweep *s, const char *pointer) {
    return g_str_has_prefix(pointer, "/cells/") && !json_is_array(json_object_get(s->base, "cells"));
}

/* Checks all but the specs themselves. */
bool sweep_read(sweep *s, const json_t *request, faults *errors);

/* Quick enough that a caller can cancel between runs: lists that the sweep does not vary are filled and
 * printed once. So only one thread may use a sweep. */
kerato_spec *sweep_spec(const sweep *s, int run);

/* Adds the faults of a run's spec to `list`, each once, at the part of the request that causes it. */
void sweep_blame(const sweep *s, int run, const faults *found, faults *list);
