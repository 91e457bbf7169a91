#include "study/fit/result.h"

#include "study/fit/polygons.h"
#include "study/fit/search.h"
#include "study/fit/verdict.h"

/* The shape fixes a field whose range is at most this share of its bounds, and is not cut short by them. */
static const double FIXED_SHARE = 1.0 / 3;

static const char UNDECIDED_FRONT[] =
    "The shape does not tell front from rear. Give the heading if you know it.";

enum { MOST_DRAWN_POINTS = 160, LONGEST_NAME = 200 };

/* The cell, the model and the ellipse, laid over each other in model units, heading along +x. */
typedef struct {
    outline cell, model, ellipse;
    double heading, overlap, ellipse_overlap;
    double length;  /* the root of the compared area, in model units */
    double measure; /* the same in the file's units */
} overlay;

static void overlay_clear(overlay *o) {
    outline_clear(&o->cell);
    outline_clear(&o->model);
    outline_clear(&o->ellipse);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(overlay, overlay_clear)

static overlay lay_over(const fit_options *options, const specimen *cell, const fit_target *target,
                        const steady_cell *model) {
    g_auto(outline) of_cell = {0}, of_model = {0}, unit_model = {0};
    compared_shape(options, &cell->shape, &of_cell);
    compared_shape(options, &model->shape, &of_model);
    placing model_placing = unit_placing(&of_model, 0);
    outline_place(&of_model, model_placing, &unit_model);
    g_auto(silhouette) seen = silhouette_of(&unit_model, 0);
    overlay o = {.heading = best_pose(target, &seen).heading, .length = 1 / norm(model_placing.turn)};
    placing cell_placing = unit_placing(&of_cell, o.heading);
    o.measure = 1 / norm(cell_placing.turn);
    outline_place(&of_cell, cell_placing, &of_cell);
    o.overlap = overlap_of(&of_cell, &unit_model);
    best_ellipse(target, &o.ellipse);
    o.ellipse_overlap = overlap_of(&target->shape, &o.ellipse);
    outline_place(&o.ellipse, (placing){.turn = scale(o.length, direction(-o.heading))}, &o.ellipse);
    outline_place(&cell->shape, (placing){cell_placing.origin, scale(o.length, cell_placing.turn)}, &o.cell);
    outline_place(&model->shape, (placing){model_placing.origin, {1, 0}}, &o.model);
    return o;
}

/* x and y of the outer contour's points in turn. Each point adds the same length of edge, or more. */
static json_t *flat_points(const outline *shape, int most) {
    json_t *flat = json_array();
    double least = outline_measure(shape).perimeter / most;
    vec2 last = {INFINITY, INFINITY};
    for (int k = 0, end = contour_end(shape, 0); k < end; k++) {
        vec2 p = shape->points[k];
        if (norm(sub(shape->points[shape->next[k]], last)) < least)
            continue;
        json_array_append_new(flat, json_rounded(round(1e3 * p.x) / 1e3, 9));
        json_array_append_new(flat, json_rounded(round(1e3 * p.y) / 1e3, 9));
        last = p;
    }
    return flat;
}

static json_t *parameters_json(const fit_options *options, const search_result *found) {
    json_t *parameters = json_object();
    for (int axis = 0; axis < options->varied_count; axis++) {
        int field = options->varied[axis];
        interval range = found->shares[axis], bounds = options->bounds[axis], allowed = allowed_values(field);
        double share = found->at.share[axis];
        bool cut_below = bounds.from > allowed.from, cut_above = bounds.to < allowed.to;
        bool at_bound = (cut_below && share < 0.01) || (cut_above && share > 0.99);
        bool open = (cut_below && range.from == 0) || (cut_above && range.to == 1);
        json_object_set_new(parameters, fit_field_names()[field],
                            json_pack("{sf sf sf sb sb}", "value", found->start.values.of[field], "low",
                                      value_at(options, axis, range.from), "high",
                                      value_at(options, axis, range.to), "fixed",
                                      !open && range.to - range.from <= FIXED_SHARE, "at_bound", at_bound));
    }
    return parameters;
}

/* As in track.csv: the length is the extent along the heading, and the width that across it. */
static json_t *measures_json(const overlay *o) {
    outline_measures m = outline_measure(&o->cell);
    double factor = o->measure / o->length;
    vec2 size = scale(factor, box_size(m.bounds));
    return json_pack("{so so so so}", "area", json_rounded(factor * factor * m.area, 5), "length",
                     json_rounded(size.x, 4), "width", json_rounded(size.y, 4), "aspect_ratio",
                     json_rounded(size.y / size.x, 4));
}

/* A model unit is `real` over the model's own measure of the same thing, which has a range. */
static void add_unit(json_t *result, const char *name, double real, double model, interval range) {
    if (!(real / model >= 1e-4 && real / model <= 1e4)) /* not known, or beyond what a spec takes */
        return;
    if (json_is_null(json_object_get(result, "units")))
        json_object_update_new(result, json_pack("{s{} s{}}", "units", "unit_ranges"));
    json_object_set_new(json_object_get(result, "units"), name, json_rounded(real / model, 4));
    json_object_set_new(
        json_object_get(result, "unit_ranges"), name,
        json_pack("[oo]", json_rounded(real / range.to, 4), json_rounded(real / range.from, 4)));
}

static json_t *warnings_json(const specimen *cell, const search_result *found) {
    const char *const warnings[] = {
        cell->clipped ? "The cell touches the border of the image, and may be cut off." : NULL,
        cell->resting ? "The cell hardly moves in the film, which therefore gives no heading or speed."
                      : NULL,
        found->reversible ? UNDECIDED_FRONT : NULL,
        found->cornered
            ? "The best fit borders on cells that stall, swing or ripple. The fit and its ranges leave those out."
            : NULL,
        found->confirmed ? NULL
                         : "The fitted cell is on the verge of stalling, and its spec does not stay steady."};
    json_t *list = json_copy(cell->warnings);
    for (size_t k = 0; k < G_N_ELEMENTS(warnings); k++)
        if (warnings[k])
            json_array_append_new(list, json_string(warnings[k]));
    return list;
}

static json_t *spec_json(const specimen *cell, const search_result *found, json_t *units) {
    g_autofree char *name = g_strdup_printf("Fit to %s, cell %d", cell->file, cell->number);
    for (char *c = name; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = ' ';
    if (g_utf8_strlen(name, -1) > LONGEST_NAME)
        *g_utf8_offset_to_pointer(name, LONGEST_NAME) = '\0';
    json_t *spec = json_pack("{ss sO*}", "name", name, "units", json_is_null(units) ? NULL : units);
    json_object_update_new(spec, steady_spec(&found->start));
    return spec;
}

json_t *fit_specimen(const fit_options *options, const GPtrArray *atlas, const specimen *cell, int row,
                     work_watcher watcher) {
    g_auto(outline) compared = {0};
    compared_shape(options, &cell->shape, &compared);
    g_auto(fit_target) target = target_new(&compared, cell->heading);
    g_auto(search_result) found = {0};
    if (!search_best(options, atlas, &target, watcher, &found))
        return NULL;
    g_auto(overlay) o = lay_over(options, cell, &target, &found.end);
    json_t *result = json_pack("{si ss ss si si}", "row", row, "file", cell->file, "name", cell->name, "cell",
                               cell->number, "frames", cell->frames);
    json_object_update_new(
        result, json_pack("{so so so sn sn so so}", "overlap", json_rounded(o.overlap, 4), "ellipse_overlap",
                          json_rounded(o.ellipse_overlap, 4), "coverage",
                          json_rounded(common_area(&o.cell, &o.model) / contour_area(&o.model, 0), 3),
                          "verdict", "explanation", "warnings", warnings_json(cell, &found), "parameters",
                          parameters_json(options, &found)));
    add_verdict(result, cell->pixels ? fabs(contour_area(&cell->shape, 0)) : (double)INFINITY);
    add_caveats(result, found.reversible);
    json_object_update_new(
        result, json_pack("{so so so so so sn sn}", "heading",
                          json_rounded(round(10 * degrees(remainder(o.heading, 2 * M_PI))) / 10, 6),
                          "measures", measures_json(&o), "pixel_size", json_rounded(cell->pixel, 6), "speed",
                          json_rounded(cell->speed * cell->pixel, 4), "model_speed",
                          json_rounded(found.end.speed, 4), "units", "unit_ranges"));
    add_unit(result, "micrometres", o.measure * cell->pixel, o.length, found.lengths);
    add_unit(result, "seconds", o.measure / cell->speed, o.length / found.end.speed, found.periods);
    json_object_update_new(
        result, json_pack("{so so so so}", "spec", spec_json(cell, &found, json_object_get(result, "units")),
                          "outline", flat_points(&o.cell, MOST_DRAWN_POINTS), "model",
                          flat_points(&o.model, MOST_DRAWN_POINTS), "ellipse", flat_points(&o.ellipse, 64)));
    return result;
}

bool adopt_result(json_t *result, const specimen *cell) {
    if (json_object_get(result, "caveats"))
        return true;
    g_autoptr(json_t) pixel = json_rounded(cell->pixel, 6);
    if (cell->frames > 1 || number_at(result, "frames") != 1 || number_at(result, "cell") != cell->number ||
        g_strcmp0(string_at(result, "file"), cell->file) != 0 ||
        number_at(result, "pixel_size") != json_number_value(pixel))
        return false;
    g_autofree char *warnings = json_compact(json_object_get(result, "warnings"));
    add_caveats(result, strstr(warnings, UNDECIDED_FRONT) != NULL);
    return true;
}
