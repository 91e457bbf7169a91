#include "study/diagram/borders.h"

#include "study/diagram/branch.h"

/* The stretches of the field's values over which the branch is stable, or is not. */
static json_t *spans_of(const json_t *states, bool stable) {
    json_t *spans = json_array(), *open = NULL;
    for (size_t k = 1; k < json_array_size(states); k++) {
        const json_t *a = json_array_get(states, k - 1), *b = json_array_get(states, k);
        if ((json_is_true(json_object_get(a, "stable")) || json_is_true(json_object_get(b, "stable"))) !=
            stable) {
            open = NULL;
            continue;
        }
        vec2 span = open ? pair_of(open) : (vec2){number_at(a, "value"), number_at(a, "value")};
        open = json_point((vec2){fmin(span.x, number_at(b, "value")), fmax(span.y, number_at(b, "value"))});
        if (span.x == span.y)
            json_array_append_new(spans, open);
        else
            json_array_set_new(spans, json_array_size(spans) - 1, open);
    }
    return spans;
}

json_t *find_slice(const diagram_request *request, int index, const steady_watch *watch) {
    steady_setting setting = request->setting;
    double value = *value_in(&setting, &request->across.field) =
        value_along(&request->across, index, request->slices);
    g_autoptr(json_t) slice = json_pack("{sf}", "value", value);
    g_autoptr(GArray) branch = branch_new();
    if (!report_branch(&setting, &request->vary, watch, branch, slice))
        return NULL;
    const json_t *states = json_object_get(slice, "states"), *points = json_object_get(slice, "points");
    json_object_update_new(
        slice, json_pack("{so so}", "stable", spans_of(states, true), "unstable", spans_of(states, false)));
    json_object_del(slice, "states");
    for (size_t k = 0; k < json_array_size(points); k++)
        json_object_del(json_array_get(points, k), "state");
    return g_steal_pointer(&slice);
}

static json_t *border_like(const json_t *point) {
    return json_pack("{sO sO sb s[]}", "kind", json_object_get(point, "kind"), "symmetry",
                     json_object_get(point, "symmetry"), "limits_stability",
                     string_at(point, "unstable") != NULL, "line");
}

/* Infinite if the point cannot go on with the border, which ends at the slice `before` or earlier. */
static double distance_to(const json_t *border, const json_t *point, double before) {
    const json_t *line = json_object_get(border, "line");
    vec2 last = pair_of(json_array_get(line, json_array_size(line) - 1));
    bool is_like =
        g_str_equal(string_at(border, "kind"), string_at(point, "kind")) &&
        g_str_equal(string_at(border, "symmetry"), string_at(point, "symmetry")) &&
        json_is_true(json_object_get(border, "limits_stability")) == (string_at(point, "unstable") != NULL);
    return is_like && last.y == before ? fabs(last.x - number_at(point, "value")) : (double)INFINITY;
}

/* The nearest pairs are joined first. */
static void add_slice(json_t *borders, const json_t *slice, double before) {
    g_autoptr(json_t) left = json_copy(json_object_get(slice, "points"));
    while (json_array_size(left) > 0) {
        size_t point = 0;
        json_t *border = NULL;
        double least = INFINITY;
        for (size_t k = 0; k < json_array_size(left); k++)
            for (size_t own = 0; own < json_array_size(borders); own++)
                if (distance_to(json_array_get(borders, own), json_array_get(left, k), before) < least) {
                    border = json_array_get(borders, own);
                    point = k;
                    least = distance_to(border, json_array_get(left, k), before);
                }
        if (!border)
            json_array_append_new(borders, border = border_like(json_array_get(left, point)));
        json_array_append_new(
            json_object_get(border, "line"),
            json_pack("[ff]", number_at(json_array_get(left, point), "value"), number_at(slice, "value")));
        json_array_remove(left, point);
    }
}

json_t *join_borders(const json_t *slices) {
    json_t *borders = json_array();
    for (size_t k = 0; k < json_array_size(slices); k++)
        add_slice(borders, json_array_get(slices, k),
                  k > 0 ? number_at(json_array_get(slices, k - 1), "value") : (double)NAN);
    return borders;
}
