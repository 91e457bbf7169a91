/* Means over cells, with their 95% intervals by Student's t. */
#pragma once

#include "core/base/json.h"

/* Zero-initialize. */
typedef struct {
    int count;
    double mean, squares; /* the latter about the mean */
} moments;

/* A value that is not finite is passed over. */
void moments_add(moments *m, double value);

/* Each is NaN where there are too few values. */
double mean_of(const moments *m);
double deviation_of(const moments *m);
double margin_of(const moments *m); /* half the width of the mean's interval */

/* The same for the difference of two independent means, by Welch's rule. */
double margin_between(const moments *a, const moments *b);

/* The t that is exceeded in size with a chance of 5%. `freedom` is 1 or more, and need not be whole. */
double student_limit(double freedom);

/* {"n", "mean", "sd", "low", "high"} */
json_t *moments_json(const moments *m);
