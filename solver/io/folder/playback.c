#include "io/folder/playback.h"

#include "core/base/text.h"
#include "core/sim/measures.h"

kerato_folder *playback_open(const char *path, int frames, kerato_error *error) {
    kerato_folder *folder = kerato_folder_open(path, error);
    if (folder)
        folder->frame_count = MIN(folder->frame_count, frames);
    return folder;
}

static json_t *centroids_of(const kerato_folder *folder, int frame) {
    json_t *centroids = json_array();
    for (int cell = 0; cell < folder->problem.cell_count; cell++) {
        vec2 c = folder_cell(folder, frame, cell)->centroid;
        json_array_append_new(centroids, json_pack("[oo]", json_rounded(c.x, 6), json_rounded(c.y, 6)));
    }
    return centroids;
}

GString *playback_frames(const kerato_folder *folder) {
    GString *json = g_string_new("{\"frames\":[");
    for (int k = 0; folder && k < folder->frame_count; k++) {
        const frame_entry *f = &folder->frames[k];
        g_autoptr(json_t) frame =
            json_pack("{si sf so s[oo]}", "frame", k, "t", f->t, "centroid", json_point(f->centroid),
                      "bounds", json_point(f->bounds.low), json_point(f->bounds.high));
        if (folder->problem.group)
            json_object_set_new(frame, "centroids", centroids_of(folder, k));
        g_autofree char *text = json_compact(frame);
        g_string_append(g_string_append(json, k > 0 ? "," : ""), text);
    }
    return g_string_append(json, "]}\n");
}

static void append_contours(GString *json, const outline *shape) {
    g_string_append_c(json, '[');
    for (int first = 0, end = 0; first < shape->count; first = end) {
        end = contour_end(shape, first);
        g_string_append(json, first > 0 ? ",[" : "[");
        for (int k = first; k < end; k++) {
            append_number(g_string_append(json, k > first ? "," : ""), "%.3f", shape->points[k].x);
            append_number(g_string_append_c(json, ','), "%.3f", shape->points[k].y);
        }
        g_string_append_c(json, ']');
    }
    g_string_append_c(json, ']');
}

/* Appends a frame's contours to `json`, and to `owners` the cell of each. */
static bool append_frame(const kerato_folder *folder, int frame, GString *json, GString *owners,
                         kerato_error *error) {
    g_auto(outline) shape = {0}, all = {0};
    g_string_append_c(owners, '[');
    for (int cell = 0; cell < folder->problem.cell_count; cell++) {
        if (!folder_cell_outline(folder, frame, cell, &shape, error))
            return false;
        for (int first = 0; first < shape.count; first = contour_end(&shape, first))
            g_string_append_printf(owners, "%s%d", all.count + first > 0 ? "," : "", cell);
        outline_join(&shape, &all);
    }
    g_string_append_c(owners, ']');
    append_contours(json, &all);
    return true;
}

GString *playback_outlines(const kerato_folder *folder, long first, long count, kerato_error *error) {
    enum { MOST_BYTES = 8 << 20 }; /* with many cells, a reply holds fewer frames than were asked for */
    g_autoptr(GString) json = g_string_new("{\"outlines\":["), owners = g_string_new("],\"cells\":[");
    for (long frame = first; frame < MIN(first + count, folder->frame_count); frame++) {
        const char *comma = frame > first ? "," : "";
        if (!append_frame(folder, (int)frame, g_string_append(json, comma), g_string_append(owners, comma),
                          error))
            return NULL;
        if (folder->problem.group && json->len > MOST_BYTES)
            break;
    }
    if (folder->problem.group)
        g_string_append(json, owners->str);
    return g_string_append(g_steal_pointer(&json), "]}\n");
}

/* "t" and then those that are wanted, each once. */
static bool choose_columns(const char *wanted, const char **names, kerato_error *error) {
    g_auto(GStrv) words = g_strsplit(wanted, ",", -1);
    names[0] = "t";
    int count = 1, column = 0;
    for (char **word = words; *word; word++) {
        if (!choose_word("column", *word, TRACK_NAMES, &column, error))
            return false;
        if (word_index(*word, names) < 0)
            names[count++] = TRACK_NAMES[column];
        g_assert(count <= TRACK_COLUMNS);
    }
    return true;
}

/* Leaves the object open. */
static void append_track(GString *json, const table *track, const char *const *names) {
    for (int column = 0; column < track->columns; column++) {
        g_string_append_printf(json, "%s\"%s\":[", column > 0 ? "]," : "{", names[column]);
        for (int row = 0; row < track->rows; row++)
            append_number(g_string_append(json, row > 0 ? "," : ""), "%.7g", table_row(track, row)[column]);
    }
    g_string_append_c(json, ']');
}

GString *playback_track(const kerato_folder *folder, const char *columns, double from, double to, int rows,
                        kerato_error *error) {
    enum { MOST_ROWS_IN_ALL = 40000 };
    const char *names[TRACK_COLUMNS + 1] = {0};
    g_auto(cell_tracks) tracks = {0};
    if (folder->problem.group)
        rows = MIN(rows, MOST_ROWS_IN_ALL / folder->problem.cell_count);
    if (!choose_columns(columns, names, error) ||
        !folder_tracks(folder, names, from, to, rows, &tracks, error))
        return NULL;
    GString *json = g_string_new(NULL);
    append_track(json, tracks.cells, names);
    for (int cell = 0; folder->problem.group && cell < tracks.count; cell++) {
        append_track(g_string_append(json, cell > 0 ? "," : ",\"cells\":["), &tracks.cells[cell], names);
        g_string_append(json, cell + 1 < tracks.count ? "}" : "}]");
    }
    return g_string_append(json, "}\n");
}
