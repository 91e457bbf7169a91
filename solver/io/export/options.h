/* What to export, and with which options. */
#pragma once

#include "io/draw/view.h"
#include "io/folder/reader.h"

typedef enum {
    EXPORT_GIF,
    EXPORT_MP4,
    EXPORT_FIELDS,
    EXPORT_ROIS,
    EXPORT_MASKS,
    EXPORT_ARCHIVE,
    EXPORT_KINDS
} export_kind;

extern const char *const EXPORT_NAMES[EXPORT_KINDS + 1];

typedef struct {
    export_kind kind;
    kerato_view *view; /* with the span of time, for every kind */
    char *frames;      /* a list, or NULL */
    int every;
    double fps, spacing, margin; /* `spacing` is 0 to follow from the run's */
} export_options;

/* Those that are no rows of VIEW_OPTIONS. */
extern const option_row EXPORT_OPTIONS[];

export_options export_options_new(export_kind kind);
void export_options_clear(export_options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(export_options, export_options_clear)

/* An option_setter. */
bool export_options_set(void *target, const char *name, const char *value, kerato_error *error);

/* The view of one frame: without the options that choose the frames. */
kerato_view export_options_look(const export_options *options);

/* The frames that it takes, as int, in order. NULL if there are none. */
GArray *export_options_frames(const export_options *options, const kerato_folder *folder,
                              kerato_error *error);

/* Nodes at low + spacing (i + ½, j + ½): the middles of square pixels that cover the cell in all `frames`. */
typedef struct {
    vec2 low;
    double spacing;
    int columns, rows;
} export_grid;

/* For each node and frame of fields.nc. */
enum { FIELD_BYTES = 32 };

static inline bool export_options_has_grid(const export_options *options) {
    return options->kind >= EXPORT_FIELDS && options->kind <= EXPORT_MASKS;
}

bool export_options_grid(const export_options *options, const kerato_folder *folder, const GArray *frames,
                         export_grid *grid, kerato_error *error);

/* The ffmpeg on the PATH. Free it. */
char *find_ffmpeg(kerato_error *error);
