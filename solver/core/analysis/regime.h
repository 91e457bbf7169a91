/* The kinds of motion. docs/analysis.md states the rule for each. */
#pragma once

#include "core/base/json.h"

typedef enum {
    REGIME_STEADY,
    REGIME_TURNING,
    REGIME_OSCILLATING,
    REGIME_IRREGULAR,
    REGIME_STOP_AND_GO,
    REGIME_STALLED,
    REGIME_STATIONARY,
    REGIME_FRAGMENTED,
    REGIME_UNDETERMINED,
    REGIMES
} regime_kind;

/* As a summary calls them. Ends with NULL. */
extern const char *const REGIME_NAMES[REGIMES + 1];

/* The regime of a summary. It is undetermined if the summary is NULL or names none. */
regime_kind regime_of(const json_t *summary);

/* Whether the cell keeps crawling, in a way that repeats. */
static inline bool crawls_regularly(regime_kind r) {
    return r == REGIME_STEADY || r == REGIME_TURNING || r == REGIME_OSCILLATING;
}
