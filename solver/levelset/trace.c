/* The zero level of φ by marching squares. Splitting and merging need no special care: they are what the
 * signs of the nodes say. */
#include "levelset/band.h"

/* Where φ vanishes between the node at `phi` and the one `stride` further, in [0, 1]. A parabola with the
 * smaller of the two second differences is third-order accurate, and stays safe beside a kink. */
static double crossing(const float *phi, ptrdiff_t stride) {
    float a = phi[0], b = phi[stride];
    float bend = minmod((phi[-stride] + b) - 2 * a, (phi[2 * stride] + a) - 2 * b);
    float slope = b - a, middle = (a + b) / 2 - bend / 8;
    float root = sqrtf(maxf(slope * slope - 2 * bend * middle, 0));
    float shift = -2 * middle / (slope + copysignf(root, slope));
    return 0.5 + (double)minf(maxf(shift, -0.5f), 0.5f);
}

/* Corner c of a square counts counter-clockwise from its lower left; side c runs from corner c to c + 1. */
static const int CORNER_I[4] = {0, 1, 1, 0}, CORNER_J[4] = {0, 0, 1, 1};
static const int ACROSS_I[4] = {0, 1, 0, -1}, ACROSS_J[4] = {-1, 0, 1, 0};

/* The contour enters by `side`, with the cell on its left. Returns the side by which it leaves. */
static int exit_side(const band *level, int i, int j, int side) {
    float phi[4];
    for (int c = 0; c < 4; c++)
        phi[c] = *band_node(level, i + CORNER_I[(side + c) & 3], j + CORNER_J[(side + c) & 3]);
    bool far_right = phi[2] > 0, far_left = phi[3] > 0;
    if (far_right && !far_left) /* a saddle: the mean decides whether the two inner corners are joined */
        return (side + ((phi[0] + phi[2]) + (phi[1] + phi[3]) > 0 ? 1 : 3)) & 3;
    return (side + (far_right ? 1 : far_left ? 2 : 3)) & 3;
}

/* Walks the contour that enters square (i, j) from below. Marks each such upward crossing. */
static void follow_contour(band *level, int i, int j, outline *edge) {
    int side = 0;
    while (side != 0 || !level->marks[j * level->nx + i]) {
        int ni = i + (side == 1), nj = j + (side == 2);
        if (side % 2 == 0)
            outline_add(edge, band_between(level, ni, nj, (vec2){crossing(band_node(level, ni, nj), 1), 0}));
        else
            outline_add(
                edge, band_between(level, ni, nj, (vec2){0, crossing(band_node(level, ni, nj), level->nx)}));
        if (side == 0)
            level->marks[j * level->nx + i] = 1;
        int out = exit_side(level, i, j, side);
        i += ACROSS_I[out];
        j += ACROSS_J[out];
        side = (out + 2) & 3;
    }
    outline_close(edge);
}

/* One bit for each lane whose node is inside while its right neighbour is not. */
static unsigned upward_crossings(const band *level, const band_tile *tile) {
    typedef float row_values __attribute__((vector_size(TILE * sizeof(float))));
    typedef int row_bits __attribute__((vector_size(TILE * sizeof(int))));
    row_bits bits = {0};
    for (int row = 0; row < TILE; row++) {
        row_values here, right;
        memcpy(&here, band_node(level, tile->i, tile->j + row), sizeof here);
        memcpy(&right, band_node(level, tile->i + 1, tile->j + row), sizeof right);
        bits |= (here > 0) & ~(right > 0) & ((row_bits){1, 2, 4, 8} << (TILE * row));
    }
    return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
}

void band_trace(band *level, outline *edge) {
    g_autofree unsigned *crossings = g_new0(unsigned, level->tile_count);
    FOR_EACH_SHARED(level->threads, t, level->tile_count,
                    crossings[t] = upward_crossings(level, &level->tiles[t]));
    outline_reset(edge);
    for (int t = 0; t < level->tile_count; t++)
        for (unsigned bits = crossings[t]; bits; bits &= bits - 1) {
            int lane = __builtin_ctz(bits), i = level->tiles[t].i + lane % TILE,
                j = level->tiles[t].j + lane / TILE;
            if (!level->marks[j * level->nx + i])
                follow_contour(level, i, j, edge);
            level->marks[j * level->nx + i] = 0; /* the scan passes each crossing once */
        }
}
