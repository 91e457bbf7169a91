/* Outlines in JSON: GeoJSON, as QuPath saves it; the shapes of labelme and COCO; and plain lists of points.
 */
#include "core/base/text.h"
#include "io/import/readers.h"

enum { CIRCLE_POINTS = 360 };

static const char ENCLOSING[] = "Annotations around QuPath's cells";

static bool read_value(findings *f, const json_t *value, const char *name, kerato_error *error);

/* [x, y], {"x": x, "y": y}, or [[x, y]] as OpenCV has it. A third number, a height, is passed over. */
static bool read_point(const json_t *value, vec2 *point) {
    if (json_array_size(value) == 1)
        value = json_array_get(value, 0);
    bool listed = json_is_array(value);
    const json_t *x = listed ? json_array_get(value, 0) : json_object_get(value, "x");
    const json_t *y = listed ? json_array_get(value, 1) : json_object_get(value, "y");
    *point = (vec2){json_number_value(x), json_number_value(y)};
    return json_is_number(x) && json_is_number(y) && json_array_size(value) <= 3;
}

static bool add_ring(outline *drawing, const json_t *ring, const char *name, kerato_error *error) {
    for (size_t k = 0; k < json_array_size(ring); k++) {
        vec2 point;
        if (!read_point(json_array_get(ring, k), &point))
            return fail(error, KERATO_INVALID, "point %zu of %.100s is not a pair of numbers [x, y]", k + 1,
                        name);
        outline_add(drawing, point);
    }
    outline_close(drawing);
    return true;
}

static bool add_rings(outline *drawing, const json_t *rings, const char *name, kerato_error *error) {
    for (size_t k = 0; k < json_array_size(rings); k++)
        if (!add_ring(drawing, json_array_get(rings, k), name, error))
            return false;
    return true;
}

static bool read_geometry(findings *f, const json_t *geometry, const char *name, kerato_error *error) {
    const json_t *coordinates = json_object_get(geometry, "coordinates");
    const char *type = string_at(geometry, "type");
    const json_t *plane = json_object_get(geometry, "plane"); /* QuPath leaves out the first */
    f->place.frame = (int)CLAMP(number_or(plane, "t", 0), 0, 1e9) + 1;
    f->place.depth = (int)CLAMP(number_or(plane, "z", 0), 0, 1e9) + 1;
    g_auto(outline) drawing = {0};
    bool ok = true;
    if (g_strcmp0(type, "MultiPolygon") == 0) {
        for (size_t k = 0; ok && k < json_array_size(coordinates); k++)
            ok = add_rings(&drawing, json_array_get(coordinates, k), name, error);
    } else if (!type || g_str_equal(type, "Polygon")) {
        ok = add_rings(&drawing, coordinates, name, error);
    } else if (g_str_equal(type, "LineString") &&
               json_equal(json_array_get(coordinates, 0),
                          json_array_get(coordinates, json_array_size(coordinates) - 1))) {
        ok = add_ring(&drawing, coordinates, name, error);
    } else {
        note(f, "%.100s is a %.40s, which encloses no area, and is left out.", name, type);
        return true;
    }
    return ok && add_drawing_or_note(f, name, &drawing, error);
}

/* A list of points, with holes where it is the cell of a spec. */
static bool read_polygon(findings *f, const json_t *points, const json_t *holes, const char *name,
                         kerato_error *error) {
    g_auto(outline) drawing = {0};
    return add_ring(&drawing, points, name, error) && add_rings(&drawing, holes, name, error) &&
           add_drawing_or_note(f, name, &drawing, error);
}

/* {"x": [...], "y": [...]} */
static bool read_two_lists(findings *f, const json_t *x, const json_t *y, const char *name,
                           kerato_error *error) {
    g_autoptr(json_t) points = json_array();
    for (size_t k = 0; k < MAX(json_array_size(x), json_array_size(y)); k++)
        json_array_append_new(points, json_pack("[O?O?]", json_array_get(x, k), json_array_get(y, k)));
    return read_polygon(f, points, NULL, name, error);
}

/* labelme gives a circle by its centre and a point of its rim, and a rectangle by two corners. */
static bool read_labelme_shape(findings *f, const char *type, const json_t *points, const char *name,
                               kerato_error *error) {
    vec2 a, b;
    bool is_pair = json_array_size(points) == 2 && read_point(json_array_get(points, 0), &a) &&
                   read_point(json_array_get(points, 1), &b);
    g_auto(outline) drawing = {0};
    if (is_pair && g_str_equal(type, "circle")) {
        for (int k = 0; k < CIRCLE_POINTS; k++)
            outline_add(&drawing, add(a, rotate(sub(b, a), direction(2 * M_PI * k / CIRCLE_POINTS))));
    } else if (is_pair && g_str_equal(type, "rectangle")) {
        const vec2 corners[] = {a, {b.x, a.y}, b, {a.x, b.y}};
        for (size_t k = 0; k < G_N_ELEMENTS(corners); k++)
            outline_add(&drawing, corners[k]);
    } else if (g_str_equal(type, "polygon") || g_str_equal(type, "rectangle")) {
        return read_polygon(f, points, NULL, name, error);
    } else {
        note(f, "%.100s is a %.40s, which is no outline, and is left out.", name, type);
        return true;
    }
    outline_close(&drawing);
    return add_drawing_or_note(f, name, &drawing, error);
}

/* Each of an annotation's polygons is a list x1, y1, x2, y2, … */
static bool read_segmentation(findings *f, const json_t *polygons, const char *name, kerato_error *error) {
    if (!json_is_array(polygons)) {
        note(f, "COCO's masks of run lengths are left out. Export them as polygons, or as PNG.");
        return true;
    }
    g_auto(outline) drawing = {0};
    for (size_t k = 0; k < json_array_size(polygons); k++) {
        const json_t *flat = json_array_get(polygons, k);
        g_autoptr(json_t) ring = json_array();
        for (size_t n = 0; n < json_array_size(flat); n += 2)
            json_array_append_new(ring,
                                  json_pack("[O?O?]", json_array_get(flat, n), json_array_get(flat, n + 1)));
        if (!add_ring(&drawing, ring, name, error))
            return false;
    }
    return add_drawing_or_note(f, name, &drawing, error);
}

/* Each image is a series. */
static bool read_coco(findings *f, const json_t *annotations, kerato_error *error) {
    g_autoptr(json_t) known = json_object();
    for (size_t k = 0; k < json_array_size(annotations); k++) {
        const json_t *annotation = json_array_get(annotations, k);
        g_autofree char *image = g_strdup_printf("image %.15g", number_at(annotation, "image_id")),
                        *name = g_strdup_printf("annotation %.15g", number_at(annotation, "id"));
        turn_to_series(f, known, image);
        if (!read_segmentation(f, json_object_get(annotation, "segmentation"), name, error))
            return false;
    }
    return true;
}

/* QuPath before 0.4 names an object's type in its id, or as object_type. */
static bool is_of_type(const json_t *feature, const char *type, const char *old_id) {
    const json_t *properties = json_object_get(feature, "properties");
    return g_strcmp0(string_at(properties, "objectType"), type) == 0 ||
           g_strcmp0(string_at(properties, "object_type"), type) == 0 ||
           g_strcmp0(string_at(feature, "id"), old_id) == 0;
}

static bool is_detected(const json_t *feature) {
    return is_of_type(feature, "cell", "PathCellObject") ||
           is_of_type(feature, "detection", "PathDetectionObject");
}

/* Hides each annotation from the record `first` on that has a detected cell in it: that is the region which
 * was searched. `ends` has the count of records after each of the features. */
static void hide_regions(findings *f, const json_t *features, guint first, const GArray *ends) {
    g_autoptr(GPtrArray) cells = g_ptr_array_new(), regions = g_ptr_array_new();
    for (guint k = 0, index = first; k < ends->len; k++)
        for (; index < g_array_index(ends, guint, k); index++)
            if (is_detected(json_array_get(features, k)))
                g_ptr_array_add(cells, record_at(f, index));
            else if (is_of_type(json_array_get(features, k), "annotation", "PathAnnotationObject"))
                g_ptr_array_add(regions, record_at(f, index));
    g_autofree vec2 *centroids = g_new(vec2, cells->len);
    for (guint k = 0; k < cells->len; k++)
        centroids[k] = outline_measure(&((record *)cells->pdata[k])->shape).centroid;
    for (guint k = 0; k < regions->len; k++) {
        record *region = regions->pdata[k];
        box2 bounds = outline_measure(&region->shape).bounds;
        for (guint n = 0; n < cells->len && !region->place.hidden; n++)
            if (((record *)cells->pdata[n])->place.frame == region->place.frame &&
                box_depth(bounds, centroids[n]) > 0 && contour_contains(&region->shape, 0, centroids[n]))
                region->place.hidden = ENCLOSING;
    }
}

static const char *own_name(const json_t *object, const char *otherwise) {
    const json_t *properties = json_object_get(object, "properties");
    const char *names[] = {string_at(properties, "name"), string_at(object, "name"),
                           string_at(object, "label"),
                           string_at(json_object_get(properties, "classification"), "name")};
    for (size_t k = 0; k < G_N_ELEMENTS(names); k++)
        if (names[k] && *names[k])
            return names[k];
    return otherwise;
}

static bool read_object(findings *f, const json_t *object, const char *name, kerato_error *error) {
    static const char *const CONTAINERS[] = {"geometry", "features", "geometries", "shapes",
                                             "cells",    "cell",     "outlines"};
    name = own_name(object, name);
    if (json_object_get(object, "coordinates"))
        return read_geometry(f, object, name, error);
    if (json_is_array(json_object_get(object, "x")))
        return read_two_lists(f, json_object_get(object, "x"), json_object_get(object, "y"), name, error);
    if (json_object_get(json_array_get(json_object_get(object, "annotations"), 0), "segmentation"))
        return read_coco(f, json_object_get(object, "annotations"), error);
    if (string_at(object, "shape_type"))
        return read_labelme_shape(f, string_at(object, "shape_type"), json_object_get(object, "points"), name,
                                  error);
    if (json_object_get(object, "points")) {
        f->y_up |= g_strcmp0(string_at(object, "shape"), "polygon") == 0; /* one of our own specs */
        return read_polygon(f, json_object_get(object, "points"), json_object_get(object, "holes"), name,
                            error);
    }
    for (size_t k = 0; k < G_N_ELEMENTS(CONTAINERS); k++)
        if (json_object_get(object, CONTAINERS[k]))
            return read_value(f, json_object_get(object, CONTAINERS[k]), name, error);
    return true;
}

static bool read_value(findings *f, const json_t *value, const char *name, kerato_error *error) {
    vec2 point;
    if (json_is_object(value))
        return read_object(f, value, name, error);
    if (read_point(json_array_get(value, 0), &point))
        return read_polygon(f, value, NULL, name, error);
    guint first = f->records->len;
    g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(guint));
    for (size_t k = 0; k < json_array_size(value); k++) {
        g_autofree char *numbered = g_strdup_printf("outline %zu", k + 1);
        if (!read_value(f, json_array_get(value, k), numbered, error))
            return false;
        g_array_append_val(ends, f->records->len);
    }
    hide_regions(f, value, first, ends);
    return true;
}

bool is_json(const char *text) {
    text += strspn(text, " \t\n");
    if (g_str_has_prefix(text, "```") || g_str_has_prefix(text, "//")) /* pasted, and to be refused as JSON */
        return strchr(text, '{') || strstr(text, "[[");
    return *text == '{' || (*text == '[' && strspn(text + 1 + strspn(text + 1, " \t\n"), "[{]") > 0);
}

/* QuPath and Python write measurements that are no numbers as bare words. Free it. */
static char *with_nulls(const char *text) {
    static const char *const WORDS[] = {"NaN", "Infinity", "-Infinity"};
    GString *out = g_string_sized_new(strlen(text));
    for (bool quoted = false; *text; text++) {
        size_t size = 0;
        for (size_t k = 0; !quoted && k < G_N_ELEMENTS(WORDS); k++)
            size = strncmp(text, WORDS[k], strlen(WORDS[k])) == 0 ? strlen(WORDS[k]) : size;
        if (size > 0) {
            g_string_append(out, "null");
            text += size - 1;
            continue;
        }
        if (quoted && text[0] == '\\' && text[1])
            g_string_append_c(out, *text++);
        else if (*text == '"')
            quoted = !quoted;
        g_string_append_c(out, *text);
    }
    return g_string_free(out, FALSE);
}

bool read_json_outlines(findings *f, const char *text, kerato_error *error) {
    json_error_t problem;
    g_autofree char *mended = strstr(text, "NaN") || strstr(text, "Infinity") ? with_nulls(text) : NULL;
    g_autoptr(json_t) value = json_loads(mended ? mended : text, JSON_DECODE_INT_AS_REAL, &problem);
    if (!value) {
        g_autofree char *cause = g_utf8_make_valid(problem.text, -1);
        return fail(error, KERATO_INVALID,
                    "the file begins as JSON, but is not valid at line %d, column %d: %s", problem.line,
                    problem.column, cause);
    }
    if (!read_value(f, value, "the outline", error))
        return false;
    if (f->records->len == 0)
        note(f, "JSON must hold GeoJSON polygons, or a list of points such as [[0, 0], [9, 0], [5, 7]].");
    return true;
}
