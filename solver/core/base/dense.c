#include "core/base/dense.h"

#include "core/base/blas.h"

#include <dlfcn.h>
#include <glib.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* As Fortran has them: the lengths of the texts come last. */
static void (*dgetrf)(const int *rows, const int *columns, double *a, const int *stride, int *pivots,
                      int *info);
static void (*dgetrs)(const char *transposed, const int *size, const int *sides, const double *a,
                      const int *stride, const int *pivots, double *b, const int *b_stride, int *info,
                      size_t);
static void (*zgesv)(const int *size, const int *sides, double complex *a, const int *stride, int *pivots,
                     double complex *b, const int *b_stride, int *info);
static void (*dgeev)(const char *left, const char *right, const int *size, double *a, const int *stride,
                     double *real, double *imaginary, double *lefts, const int *left_stride, double *rights,
                     const int *right_stride, double *work, const int *work_size, int *info, size_t, size_t);

static const int ONE = 1;
static char load_failure[256];

static void load(void) {
    void *library = dlopen("liblapack.so.3", RTLD_LAZY | RTLD_LOCAL);
    if (!library || !(dgetrf = dlsym(library, "dgetrf_")) || !(dgetrs = dlsym(library, "dgetrs_")) ||
        !(zgesv = dlsym(library, "zgesv_")) || !(dgeev = dlsym(library, "dgeev_")))
        g_strlcpy(load_failure, dlerror(), sizeof load_failure);
    else
        blas_adopt(library);
}

bool dense_load(kerato_error *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (!*load_failure)
        return true;
    fail(error, KERATO_IO, "cannot load LAPACK, which steady states need: %s", load_failure);
    return suggest(error, "Install OpenBLAS.");
}

/* LAPACK would print a complaint of any other matrix, or never return. */
static bool is_finite(int size, const double *matrix) {
    double sum = 0;
    for (long k = 0; k < (long)size * size; k++)
        sum += fabs(matrix[k]);
    return isfinite(sum);
}

bool dense_factor(int size, double *matrix, int *pivots) {
    int info = 0;
    if (!is_finite(size, matrix))
        return false;
    blas_begin_serial();
    dgetrf(&size, &size, matrix, &size, pivots, &info);
    blas_end_serial();
    return info == 0;
}

void dense_solve(int size, const double *factors, const int *pivots, double *values) {
    int info = 0;
    blas_begin_serial();
    dgetrs("N", &size, &ONE, factors, &size, pivots, values, &size, &info, 1);
    blas_end_serial();
}

static int by_falling_real_part(const void *a, const void *b) {
    double complex one = *(const double complex *)a, other = *(const double complex *)b;
    if (creal(one) != creal(other))
        return creal(one) < creal(other) ? 1 : -1;
    return (cimag(one) < cimag(other)) - (cimag(one) > cimag(other));
}

/* One round of inverse iteration, a hair beside the eigenvalue. */
static bool find_vector(int size, const double *matrix, double complex value, double complex *vector) {
    g_autofree double complex *shifted = g_new(double complex, size *size);
    g_autofree int *pivots = g_new(int, size);
    for (long k = 0; k < (long)size * size; k++)
        shifted[k] = matrix[k] - (k % (size + 1) == 0 ? value + 1e-8 : 0);
    for (int k = 0; k < size; k++)
        vector[k] = 1 + (double)k / size;
    int info = 0;
    zgesv(&size, &ONE, shifted, &size, pivots, vector, &size, &info);
    return info == 0;
}

bool dense_eigenvalues(int size, const double *matrix, double complex *values, double complex *leading) {
    if (!is_finite(size, matrix))
        return false;
    int work_size = 80 * size + 5000, info = 0;
    g_autofree double *copy = g_memdup2(matrix, (size_t)(size * size) * sizeof *matrix),
                      *real = g_new(double, size), *imaginary = g_new(double, size),
                      *work = g_new(double, work_size);
    blas_begin_serial();
    dgeev("N", "N", &size, copy, &size, real, imaginary, NULL, &ONE, NULL, &ONE, work, &work_size, &info, 1,
          1);
    for (int k = 0; k < size && info == 0; k++)
        values[k] = real[k] + imaginary[k] * (double complex)_Complex_I;
    if (info == 0)
        qsort(values, (size_t)size, sizeof *values, by_falling_real_part);
    bool found = info == 0 && (!leading || find_vector(size, matrix, values[0], leading));
    blas_end_serial();
    return found;
}
