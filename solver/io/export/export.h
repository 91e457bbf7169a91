/* Writing a run in the formats of other programs. */
#pragma once

#include "io/export/options.h"

typedef struct {
    const kerato_folder *folder;
    const export_options *options;
    const GArray *frames;
    kerato_view look; /* of a movie's frames */
    export_grid grid; /* for fields, ROIs and masks */
    const char *path; /* of a draft */
    void (*on_progress)(double share);
} export_task;

/* The file appears whole or not at all. `on_progress` is called for each frame. */
bool export_run(const kerato_folder *folder, const export_options *options, const char *path,
                void (*on_progress)(double share), kerato_error *error);

/* The index of the task's frame number `k`. Reports that the work has got there. */
static inline int reach_frame(const export_task *task, guint k) {
    task->on_progress((double)k / task->frames->len);
    return g_array_index(task->frames, int, k);
}

/* A cell's outline in the grid's pixels, with y downward. */
bool outline_in_pixels(const export_task *task, int frame, int cell, outline *shape, kerato_error *error);

/* Fills the grid's pixels, from the top row down: 0 outside the cells, and within each its number plus 1. */
bool label_pixels(const export_task *task, int frame, unsigned char *pixels, kerato_error *error);

/* The calibration of the masks, as ImageJ describes a stack. Free it. */
char *describe_stack(const export_task *task);
double pixels_in_unit(const export_task *task);

bool write_gif(const export_task *task, kerato_error *error);
bool write_mp4(const export_task *task, kerato_error *error);
bool write_fields(const export_task *task, kerato_error *error);
bool write_rois(const export_task *task, kerato_error *error);
bool write_masks(const export_task *task, kerato_error *error);
bool write_archive(const export_task *task, kerato_error *error);
