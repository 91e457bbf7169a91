/* What the figures of groups of cells share. A group is {"name", "simulated", "cells"}. */
#pragma once

#include "io/draw/plot.h"

enum { MOST_DRAWN_GROUPS = 24 };

static inline int drawn_groups(const json_t *groups) {
    return (int)MIN(json_array_size(groups), MOST_DRAWN_GROUPS);
}

static inline color group_color(int group) {
    return cell_color(group + 1);
}

static inline bool is_simulated(const json_t *groups, int group) {
    return json_is_true(json_object_get(json_array_get(groups, (size_t)group), "simulated"));
}

/* NaN for a null, or past the end. */
static inline double number_in_list(const json_t *list, size_t index) {
    return json_is_number(json_array_get(list, index)) ? json_number_value(json_array_get(list, index))
                                                       : (double)NAN;
}

/* From -1 to 1, evenly spread over any run of indices. */
static inline double jitter(size_t index) {
    return 2 * fmod(0.5 + 0.6180339887 * (double)index, 1) - 1;
}

/* A mean with the bar of its interval. Either may be NaN. */
void draw_interval(const plot *p, vec2 mean, double margin, color ink);

/* Paints the present path as a group's line: dashed if it is simulated. */
void stroke_group(const canvas *page, const json_t *groups, int group, double width);

/* Panels in rows, above a key of the groups and a caption. */
typedef struct {
    const json_t *groups;
    const char *caption;
    bool has_key;
    int count;
    vec2 natural; /* of one panel, with its axes */
    double narrowest;
    int columns, rows; /* these and the rest are set by begin_panels */
    canvas page;
    vec2 size;
} panel_page;

void begin_panels(panel_page *p, const kerato_view *view, kerato_format format);

/* With the room for its axes. */
box2 panel_area(const panel_page *p, int index);

GString *finish_panels(panel_page *p, kerato_error *error);

/* A panel for each measure, with the groups side by side and their cells as points. Each of `panels` is
 * {"title", "factor", "values": [[...] for each group]}, with "means": [as moments_json], or with "ranges":
 * [[[LOW, HIGH], ...]] and "bounds". */
GString *draw_group_panels(const json_t *groups, const json_t *panels, const char *caption,
                           const kerato_view *view, kerato_format format, kerato_error *error);
