/* Times the pair kernel on a steady crescent, and the core's peak of separate multiplications and
 * additions. Prints JSON. */
#include "core/base/simd.h"
#include "core/sim/sim.h"
#include "core/spec/spec.h"

#include <stdio.h>

enum { ROUNDS = 100000 };

/* In add_pairs, a pair and its reverse take 46 together. The sums over the lanes are not counted. */
enum { PAIR_OPERATIONS = 23 };

static volatile float sink;

/* Defines a function that runs independent chains of products and sums, and returns how many operations it
 * did. There are enough chains to hide each operation's latency, and few enough to stay in registers. */
// NOLINTBEGIN(bugprone-macro-parentheses): `attributes` is no expression
#define DEFINE_PEAK(name, attributes, width, chains)                                                         \
    attributes static double name(G_GNUC_UNUSED kerato_sim *sim) {                                           \
        typedef float vector __attribute__((vector_size((width) * sizeof(float))));                          \
        vector products[chains], sums[chains];                                                               \
        float factor = 1 + sink * 0, term = sink * 0;                                                        \
        for (int k = 0; k < (chains); k++)                                                                   \
            products[k] = sums[k] = (vector){0} + (float)k + term;                                           \
        for (int round = 0; round < ROUNDS; round++) {                                                       \
            PRAGMA(GCC unroll 12) for (int k = 0; k < (chains); k++) {                                       \
                products[k] *= factor;                                                                       \
                sums[k] += term;                                                                             \
            }                                                                                                \
        }                                                                                                    \
        for (int k = 0; k < (chains); k++)                                                                   \
            for (int lane = 0; lane < (width); lane++)                                                       \
                sink += products[k][lane] + sums[k][lane];                                                   \
        return 2.0 * (width) * (chains)*ROUNDS;                                                              \
    }
// NOLINTEND(bugprone-macro-parentheses)

DEFINE_PEAK(plain_peak, , 4, 7)
#ifdef __x86_64__
DEFINE_PEAK(avx2_peak, __attribute__((target("avx2"))), 8, 7)
DEFINE_PEAK(avx512_peak, __attribute__((target("avx512f"))), 16, 12)
#endif

static double take_stress(kerato_sim *sim) {
    const outline *edge = &sim->mover->now.cells->edge;
    g_autofree sym2 *stress = g_new(sym2, edge->count);
    sheet_stress(sim->mover->sheet, edge->count, edge->points, stress);
    return (double)PAIR_OPERATIONS * edge->count * edge->count;
}

/* In operations a second. The trials are short, so that some are not interrupted. */
static double best_rate(double (*work)(kerato_sim *), kerato_sim *sim, int repeats) {
    double best = 0;
    for (int trial = 0; trial < 200; trial++) {
        gint64 began = g_get_monotonic_time();
        double operations = 0;
        for (int k = 0; k < repeats; k++)
            operations += work(sim);
        best = fmax(best, operations * G_USEC_PER_SEC / (double)(g_get_monotonic_time() - began));
    }
    return best;
}

int main(void) {
    const char *text = "{\"preset\": \"crescent\"}", *instructions = "plain code";
    double (*peak)(kerato_sim *) = plain_peak;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f")) {
        instructions = "AVX-512";
        peak = avx512_peak;
    } else if (__builtin_cpu_supports("avx2")) {
        instructions = "AVX2";
        peak = avx2_peak;
    }
#endif
    g_autoptr(kerato_spec) spec = kerato_spec_parse(text, strlen(text));
    g_autoptr(kerato_sim) sim = kerato_sim_new(spec, NULL);
    if (!kerato_sim_advance(sim, 15, NULL))
        return 1;
    printf("{\"instructions\": \"%s\", \"peak\": %g, \"stress\": %g, \"markers\": %d}\n", instructions,
           best_rate(peak, sim, 4), best_rate(take_stress, sim, 50), sim->mover->now.cells->edge.count);
    return 0;
}
