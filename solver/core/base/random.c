#include "core/base/random.h"

#include <Random123/philox.h>
#include <math.h>

void random_uniforms(random_place place, double values[4]) {
    philox4x32_key_t key = {{place.seed, place.purpose}};
    philox4x32_ctr_t counter;
    for (int k = 0; k < 4; k++)
        counter.v[k] = (uint32_t)place.counter[k];
    philox4x32_ctr_t bits = philox4x32(counter, key);
    for (int k = 0; k < 4; k++)
        values[k] = (bits.v[k] + 0.5) * 0x1p-32;
}

/* By Box and Muller's transform. */
void random_normals(random_place place, double values[4]) {
    random_uniforms(place, values);
    for (int k = 0; k < 4; k += 2) {
        double radius = sqrt(-2 * log(values[k])), angle = 2 * M_PI * values[k + 1];
        values[k] = radius * cos(angle);
        values[k + 1] = radius * sin(angle);
    }
}
