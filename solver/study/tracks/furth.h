/* Fürth's formula for a persistent random walk in a plane: MSD = 4 D (t - P (1 - exp(-t/P))). */
#pragma once

typedef struct {
    double persistence, diffusion; /* P and D; each is NaN where the lags do not fix it */
    const char *doubt;             /* why, or NULL */
} furth_fit;

/* By unweighted least squares. `msd[k]` is that at the lag k · interval, for k from 1 to `lags`, or NaN. */
furth_fit fit_furth(const double *msd, int lags, double interval);
