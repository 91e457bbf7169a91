/* The noise in the edge's speed: a Gaussian field ξ(r, t) with mean 0, where r = x - c, and the covariance
 *
 *     amplitude² exp(-(d/length)² - (s/time)²)
 *
 * at the distance d and the lag s. It is a sum of Gaussian bumps on a lattice of half a length and half a
 * time, whose heights follow from the seed, the cell's number and the node. So it is smooth, and depends on
 * no step or marker. */
#pragma once

#include "core/spec/snapshot.h"

/* The heights around one cell, which only spare drawing them again. Zero-initialize. */
typedef struct {
    int low[3], size[3]; /* of the block of nodes, along x, y and t */
    float *heights;
} noise_cache;

void noise_cache_clear(noise_cache *cache);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(noise_cache, noise_cache_clear)

/* Adds ξ to the speed of each point of the cell's edge. */
void add_noise(const cell_state *cell, noise_cache *cache, double *speeds);
