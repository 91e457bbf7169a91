#include "io/folder/reader.h"

#include "core/spec/schema.h"
#include "core/spec/shorthand.h"
#include "io/folder/layout.h"
#include "io/system/files.h"

/* A name, tags and units that were given after the run began count in place of its spec's. */
static bool lay_labels_over(json_t *filled, const char *folder, kerato_error *error) {
    static const char *const LABELS[] = {"name", "tags", "units"};
    g_autofree char *path = path_in(folder, "labels.json");
    kerato_error cause;
    g_autoptr(json_t) labels = read_json(path, &cause);
    if (!labels)
        return cause.code == KERATO_NOT_FOUND || fail(error, cause.code, "%s", cause.message);
    if (number_at(labels, "format") > 1)
        return fail(error, KERATO_INVALID, "%s is from a newer Kerato", path);
    for (size_t k = 0; k < G_N_ELEMENTS(LABELS); k++) {
        json_t *label = json_object_get(labels, LABELS[k]);
        if (json_is_null(label))
            json_object_del(filled, LABELS[k]);
        else if (label)
            json_object_set(filled, LABELS[k], label);
    }
    return true;
}

static bool read_spec(kerato_folder *folder, kerato_error *error) {
    g_autofree char *status_path = path_in(folder->path, "status.json"),
                    *path = path_in(folder->path, "spec.json");
    g_autoptr(json_t) status = read_json(status_path, NULL), stored = read_json(path, error);
    if (!check_format(folder->path, status, error) || !stored)
        return false;
    g_autoptr(GArray) errors = faults_new();
    g_autoptr(json_t) filled = schema_fill(job_schema(), stored, errors);
    if (errors->len > 0)
        return fail(error, KERATO_IO, "%s is damaged: %s", path,
                    g_array_index(errors, kerato_fault, 0).detail);
    if (!lay_labels_over(filled, folder->path, error))
        return false;
    folder->filled = json_incref(filled);
    settle_cells(filled);
    g_autoptr(GArray) of_laws = faults_new();
    problem_load(&folder->problem, filled, of_laws);
    if (of_laws->len > 0)
        return fail(error, KERATO_IO, "in %s, %s", folder->path,
                    g_array_index(of_laws, kerato_fault, 0).detail);
    return true;
}

static frame_entry all_together(const frame_entry *cells, int count) {
    frame_entry whole = cells[0];
    for (int k = 1; k < count; k++) {
        whole.centroid = lerp(whole.centroid, cells[k].centroid, 1.0 / (k + 1));
        whole.polarization = lerp(whole.polarization, cells[k].polarization, 1.0 / (k + 1));
        whole.bounds = box_union(whole.bounds, cells[k].bounds);
        whole.size += cells[k].size;
    }
    return whole;
}

static bool read_index(kerato_folder *folder, kerato_error *error) {
    static const char *const NAMES[] = {"t",     "x",     "y",     "px",     "py",   "min_x",
                                        "min_y", "max_x", "max_y", "offset", "size", NULL};
    g_autofree char *path = path_in(folder->path, TABLE_NAMES[FRAMES_FILE]);
    g_auto(table) index = {0};
    if (!table_read(&index, path, NAMES, -INFINITY, INFINITY, G_MAXINT, error))
        return false;
    int cells = folder->problem.cell_count;
    folder->frame_count = index.rows / cells;
    folder->frames = g_new0(frame_entry, folder->frame_count + 1);
    folder->cell_frames = g_new0(frame_entry, index.rows + 1);
    for (int k = 0; k < index.rows; k++) {
        const double *v = table_row(&index, k);
        if (fmin(v[9], v[10]) < 0 || fmax(v[9], v[10]) > 1e15)
            return fail(error, KERATO_IO, "%s is damaged at frame %d", path, k / cells);
        folder->cell_frames[k] = (frame_entry){
            v[0], {v[1], v[2]}, {v[3], v[4]}, {{v[5], v[6]}, {v[7], v[8]}}, (long)v[9], (long)v[10]};
    }
    for (int frame = 0; frame < folder->frame_count; frame++)
        folder->frames[frame] = all_together(folder_cell(folder, frame, 0), cells);
    return true;
}

kerato_folder *kerato_folder_open(const char *path, kerato_error *error) {
    if (!path) {
        fail(error, KERATO_INVALID, "the run folder has no name");
        return NULL;
    }
    g_autoptr(kerato_folder) folder = g_new0(kerato_folder, 1);
    folder->path = g_strdup(path);
    return read_spec(folder, error) && read_index(folder, error) ? g_steal_pointer(&folder) : NULL;
}

void kerato_folder_close(kerato_folder *folder) {
    if (!folder)
        return;
    json_decref(folder->filled);
    problem_clear(&folder->problem);
    g_free(folder->frames);
    g_free(folder->cell_frames);
    g_free(folder->path);
    g_free(folder);
}

int kerato_folder_frame_count(const kerato_folder *folder) {
    return folder ? folder->frame_count : 0;
}

double kerato_folder_frame_time(const kerato_folder *folder, int frame) {
    return folder && frame >= 0 && frame < folder->frame_count ? folder->frames[frame].t : (double)NAN;
}

static bool read_outline(const kerato_folder *folder, int frame, int cell, outline *shape,
                         kerato_error *error) {
    enum { FRAME, T, CONTOUR, X, Y, CELL, FIELDS };
    const frame_entry *entry = folder_cell(folder, frame, cell);
    int last = folder->problem.group ? CELL : Y;
    g_autofree char *path = path_in(folder->path, TABLE_NAMES[OUTLINES_FILE]);
    g_autofree char *text = read_part(path, entry->offset, (size_t)entry->size, error);
    if (!text)
        return false;
    outline_reset(shape);
    box2 bounds = box_grown(entry->bounds, 1e-3);
    double v[FIELDS], contour = 0;
    for (char *at = text; *at;) {
        bool sound = true;
        for (int k = 0; k <= last && sound; k++) {
            v[k] = g_ascii_strtod(at, &at);
            sound = *at++ == (k == last ? '\n' : ',') && isfinite(v[k]);
        }
        if (!sound || v[FRAME] != frame || box_depth(bounds, (vec2){v[X], v[Y]}) < 0)
            return fail(error, KERATO_IO, "%s is damaged in frame %d: it does not match frames.csv", path,
                        frame);
        if (v[CONTOUR] != contour)
            outline_close(shape);
        contour = v[CONTOUR];
        outline_add(shape, (vec2){v[X], v[Y]});
    }
    outline_close(shape);
    return true;
}

/* A run that resumes takes back the frames after its checkpoint, from the index first. */
static bool was_taken_back(const kerato_folder *folder, int frame) {
    kerato_folder now = {.path = folder->path, .problem.cell_count = folder->problem.cell_count};
    bool gone = read_index(&now, NULL) && kerato_folder_frame_time(&now, frame) != folder->frames[frame].t;
    g_free(now.frames);
    g_free(now.cell_frames);
    return gone;
}

bool fail_taken_back(int frame, kerato_error *error) {
    fail(error, KERATO_BUSY, "the run went back to its checkpoint while frame %d was being read", frame);
    return suggest(error, "Try again.");
}

bool folder_cell_outline(const kerato_folder *folder, int frame, int cell, outline *shape,
                         kerato_error *error) {
    g_assert(frame >= 0 && frame < folder->frame_count && cell >= 0 && cell < folder->problem.cell_count);
    return read_outline(folder, frame, cell, shape, error) ||
           (was_taken_back(folder, frame) && fail_taken_back(frame, error));
}

bool folder_outline(const kerato_folder *folder, int frame, outline *shape, kerato_error *error) {
    g_auto(outline) one = {0};
    outline_reset(shape);
    for (int cell = 0; cell < folder->problem.cell_count; cell++) {
        if (!folder_cell_outline(folder, frame, cell, &one, error))
            return false;
        outline_join(&one, shape);
    }
    return true;
}

void cell_tracks_clear(cell_tracks *tracks) {
    for (int k = 0; k < tracks->count; k++)
        table_clear(&tracks->cells[k]);
    g_free(tracks->cells);
    *tracks = (cell_tracks){0};
}

bool folder_tracks(const kerato_folder *folder, const char *const *names, double from, double to, int most,
                   cell_tracks *tracks, kerato_error *error) {
    g_autofree char *path = path_in(folder->path, TABLE_NAMES[TRACK_FILE]);
    cell_tracks_clear(tracks);
    *tracks = (cell_tracks){folder->problem.cell_count, g_new0(table, folder->problem.cell_count)};
    return table_read_turns(tracks->cells, tracks->count, path, names, from, to, most, error);
}
