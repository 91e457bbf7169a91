/* What `kerato steady` is asked for. */
#pragma once

#include "core/base/options.h"
#include "core/steady/follow.h"

typedef struct {
    steady_range vary, across; /* one that is not given has an empty path */
    int runs, slices;
    double dwell;
    json_t *given;     /* each option's text */
    kerato_spec *spec; /* this and the rest are set by read_diagram_spec */
    steady_setting setting;
} diagram_request;

extern const option_row DIAGRAM_OPTIONS[];

diagram_request diagram_request_new(void);
void diagram_request_clear(diagram_request *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(diagram_request, diagram_request_clear)

/* An option_setter. */
bool diagram_option_set(void *request, const char *name, const char *value, kerato_error *error);

/* After the options: reads a spec, or the only file in a folder, and checks both together. */
bool read_diagram_spec(diagram_request *request, const char *path, kerato_error *error);

static inline bool is_given(const steady_range *range) {
    return *range->field.path;
}

/* The value of the k-th of `count` even steps. */
double value_along(const steady_range *range, int k, int count);

/* The branches, the slices and the runs. */
int count_parts(const diagram_request *request);

/* On one core, roughly. */
double diagram_seconds(const diagram_request *request);
