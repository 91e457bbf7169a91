/* Linear systems in which each unknown of a ring is coupled to three neighbours on each side. */
#pragma once

enum { CYCLIC_REACH = 3 };

/* Numbering the unknowns from both ends in turn folds the ring into a plain band of twice the reach. */
enum { FOLDED_REACH = 2 * CYCLIC_REACH };

typedef struct {
    double entries[2 * CYCLIC_REACH + 1]; /* for the unknowns from three before this row's to three after */
} cyclic_row;

typedef struct {
    double entries[2 * FOLDED_REACH + 1];
} folded_row;

/* Factors shift · I - rows, without pivoting, into `count` folded rows. A singular matrix
 * gives solutions that are not finite. */
void cyclic_factor(const cyclic_row *rows, int count, double shift, folded_row *factors);

/* Replaces the right-hand side by the solution. `room` holds `count` numbers. */
void cyclic_solve(const folded_row *factors, int count, double *values, double *room);

/* The same for three sides at once, which takes no longer. `room` holds CYCLIC_SIDES times as many. */
enum { CYCLIC_SIDES = 4 }; /* a whole vector */
void cyclic_solve_three(const folded_row *factors, int count, double *const values[3], double *room);
