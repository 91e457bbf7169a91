/* A law with a threshold makes V jump along the edge. Taken at the markers alone, it would also jump in time
 * whenever one of them crosses the threshold, and no step could be long. So each jump is found between its
 * two markers, and spread over a few to either side. That width shrinks with the spacing. */
#pragma once

#include "core/edge/law.h"

/* `points` and `speeds` have an entry for each marker of the edge. */
void spread_thresholds(const edge_law *law, const outline *edge, const edge_point *points, double *speeds);
