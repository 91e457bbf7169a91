#include "io/import/obstacles.h"

#include "core/spec/initial.h"
#include "core/spec/schema.h"
#include "core/spec/spec.h"
#include "io/import/cleaning.h"

/* Model units for each unit of the file. Unlike a cell, a pattern has no usual size to fall back on. */
static bool choose_scale(const findings *f, double *factor, kerato_error *error) {
    const import_options *o = f->options;
    double pixel = f->pixel;
    if (!isnan(o->area))
        return fail(error, KERATO_INVALID, "area scales a cell; for obstacles and lanes, give pixel_size");
    if (isnan(o->micrometres) ? isnan(o->pixel_size) : pixel == 0) {
        fail(error, KERATO_INVALID, "obstacles and lanes need a scale");
        return suggest(error,
                       "Give pixel_size in model units; or a pixel size in µm together with micrometres, "
                       "the µm in one model unit, which a fit of your cell gives.");
    }
    *factor = isnan(o->micrometres) ? pixel : pixel / o->micrometres;
    return true;
}

static bool check_count(const findings *f, kerato_error *error) {
    double most =
        number_at(json_object_get(json_object_get(job_schema(), "properties"), "obstacles"), "maxItems");
    if (f->options->cell > 0)
        return true;
    if (f->records->len > most)
        return fail(error, KERATO_INVALID, "the file holds %u shapes; a spec takes at most %g obstacles",
                    f->records->len, most);
    for (guint k = 1; k < f->records->len; k++)
        if (record_at(f, k)->place.frame != record_at(f, 0)->place.frame ||
            record_at(f, k)->place.series != record_at(f, 0)->place.series) {
            fail(error, KERATO_INVALID, "the file holds shapes in several slices");
            return suggest(error, "Choose one with slice=N.");
        }
    return true;
}

static vec2 origin_of(findings *f) {
    if (f->options->center == 0)
        return (vec2){0, 0};
    box2 bounds = empty_box();
    for (guint k = 0; k < f->records->len; k++)
        if (is_chosen(f, k))
            bounds = box_union(bounds, outline_measure(&record_at(f, k)->shape).bounds);
    note(
        f,
        "The middle of the shapes, (%.5g, %.5g) in the file, becomes the origin. Give center=false to keep the file's.",
        box_center(bounds).x, box_center(bounds).y);
    return box_center(bounds);
}

static json_t *obstacle_json(const findings *f, outline *shape, vec2 origin, double factor) {
    for (int k = 0; k < shape->count; k++) {
        vec2 p = scale(factor, sub(shape->points[k], origin));
        shape->points[k] = y_points_down(f) ? conjugate(p) : p;
    }
    outline_orient(shape);
    json_t *holes = json_array();
    for (int first = contour_end(shape, 0); first < shape->count; first = contour_end(shape, first))
        json_array_append_new(holes, contour_json(shape, first, 6));
    return json_pack("{ss sb so so}", "shape", "polygon", "inverse", f->options->as == AS_LANES, "points",
                     contour_json(shape, 0, 6), "holes", holes);
}

/* What a job with these obstacles and the default cell would be told. */
static json_t *warnings_for(const json_t *given) {
    g_autoptr(kerato_spec) spec = spec_of(given, NULL);
    json_t *warnings = json_array();
    for (guint k = 0; k < MIN(spec->errors->len, 3); k++)
        json_array_append_new(warnings,
                              json_sprintf("with the default cell, %s", kerato_spec_error(spec, k)->detail));
    return warnings;
}

json_t *make_obstacles(findings *f, kerato_error *error) {
    double factor = 1;
    if (!choose_scale(f, &factor, error) || !check_count(f, error))
        return NULL;
    if (f->options->heading != 0)
        note_no_effect(f, "heading", "obstacles or lanes");
    if (f->options->names_trial && f->options->trial)
        note_no_effect(f, "trial", "obstacles or lanes");
    vec2 origin = origin_of(f);
    g_autoptr(json_t) obstacles = json_array();
    for (guint k = 0; k < f->records->len; k++) {
        g_auto(outline) shape = {0};
        kerato_error cause;
        if (!is_chosen(f, k))
            continue;
        if (!clean_record(f, record_at(f, k), &shape, &cause)) {
            fail(error, cause.code, "in shape %u, %s", k + 1, cause.message);
            suggest(error, "%s", cause.remedy);
            return NULL;
        }
        json_array_append_new(obstacles, obstacle_json(f, &shape, origin, factor));
    }
    json_t *units =
        isnan(f->options->micrometres) ? NULL : json_pack("{sf}", "micrometres", f->options->micrometres);
    json_t *spec = json_pack("{sO sO*}", "obstacles", obstacles, "units", units);
    return json_pack("{sO so? so sO so}", "obstacles", obstacles, "units", units, "spec", spec, "notes",
                     f->notes, "warnings", warnings_for(spec));
}
