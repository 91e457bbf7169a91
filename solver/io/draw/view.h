/* The options of a picture. */
#pragma once

#include "core/base/options.h"
#include "io/folder/reader.h"

typedef enum {
    LAYER_OUTLINE,
    LAYER_INITIAL,
    LAYER_PATH,
    LAYER_NEEDLES,
    LAYER_OBSTACLES,
    LAYER_PROTOCOL,
    LAYER_STIFFNESS,
    LAYER_TIME,
    LAYER_AXES,
    LAYER_LEGEND, /* shown by default */
    LAYER_FLOW,
    LAYER_TRACTION,
    LAYER_DISPLACEMENT,
    LAYER_EDGE_STRESS,
    LAYER_PRINCIPAL,
    LAYER_WRINKLES,
    LAYER_PRESSURE,
    LAYER_PRINCIPAL_MAX,
    LAYER_PRINCIPAL_MIN, /* each colours the whole sheet */
    LAYERS
} layer;

extern const char *const LAYER_NAMES[LAYERS + 1];

typedef enum { CAMERA_FOLLOW, CAMERA_PATH } camera_kind;

/* Its target is a kerato_view. Movies, fields and charts take some of its rows too. */
extern const option_row VIEW_OPTIONS[];

typedef enum { BAR_BY_DEFAULT, BAR_NONE, BAR_AUTO, BAR_IN_MODEL_UNITS, BAR_IN_MICROMETRES } scale_bar_kind;

enum { MOST_CHOSEN_TIMES = 48, PIXELS_PER_INCH = 96, SMALLEST_FONT = 4 };

struct kerato_view {
    guint64 given;     /* a bit for each row of VIEW_OPTIONS that was set */
    int width, height; /* 0 to follow from the other, or from the subject */
    bool size_has_height;
    int largest_side;
    double font_size; /* of an axis's label, in typographic points; 0 to follow from the size */
    double dpi;       /* of a PNG; 0 for PIXELS_PER_INCH */
    scale_bar_kind scale_bar;
    double bar_length;
    int camera;             /* a camera_kind */
    int cell;               /* the one to look at, or ALL_CELLS */
    unsigned added, hidden; /* a bit for each layer */
    double range;           /* of the colour scale; 0 to take it from the run */
    double span;            /* the height of what the camera sees; 0 to fit the cell or its path */
    double wrinkle_length;
    double grid; /* nodes on a side of the lattice in a frame's data; 0 for none */
    double from, to, t;
    int time_count, columns; /* 0 if not given */
    double times[MOST_CHOSEN_TIMES];

    /* For the file's metadata: the options as they were given, each as NAME=VALUE and a newline; and what is
     * drawn from what, which is borrowed and may be NULL. */
    char given_text[2048];
    const json_t *origin;

    /* No option: the greatest size in the run of each layer that is a colour. See peaks.h. */
    bool has_peaks;
    double peaks[LAYERS];
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(kerato_view, kerato_view_free)

/* For a row of VIEW_OPTIONS. */
bool view_set(kerato_view *view, const option_row *row, const char *value, kerato_error *error);

/* Keeps an option for the metadata. view_set does that for its own. */
void view_note(kerato_view *view, const char *name, const char *value);

/* The bit of an option in `given`. */
guint64 view_bit(const char *name);

static inline bool view_has(const kerato_view *view, const char *name) {
    return view->given & view_bit(name);
}

/* Refuses an option that would change nothing in this picture. */
bool view_check_use(const kerato_view *view, kerato_subject subject, kerato_format format,
                    kerato_error *error);

/* The same, but it lets the first release's options pass: programs use one view of those for all subjects. */
bool view_check_newer_options(const kerato_view *view, kerato_subject subject, kerato_format format,
                              kerato_error *error);

/* The part of view_check_use that holds for any picture: `size` may not undo `width` or `height`. */
bool view_check_size(const kerato_view *view, kerato_error *error);

/* Fails if the view names a cell that the run does not have. */
bool view_check_cell(const kerato_view *view, const kerato_folder *folder, kerato_error *error);

/* A frame of the cell that the view looks at, or of all cells together. */
static inline const frame_entry *seen_frame(const kerato_folder *folder, int frame, const kerato_view *view) {
    return view->cell == ALL_CELLS ? &folder->frames[frame] : folder_cell(folder, frame, view->cell);
}

static inline bool sees_group(const kerato_view *view, const problem_spec *problem) {
    return view->cell == ALL_CELLS && problem->cell_count > 1;
}

/* Reads the value of the option `name`, a time in model units. */
bool read_time(const char *name, const char *value, double *t, kerato_error *error);

/* The frame nearest to a time. Fails for one outside the run. */
bool frame_at_time(const kerato_folder *folder, double t, int *frame, kerato_error *error);

static inline bool shows(const kerato_view *view, layer l) {
    return (l < LAYER_FLOW || view->added & 1U << l) && !(view->hidden & 1U << l);
}

static inline bool shows_stress_colors(const kerato_view *view) {
    return shows(view, LAYER_EDGE_STRESS) || (view->added & ~view->hidden) >> LAYER_PRESSURE;
}

/* Whether any layer needs the sheet to be solved. */
static inline bool shows_elasticity(const kerato_view *view) {
    return (view->added & ~view->hidden) >> LAYER_DISPLACEMENT;
}
