#include "core/base/cyclic.h"

#include "core/base/simd.h"

#include <glib.h>

static inline int folded(int index, int count) {
    return 2 * index < count ? 2 * index : 2 * (count - 1 - index) + 1;
}

/* Leaves L below the diagonal and U above, with each row divided by its pivot. The diagonal holds the
 * inverse pivots. */
static void eliminate(folded_row *rows, int count) {
    static const folded_row NOTHING;
    for (int k = 0; k < count; k++) {
        folded_row row = rows[k]; /* it stays in registers until it is done */
#pragma GCC unroll 6
        for (int lead = 0; lead < FOLDED_REACH; lead++) {
            int above = k - FOLDED_REACH + lead;
            const double *upper = (above < 0 ? &NOTHING : &rows[above])->entries + FOLDED_REACH;
#pragma GCC unroll 6
            for (int m = 1; m <= FOLDED_REACH; m++)
                row.entries[lead + m] -= row.entries[lead] * upper[m];
        }
        double inverse = 1 / row.entries[FOLDED_REACH];
#pragma GCC unroll 13
        for (int m = 0; m <= 2 * FOLDED_REACH; m++)
            rows[k].entries[m] = m == FOLDED_REACH ? inverse : inverse * row.entries[m];
    }
}

void cyclic_factor(const cyclic_row *rows, int count, double shift, folded_row *factors) {
    g_assert(count > 2 * CYCLIC_REACH);
    memset(factors, 0, (size_t)count * sizeof *factors);
    for (int k = 0; k < count; k++) {
        int place = folded(k, count);
        double *diagonal = factors[place].entries + FOLDED_REACH;
        for (int m = -CYCLIC_REACH; m <= CYCLIC_REACH; m++) {
            int other = k + m + (k + m < 0) * count - (k + m >= count) * count;
            diagonal[folded(other, count) - place] = -rows[k].entries[m + CYCLIC_REACH];
        }
        diagonal[0] += shift;
    }
    eliminate(factors, count);
}

/* The nearest unknown comes last in each sum, since it was found last. The latest ones stay in registers. */
#define SUBSTITUTE(type, factors, count, x)                                                                  \
    do {                                                                                                     \
        type a = {0}, b = a, c = a, d = a, e = a, f = a;                                                     \
        for (int k = 0; k < (count); k++) {                                                                  \
            const double *r = (factors)[k].entries;                                                          \
            type own = r[6] * (x)[k] - r[0] * a - r[1] * b - r[2] * c - r[3] * d - r[4] * e - r[5] * f;      \
            a = b, b = c, c = d, d = e, e = f, f = (x)[k] = own;                                             \
        }                                                                                                    \
        a = b = c = d = e = f = (type){0};                                                                   \
        for (int k = (count)-1; k >= 0; k--) {                                                               \
            const double *r = (factors)[k].entries;                                                          \
            type own = (x)[k] - r[12] * a - r[11] * b - r[10] * c - r[9] * d - r[8] * e - r[7] * f;          \
            a = b, b = c, c = d, d = e, e = f, f = (x)[k] = own;                                             \
        }                                                                                                    \
    } while (0)
G_STATIC_ASSERT(FOLDED_REACH == 6);

void cyclic_solve(const folded_row *factors, int count, double *values, double *room) {
    for (int k = 0; k < count; k++)
        room[folded(k, count)] = values[k];
    SUBSTITUTE(double, factors, count, room);
    for (int k = 0; k < count; k++)
        values[k] = room[folded(k, count)];
}

typedef double sides
    __attribute__((vector_size(sizeof(double[CYCLIC_SIDES])), aligned(sizeof(double)), may_alias));

KERNEL static void solve_sides(const folded_row *factors, int count, double *const values[3], sides *x) {
    for (int k = 0; k < count; k++)
        x[folded(k, count)] = (sides){values[0][k], values[1][k], values[2][k], 0};
    SUBSTITUTE(sides, factors, count, x);
    for (int k = 0; k < count; k++)
        for (int side = 0; side < 3; side++)
            values[side][k] = x[folded(k, count)][side];
}

void cyclic_solve_three(const folded_row *factors, int count, double *const values[3], double *room) {
    solve_sides(factors, count, values, (sides *)room);
}
