/* Running a spec into a run folder. docs/run-folder.md describes the files. */
#ifndef KERATO_RUN_H
#define KERATO_RUN_H

#include <kerato/spec.h>

typedef struct {
    double t, end;
    long steps;
    int frames;
} kerato_progress;

/* Start from kerato_default_run_options. It is returned by value, so it never grows: a later release that
 * has more settings adds functions for them. */
typedef struct {
    int threads; /* the most to use; the output does not depend on it */
    bool resume; /* go on from the folder's last checkpoint, or start afresh if it has none */
    double checkpoint_seconds;

    /* Called between steps, many times a second. Return false to stop with KERATO_STOPPED. May be NULL. */
    bool (*on_progress)(const kerato_progress *progress, void *context);
    void *context;
} kerato_run_options;

KERATO_API kerato_run_options kerato_default_run_options(void);

/* Creates `folder` if need be. Refuses one that holds a run already, unless it resumes that same spec. */
KERATO_API bool kerato_run(const kerato_spec *spec, const char *folder, const kerato_run_options *options,
                           kerato_error *error);

#endif
