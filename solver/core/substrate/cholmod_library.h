/* CHOLMOD, loaded when first needed: with its BLAS it takes longer to load than most runs take. */
#pragma once

#include "core/base/blas.h"
#include "core/base/error.h"

#include <cholmod.h>

#define CHOLMOD_FUNCTIONS(each)                                                                              \
    each(start) each(finish) each(allocate_triplet) each(free_triplet) each(triplet_to_sparse)               \
        each(free_sparse) each(analyze_p) each(factorize) each(free_factor) each(solve2) each(free_dense)

#define CHOLMOD_MEMBER(name) __typeof__(cholmod_##name) *(name);
typedef struct {
    CHOLMOD_FUNCTIONS(CHOLMOD_MEMBER)
} cholmod_library;

/* Never freed. NULL if the library cannot be loaded. */
const cholmod_library *cholmod_load(kerato_error *error);
