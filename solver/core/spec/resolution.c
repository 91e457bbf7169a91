/* The values at the default spacing keep the reference cases within their limits with few markers and steps.
 * Lengths and times shrink with the spacing, and the tolerance with its cube, which is the steps' order. */
#include "core/spec/resolution.h"

marker_resolution resolution_of(double spacing) {
    double size = fmin(spacing, COARSEST_MARKER_SPACING) / DEFAULT_SPACING;
    return (marker_resolution){
        .turning = 0.13 * size, /* some fifty markers round a circle */
        .longest = 0.45 * size, /* a fraction of the lamellipodium's depth, over which the stress varies */
        .growth = 0.17 * size,  /* the differences lose their order where the spacing changes faster */
        .smoothing = (int)ceil(5 / (size * size)),    /* reaches equally far at any spacing */
        .tolerance = fmax(6e-5 * pow(size, 3), 3e-8), /* the stress, in single precision, allows no less */
        .longest_step = 0.25 * size,
        .cutting_step = 0.01 * size, /* two sides then pass each other by about a corner's radius */
        .corner_radius = 0.01 * size,
        .least_area = 0.0016 * size * size, /* a speck of about two such radii, which tension ends at once */
        .least_tension = 0.002 * fmin(size, 1), /* these two lie well below those of any preset */
        .least_lag = 0.0005 * fmin(size, 1),
        .blur = 0.16 * size};
}
