/* Random numbers that are a function of a key and a counter, so that nothing has to remember a state. */
#pragma once

#include <stdint.h>

/* What the numbers are for. Each purpose has its own, whatever the seed. */
typedef enum { FOR_NOISE = 1, FOR_DRAWS, FOR_SEEDS } random_purpose;

typedef struct {
    uint32_t seed;
    random_purpose purpose;
    int32_t counter[4];
} random_place;

/* Between 0 and 1, and neither of those. */
void random_uniforms(random_place place, double values[4]);

/* With a mean of 0 and a variance of 1. */
void random_normals(random_place place, double values[4]);
