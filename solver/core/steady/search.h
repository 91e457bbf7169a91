/* Finding a first steady shape, from runs. */
#pragma once

#include "core/analysis/regime.h"
#include "core/steady/follow.h"

/* What a run did. Zero-initialize. */
typedef struct {
    regime_kind regime;
    json_t *summary; /* NULL if the run failed */
    kerato_error failure;
    snapshot last; /* with its markers */
} trial_run;

void trial_run_clear(trial_run *run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(trial_run, trial_run_clear)

/* Takes over the spec. Returns false only if it is interrupted. */
bool try_run(json_t *spec, const steady_watch *watch, trial_run *run);

/* Zero-initialize. */
typedef struct {
    bool found;
    steady_shape shape;
    trial_run run;      /* of the setting's own spec */
    char obstacle[200]; /* if none was found: why, as a sentence */
} steady_search;

void steady_search_clear(steady_search *search);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(steady_search, steady_search_clear)

/* It runs the spec, and solves from where that ends. Failing that it runs a crescent, also at lower values of
 * e, and follows what it finds there. Returns false only if it is interrupted. */
bool search_steady(const steady_setting *setting, const steady_watch *watch, steady_search *search);
