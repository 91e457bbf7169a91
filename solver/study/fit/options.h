/* The options of a fit, and the space that they have it search. */
#pragma once

#include "io/import/import.h"
#include "study/fit/parameters.h"

enum { MOST_VARIED = 5 };
enum { COMPARE_HULL, COMPARE_OUTLINE };
enum { STACK_AUTO, STACK_FILM, STACK_CELLS };

extern const char *const COMPARE_NAMES[];

/* A number that is NaN was not given. */
typedef struct {
    import_options import;
    int compare, stack;
    double heading; /* in degrees */
    double speed;
    double margin; /* of the overlap, within which a fit is nearly as good as the best */
    int varied_count;
    int varied[MOST_VARIED];
    interval bounds[MOST_VARIED];
    fit_values held, unnamed; /* those that were named, and the values of the rest */
    json_t *given;            /* each option's text */
} fit_options;

/* Those that are no rows of IMPORT_OPTIONS. Each field's name is an option too, which holds it at a value. */
extern const option_row FIT_OPTIONS[];

fit_options fit_options_new(void);
void fit_options_clear(fit_options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(fit_options, fit_options_clear)

/* An option_setter. */
bool fit_option_set(void *options, const char *name, const char *value, kerato_error *error);

/* Call it after the last option. */
bool fit_options_finish(fit_options *options, kerato_error *error);

/* Each varied field's place between its bounds, from 0 to 1. Equal steps are about equal ratios. */
typedef struct {
    double share[MOST_VARIED];
} fit_point;

double value_at(const fit_options *options, int axis, double share);
double share_of(interval bounds, double value);
fit_values values_at(const fit_options *options, fit_point point);
double points_apart(fit_point a, fit_point b);
