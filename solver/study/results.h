/* The outcome of a study so far: its plan, with a list "jobs" of {"id", "run", "state", "summary", "error"}.
 */
#pragma once

#include "core/base/error.h"
#include "core/spec/units.h"
#include "study/plan.h"

typedef struct {
    const char *name, *title;
    dimension kind;
    bool optional; /* the table has it only if a job does */

    /* Differences well below this, in model units, are the grid's and not the cell's, so the dashboard's
     * charts span at least as much. NaN for a measure that it does not show. */
    double least;
} measure;

/* The numbers of a summary, and the frequency. The last name is NULL. */
extern const measure MEASURES[];

/* NaN where the job has none. */
double measure_of(const json_t *job, const char *name);

/* The factor of an energy is the first run's, since it depends on the Poisson ratio. */
quantity results_quantity(const json_t *results, const char *name, dimension kind);

/* A job's measure in a unit from results_quantity, by the job's own factor. */
double measure_in(const json_t *results, const json_t *job, const measure *m, const quantity *unit);

static inline bool results_have_units(const json_t *results) {
    return json_object_size(json_object_get(results, "units")) > 0;
}

/* Whether results from a file have the form that the table and the charts rely on. */
bool results_are_sound(const json_t *results);

/* "vanished", the regime of a job that has one, or else its state. */
const char *outcome_of(const json_t *job);

/* The results with one cell's measures in place of its group's. A job without that cell loses its summary,
 * and gains "lacks_cell". `text` is the cell's number. Fails if no finished job has it. */
json_t *results_of_cell(const json_t *results, const char *text, int *cell, kerato_error *error);

typedef struct {
    const measure *measure;
    quantity unit;
} result_column;

/* The optional measures that a job has, or all others. With units, each that has one comes again, converted.
 */
GArray *results_columns(const json_t *results, bool optional);

/* A row for each job. */
GString *results_csv(const json_t *results);

/* What to submit to have the study again: a sweep's request, or a check's spec. NULL for results that were
 * stored without their "base". */
json_t *request_of(const json_t *results);

/* The subfolder of a local study that holds a run folder for each job, named by its number from 1. */
#define RUNS_FOLDER "runs"

/* The results.json of such a study. */
json_t *read_study_results(const char *folder, kerato_error *error);
