/* What a fit is worth, in a word and in sentences. */
#pragma once

#include "core/base/json.h"

/* A fit with less is poor. */
static const double LEAST_OVERLAP = 0.85;

enum { VERDICT_GOOD, VERDICT_NO_BETTER, VERDICT_POOR, VERDICTS };

extern const char *const VERDICT_NAMES[VERDICTS + 1];

/* The same for people. */
extern const char *const VERDICT_TITLES[VERDICTS];

/* Adds "verdict" and "explanation" to a cell's result, by its overlaps, coverage and parameters. `pixels` is
 * the area of its mask, and infinite for a drawn outline. */
void add_verdict(json_t *result, double pixels);

/* What a reader must know beside the verdict, whatever that is. */
enum { CAVEAT_AT_BOUND, CAVEAT_NOTHING_FIXED, CAVEAT_UNDECIDED_FRONT, CAVEAT_LOOSE_MATCH, CAVEATS };
extern const char *const CAVEAT_NAMES[CAVEATS + 1], *const CAVEAT_TITLES[CAVEATS];

/* Adds the list "caveats", of their names. */
void add_caveats(json_t *result, bool front_is_undecided);

bool has_caveat(const json_t *result, int caveat);

/* To stand wherever the fitted sizes of cells do. */
extern const char SIZE_CAVEAT[];
