#include "io/import/findings.h"

#include "io/import/loops.h"

enum { MOST_CELLS = 20000, MOST_CONTOURS = 1000, MOST_POINTS_IN_ALL = 8000000, MOST_NOTES = 30 };

static const double MOST_PIXELS_TO_LIST = 1e9;

static void clear_record(void *item) {
    record *cell = item;
    g_free(cell->name);
    outline_clear(&cell->shape);
}

findings findings_new(const import_options *options) {
    findings f = {.options = options,
                  .records = g_array_new(FALSE, FALSE, sizeof(record)),
                  .series = g_array_new(FALSE, TRUE, sizeof(series)),
                  .place = NO_PLACE,
                  .notes = json_array(),
                  .most_pixels = MOST_PIXELS_TO_LIST};
    g_array_set_clear_func(f.records, clear_record);
    g_array_set_size(f.series, 1);
    return f;
}

void findings_clear(findings *f) {
    g_array_unref(f->records);
    g_array_unref(f->series);
    json_decref(f->notes);
}

void note(findings *f, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_strdup_vprintf(format, arguments), *text = g_utf8_make_valid(raw, -1);
    va_end(arguments);
    for (size_t k = 0; k < json_array_size(f->notes); k++)
        if (k == MOST_NOTES || g_str_equal(json_string_value(json_array_get(f->notes, k)), text))
            return;
    json_array_append_new(f->notes, json_string(text));
}

void note_always(findings *f, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    json_array_append_new(f->notes, json_vsprintf(format, arguments));
    va_end(arguments);
}

void note_no_effect(findings *f, const char *option, const char *what) {
    note_always(f, "The option %s has no effect on %s.", option, what);
}

void name_series(series *s, const char *name) {
    g_strlcpy(s->name, name, sizeof s->name);
    const char *end = NULL;
    g_utf8_validate(s->name, -1, &end);
    s->name[end - s->name] = '\0';
}

void begin_series(findings *f, const char *name) {
    f->place.series = (int)f->series->len;
    g_array_set_size(f->series, f->series->len + 1);
    name_series(current_series(f), name);
}

void turn_to_series(findings *f, json_t *known, const char *name) {
    if (!json_object_get(known, name)) {
        series first = g_array_index(f->series, series, 0);
        if (json_object_size(known) > 0)
            begin_series(f, name);
        *current_series(f) = first;
        name_series(current_series(f), name);
        json_object_set_new(known, name, json_integer(f->place.series));
    }
    f->place.series = (int)number_at(known, name);
}

/* Long identities may differ only at their ends. */
void set_track(record_place *place, const char *identity) {
    bool fits = strlen(identity) < sizeof place->track;
    g_autofree char *digest = fits ? NULL : g_compute_checksum_for_string(G_CHECKSUM_MD5, identity, -1);
    g_strlcpy(place->track, fits ? identity : digest, sizeof place->track);
}

bool add_record(findings *f, record cell, kerato_error *error) {
    cell.place = f->place;
    g_array_append_val(f->records, cell);
    f->points += cell.shape.count;
    if (f->records->len <= MOST_CELLS && f->points <= MOST_POINTS_IN_ALL)
        return true;
    fail(error, KERATO_INVALID, "the file holds too much: more than %d cells, or %d points", MOST_CELLS,
         MOST_POINTS_IN_ALL);
    return suggest(error, "Crop it, or choose a slice with slice=N.");
}

/* Whole coordinates, and steps that are mostly short or along an axis. */
static bool follows_pixels(const outline *shape) {
    int stairs = 0;
    for (int k = 0; k < shape->count; k++) {
        vec2 p = shape->points[k], step = sub(shape->points[shape->next[k]], p);
        if (p.x != round(p.x) || p.y != round(p.y))
            return false;
        stairs += norm(step) < 3 || step.x == 0 || step.y == 0;
    }
    return shape->count > 12 && 2 * stairs > shape->count;
}

static bool is_pixel_chain(const outline *shape) {
    for (int k = 0; k < shape->count; k++)
        if (norm(sub(shape->points[shape->next[k]], shape->points[k])) > 1.5)
            return false;
    return follows_pixels(shape);
}

/* The smallest outer contour around a hole. */
static int owner_of(const outline *shape, const GArray *outers, int hole) {
    vec2 probe = lerp(shape->points[hole], shape->points[shape->next[hole]], 0.5);
    int owner = -1;
    for (guint k = 0; k < outers->len; k++) {
        int outer = g_array_index(outers, int, k);
        if (contour_contains(shape, outer, probe) &&
            (owner < 0 ||
             contour_area(shape, outer) < contour_area(shape, g_array_index(outers, int, owner))))
            owner = (int)k;
    }
    return owner;
}

static int count_contours(const outline *drawing) {
    int contours = 0;
    for (int first = 0; first < drawing->count; first = contour_end(drawing, first))
        contours++;
    return contours;
}

static bool check_drawing(const char *name, const outline *drawing, kerato_error *error) {
    g_assert(drawing->open == drawing->count);
    int contours = count_contours(drawing);
    box2 b = outline_measure(drawing).bounds;
    if (contours > MOST_CONTOURS || drawing->count > MOST_POINTS)
        return fail(error, KERATO_INVALID,
                    "%.100s has %d points in %d contours; at most %d points in %d contours can be read", name,
                    drawing->count, contours, MOST_POINTS, MOST_CONTOURS);
    if (drawing->count < 3 || !(fmin(box_size(b).x, box_size(b).y) > 1e-12) ||
        !(box_depth((box2){{-1e9, -1e9}, {1e9, 1e9}}, b.low) > 0 && fmax(b.high.x, b.high.y) < 1e9))
        return fail(
            error, KERATO_INVALID,
            "%.100s has %d points that enclose no area, or lie beyond 10⁹; an outline needs at least 3 that are not in a line",
            name, drawing->count);
    stretch line = measure_stretch(drawing->points, drawing->count);
    if (contours > 1 || !is_open_line(&line))
        return true;
    fail(error, KERATO_INVALID, "%.100s is an open track or line, whose ends lie %.3g apart", name, line.gap);
    return suggest(
        error,
        "An outline goes all the way round a cell. If this one does, repeat its first point at its end.");
}

bool add_drawing_or_note(findings *f, const char *name, outline *drawing, kerato_error *error) {
    kerato_error cause;
    if (check_drawing(name, drawing, &cause))
        return add_drawing(f, name, drawing, error);
    note(f, "Left out: %s.", cause.message);
    return true;
}

bool add_drawing(findings *f, const char *name, outline *drawing, kerato_error *error) {
    if (!check_drawing(name, drawing, error))
        return false;
    int contours = count_contours(drawing);
    outline_orient(drawing);
    g_autoptr(GArray) outers = g_array_new(FALSE, FALSE, sizeof(int));
    for (int first = 0; first < drawing->count; first = contour_end(drawing, first))
        if (contour_area(drawing, first) >= 0 || contours == 1)
            g_array_append_val(outers, first);
    bool stairs = follows_pixels(drawing), chain = is_pixel_chain(drawing);
    guint before = f->records->len;
    for (guint k = 0; k < outers->len; k++) {
        g_autofree char *raw =
            outers->len > 1 ? g_strdup_printf("%.100s, piece %u", name, k + 1) : g_strndup(name, 100);
        record cell = {.name = g_utf8_make_valid(raw, -1), .stairs = stairs, .chain = chain};
        contour_copy(drawing, g_array_index(outers, int, k), &cell.shape);
        if (!add_record(f, cell, error))
            return false;
    }
    for (int first = 0; first < drawing->count && contours > 1; first = contour_end(drawing, first)) {
        int owner = contour_area(drawing, first) < 0 ? owner_of(drawing, outers, first) : -1;
        if (owner >= 0)
            contour_copy(drawing, first, &record_at(f, before + (guint)owner)->shape);
    }
    return true;
}
