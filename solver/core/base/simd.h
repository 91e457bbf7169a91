/* Vectorized kernels.
 *
 * A kernel treats LANES independent items at once and sums across lanes only in a fixed order, and the build
 * forbids fused multiply-adds. Its result therefore depends neither on the number of threads nor on the
 * vector width. */
#pragma once

#include <stdint.h>
#include <string.h>

enum { LANES = 16 };

/* A loop that becomes vector instructions. Unrolling it first would hide that, and so would `omp simd`, under
 * which GCC keeps small structs in memory. */
#define EACH_LANE _Pragma("GCC unroll 1") for (int lane = 0; lane < LANES; lane++)

/* The same for sums in double precision. */
enum { WIDE_LANES = 8 };
#define EACH_WIDE_LANE _Pragma("GCC unroll 1") for (int lane = 0; lane < WIDE_LANES; lane++)

static inline double wide_sum(const double values[WIDE_LANES]) {
    return ((values[0] + values[4]) + (values[2] + values[6])) +
           ((values[1] + values[5]) + (values[3] + values[7]));
}

/* Runs a statement for each `index` below `count`, shared among threads. Equal counts give each thread
 * the same part of every loop, and so a warm cache. One thread goes past libgomp, which would make a system
 * call. */
#define PRAGMA(text) _Pragma(#text)
// NOLINTBEGIN(bugprone-macro-parentheses): `index` is declared
#define FOR_EACH_SHARED(threads, index, count, ...)                                                          \
    do {                                                                                                     \
        if ((threads) > 1) {                                                                                 \
            PRAGMA(omp parallel for schedule(static) num_threads(threads))                                   \
            for (int index = 0; index < (count); index++)                                                    \
                __VA_ARGS__;                                                                                 \
        } else {                                                                                             \
            for (int index = 0; index < (count); index++)                                                    \
                __VA_ARGS__;                                                                                 \
        }                                                                                                    \
    } while (0)

/* The same for items whose costs differ widely: each thread takes the next one when it is free. */
#define FOR_EACH_UNEVEN(threads, index, count, ...)                                                          \
    do {                                                                                                     \
        if ((threads) > 1) {                                                                                 \
            PRAGMA(omp parallel for schedule(dynamic) num_threads(threads))                                  \
            for (int index = 0; index < (count); index++)                                                    \
                __VA_ARGS__;                                                                                 \
        } else {                                                                                             \
            for (int index = 0; index < (count); index++)                                                    \
                __VA_ARGS__;                                                                                 \
        }                                                                                                    \
    } while (0)
// NOLINTEND(bugprone-macro-parentheses)

/* Compiles a function once for each instruction set and picks one at load time. That runs before the
 * sanitizers are ready, so their builds take the plain version. GCC would export a kernel that is not static.
 */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) &&                          \
    !defined(__SANITIZE_THREAD__)
#define KERNEL __attribute__((target_clones("avx512f", "avx2", "default"), flatten))
#else
#define KERNEL
#endif

static inline int32_t bits_of(float x) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline float float_of(int32_t bits) {
    float x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* From 0 to 1, by the bits: with floats, GCC compiles what follows once for each of the three cases. */
static inline float unit_clamp(float x) {
    int32_t bits = bits_of(x) > 0 ? bits_of(x) : 0;
    return float_of(bits < 0x3F800000 ? bits : 0x3F800000);
}

/* ln x for a positive, normal x, to 2e-7. Unlike logf it vectorizes, and gives the same bits everywhere. */
static inline float lane_log(float x) {
    int32_t exponent = (bits_of(x) - 0x3F3504F3) >> 23; /* leaves a mantissa between 1/√2 and √2 */
    float mantissa = float_of(bits_of(x) - exponent * (1 << 23));
    float z = (mantissa - 1) / (mantissa + 1), square = z * z;
    return (float)exponent * 0.69314718f +
           z * (2 + square * (2.0f / 3 + square * (2.0f / 5 + square * (2.0f / 7))));
}

/* cos and sin of `turns` whole turns, to 1e-6 while they are few. It vectorizes, like lane_log. */
static inline void lane_phase(float turns, float *cosine, float *sine) {
    const float rounder = 12582912.0f; /* adding it leaves no fraction */
    float half = 3.14159265f * (turns - ((turns + rounder) - rounder)), q = half * half;
    float s =
        half * (1 + q * (-1.0f / 6 + q * (1.0f / 120 + q * (-1.0f / 5040 +
                                                            q * (1.0f / 362880 - q * (1.0f / 3.99168e7f))))));
    float c =
        1 + q * (-0.5f + q * (1.0f / 24 + q * (-1.0f / 720 + q * (1.0f / 40320 - q * (1.0f / 3628800)))));
    *cosine = c * c - s * s;
    *sine = 2 * s * c;
}

/* In a fixed order, whatever the width of the vectors. */
static inline float lane_sum(const float values[LANES]) {
    float quarters[4];
    for (int k = 0; k < 4; k++)
        quarters[k] = (values[k] + values[k + 8]) + (values[k + 4] + values[k + 12]);
    return (quarters[0] + quarters[2]) + (quarters[1] + quarters[3]);
}

/* For values that are not negative, whose bits are in the same order as they are. */
static inline float largest(const float *values, int count) {
    int32_t most = 0;
#pragma GCC unroll 1
    for (int k = 0; k < count; k++)
        most = bits_of(values[k]) > most ? bits_of(values[k]) : most;
    return float_of(most);
}
