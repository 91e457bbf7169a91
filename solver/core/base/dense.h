/* Dense square matrices, stored column by column. LAPACK does the work, and is loaded when first needed. */
#pragma once

#include "core/base/error.h"

#include <complex.h>

/* Must succeed before any other call. */
bool dense_load(kerato_error *error);

/* Replaces the matrix by its LU factors. Returns false if it is singular. */
bool dense_factor(int size, double *matrix, int *pivots);

void dense_solve(int size, const double *factors, const int *pivots, double *values);

/* The eigenvalues, with the greatest real part first, and of a pair the one with the positive imaginary part.
 * `leading`, which may be NULL, receives the vector of the first. It returns false if they cannot be found.
 */
bool dense_eigenvalues(int size, const double *matrix, double complex *values, double complex *leading);
