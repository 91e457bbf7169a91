/* The cells of a colony that may touch each other within a stride, and so must step together. */
#pragma once

#include "core/spec/snapshot.h"

/* Gives each cell the number of its cluster, from 0, and returns how many there are. Two cells join if they
 * are nearer than their contact range and what they can close in `time`. One that has vanished gets NO_CELL.
 */
int find_clusters(const snapshot *state, double time, int threads, int *clusters);

/* Whether no cell is within the contact range of one from another cluster. */
bool are_apart(const snapshot *state, const int *clusters, int threads);
