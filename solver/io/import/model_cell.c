#include "io/import/model_cell.h"

#include "core/spec/initial.h"
#include "core/spec/spec.h"
#include "io/import/cleaning.h"
#include "io/import/retrace.h"

enum { PREVIEW_NODES = 48 };

/* With the default coefficients, a cell that crawls has about this area. */
static const double CRAWLING_AREA = 25;

/* Of the area within its outer edge. */
static const double THIN_RING = 0.35;

json_t *describe_record(const record *c, int number, bool with_outline) {
    outline_measures m = outline_measure(&c->shape);
    json_t *json = json_pack("{si ss so so}", "cell", number, "name", c->name, "area",
                             json_rounded(fabs(m.area), 6), "centroid", json_point(m.centroid));
    if (!with_outline)
        return json;
    g_auto(outline) rough = {0};
    json_t *contours = json_array();
    retrace(&c->shape, (retracing){.nodes = PREVIEW_NODES}, &rough);
    for (int first = 0; first < rough.count; first = contour_end(&rough, first))
        json_array_append_new(contours, contour_json(&rough, first, 6));
    json_object_set_new(json, "contours", contours);
    return json;
}

/* Model units for each unit of the file. `micrometres` is set if the length of a model unit is known. */
static bool choose_scale(findings *f, double area, double *factor, double *micrometres, kerato_error *error) {
    const import_options *o = f->options;
    double pixel = f->pixel;
    if (!isnan(o->micrometres) && (pixel == 0 || !isnan(o->area)))
        return fail(error, KERATO_INVALID, "micrometres sets the scale together with pixel_size, and so %s",
                    pixel == 0 ? "needs that" : "cannot go with area");
    if (!isnan(o->micrometres)) {
        *factor = pixel / o->micrometres;
    } else if (!isnan(o->pixel_size) && isnan(o->area)) {
        *factor = pixel;
        pixel = 0;
        note(f,
             "A pixel is %g model units. If pixel_size is in micrometres, add area=%g or micrometres=SIZE.",
             *factor, CRAWLING_AREA);
    } else {
        *factor = sqrt((isnan(o->area) ? CRAWLING_AREA : o->area) / area);
        if (isnan(o->area))
            note(
                f,
                "No scale was given, so the cell is scaled to an area of %g, the size of a crawling model cell. Give area or pixel_size for another.",
                CRAWLING_AREA);
    }
    *micrometres = pixel / *factor;
    return true;
}

static json_t *cell_json(const outline *shape) {
    json_t *holes = json_array();
    for (int first = contour_end(shape, 0); first < shape->count; first = contour_end(shape, first))
        json_array_append_new(holes, contour_json(shape, first, 6));
    return json_pack("{ss so so}", "shape", "polygon", "points", contour_json(shape, 0, 6), "holes", holes);
}

/* What a job with this cell would be told. */
static json_t *warnings_for(json_t *cell, const record *chosen, const outline *shape) {
    g_autoptr(json_t) given = json_pack("{ss sO}", "preset", "standard", "cell", cell);
    g_autoptr(kerato_spec) spec = spec_of(given, NULL);
    json_t *warnings = json_array();
    if (chosen->clipped)
        json_array_append_new(warnings,
                              json_string("the cell touches the border of the image, and may be cut off"));
    if (outline_measure(shape).area < THIN_RING * contour_area(shape, 0))
        json_array_append_new(
            warnings,
            json_string("the cell is a thin ring; if the file is a drawing of its edge, give holes=fill"));
    const faults *lists[] = {spec->errors, spec->warnings};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++)
        for (guint k = 0; k < MIN(lists[list]->len, 3); k++)
            json_array_append_new(warnings, json_string(g_array_index(lists[list], kerato_fault, k).detail));
    return warnings;
}

/* As in track.csv: the length is the extent along the heading, and the width that across it. */
static json_t *measures_of(const outline *shape, double heading) {
    box2 extent = empty_box();
    for (int k = 0; k < shape->count; k++)
        extent = box_with(extent, rotate(shape->points[k], direction(-radians(heading))));
    vec2 size = box_size(extent);
    return json_pack("{so sf so so so}", "area", json_rounded(outline_measure(shape).area, 6), "heading",
                     heading, "length", json_rounded(size.x, 6), "width", json_rounded(size.y, 6),
                     "aspect_ratio", json_rounded(size.y / size.x, 6));
}

static void move_into_model(findings *f, outline *shape, vec2 centroid, double factor) {
    bool flip = y_points_down(f);
    if (flip && f->options->y < 0)
        note(
            f,
            "y is taken to point down, as in an image, and is turned up. Give y=up if it points up already.");
    vec2 origin = f->options->center == 0 ? (vec2){0, 0} : centroid;
    for (int k = 0; k < shape->count; k++) {
        vec2 p = scale(factor, sub(shape->points[k], origin));
        shape->points[k] = (vec2){p.x, flip ? -p.y : p.y};
    }
    outline_orient(shape);
}

json_t *make_cell(findings *f, const record *chosen, kerato_error *error) {
    g_auto(outline) shape = {0};
    if (!clean_record(f, chosen, &shape, error))
        return NULL;
    outline_measures m = outline_measure(&shape);
    double factor = 1, micrometres = 0;
    if (!choose_scale(f, m.area, &factor, &micrometres, error))
        return NULL;
    g_assert(factor > 0 && isfinite(factor));
    move_into_model(f, &shape, m.centroid, factor);
    g_autoptr(json_t) cell = cell_json(&shape);
    json_t *units =
        micrometres > 0 ? json_pack("{so}", "micrometres", json_rounded(micrometres, 6)) : json_null();
    json_t *source = json_pack("{ss so so so}", "name", chosen->name, "area", json_rounded(m.area, 6),
                               "centroid", json_point(m.centroid), "scale", json_rounded(factor, 7));
    return json_pack("{sO so so so sO so}", "cell", cell, "units", units, "source", source, "measures",
                     measures_of(&shape, f->options->heading), "notes", f->notes, "warnings",
                     warnings_for(cell, chosen, &shape));
}
