#include "study/charts/fit_groups.h"

#include "core/base/statistics.h"
#include "study/charts/groups.h"

/* Each is {"name", "cells", "members"}, in the order in which they first come. */
static json_t *groups_among(const json_t *cells) {
    g_autoptr(json_t) by_name = json_object();
    json_t *groups = json_array();
    for (size_t k = 0; k < json_array_size(cells); k++) {
        const char *name = string_at(json_array_get(cells, k), "group");
        if (name && !json_object_get(by_name, name)) {
            json_object_set_new(by_name, name, json_pack("{ss s[]}", "name", name, "members"));
            json_array_append(groups, json_object_get(by_name, name));
        }
        json_t *group = json_object_get(by_name, name ? name : "");
        json_array_append(json_object_get(group, "members"), json_array_get(cells, k));
        json_object_set_new(group, "cells", json_real(number_at(group, "cells") + 1));
    }
    return groups;
}

static const json_t *members_of(const json_t *groups, size_t group) {
    return json_object_get(json_array_get(groups, group), "members");
}

/* `lengths` is the power of the pixel's size that scales it. The speed lies beside the other measures, and
 * has its unit. */
static json_t *measured_panel(const json_t *groups, const char *name, const char *title, int lengths) {
    json_t *values = json_array(), *means = json_array();
    for (size_t group = 0; group < json_array_size(groups); group++) {
        json_t *own = json_array();
        moments all = {0};
        for (size_t k = 0; k < json_array_size(members_of(groups, group)); k++) {
            const json_t *cell = json_array_get(members_of(groups, group), k);
            double value =
                number_or(g_str_equal(name, "speed") ? cell : json_object_get(cell, "measures"), name, NAN) *
                pow(number_or(cell, "pixel_size", 1), lengths);
            json_array_append_new(own, json_measure(value));
            moments_add(&all, value);
        }
        json_array_append_new(values, own);
        json_array_append_new(means, moments_json(&all));
    }
    return json_pack("{ss so so}", "title", title, "values", values, "means", means);
}

/* It has no means, which would claim more than the shapes fix. */
static json_t *fitted_panel(const json_t *groups, const json_t *field) {
    json_t *values = json_array(), *ranges = json_array();
    for (size_t group = 0; group < json_array_size(groups); group++) {
        json_t *own = json_array(), *own_ranges = json_array();
        for (size_t k = 0; k < json_array_size(members_of(groups, group)); k++) {
            const json_t *cell = json_array_get(members_of(groups, group), k),
                         *fitted =
                             json_object_get(json_object_get(cell, "parameters"), string_at(field, "field"));
            if (g_strcmp0(string_at(cell, "verdict"), "poor") == 0)
                continue;
            json_array_append_new(own, json_real(number_at(fitted, "value")));
            json_array_append_new(own_ranges,
                                  json_pack("[ff]", number_at(fitted, "low"), number_at(fitted, "high")));
        }
        json_array_append_new(values, own);
        json_array_append_new(ranges, own_ranges);
    }
    return json_pack("{ss+ so so s[ff]}", "title", "Fitted: ", string_at(field, "title"), "values", values,
                     "ranges", ranges, "bounds", number_at(field, "from"), number_at(field, "to"));
}

static size_t count_with(const json_t *cells, const char *name) {
    size_t count = 0;
    for (size_t k = 0; k < json_array_size(cells); k++)
        count += json_is_number(json_object_get(json_array_get(cells, k), name));
    return count;
}

GString *draw_fit_groups(const json_t *report, const kerato_view *view, kerato_format format,
                         kerato_error *error) {
    const json_t *cells = json_object_get(report, "cells"), *fields = json_object_get(report, "fields");
    g_autoptr(json_t) groups = groups_among(cells), panels = json_array();
    if (json_array_size(groups) == 0) {
        fail(error, KERATO_NOT_FOUND, "the fit has no groups");
        suggest(error, "Fit its files with the option group.");
        return NULL;
    }
    size_t scaled = count_with(cells, "pixel_size");
    if (scaled == 0 || scaled == json_array_size(cells)) {
        json_array_append_new(panels,
                              measured_panel(groups, "area", scaled ? "Area (µm²)" : "Area (pixels²)", 2));
        json_array_append_new(panels,
                              measured_panel(groups, "width", scaled ? "Width (µm)" : "Width (pixels)", 1));
    }
    json_array_append_new(panels, measured_panel(groups, "aspect_ratio", "Width over length", 0));
    if (count_with(cells, "speed") > 0)
        json_array_append_new(panels, measured_panel(groups, "speed", "Speed (µm/s)", 0));
    for (size_t k = 0; k < json_array_size(fields); k++)
        json_array_append_new(panels, fitted_panel(groups, json_array_get(fields, k)));
    g_autofree char *caption = g_strdup_printf(
        "Each point is a cell. Measured shapes have 95%% intervals of their means. A fitted value's line spans the fits that are nearly as good, "
        "so a long one means that the shape does not fix it; %.0f poor fits are left out there.%s",
        number_at(json_object_get(report, "verdicts"), "poor"),
        json_object_get(json_object_get(json_array_get(cells, 0), "parameters"), "size")
            ? " The fitted size does not tell large cells from small."
            : "");
    return draw_group_panels(groups, panels, caption, view, format, error);
}
