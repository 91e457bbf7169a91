#include "core/steady/setting.h"

#include "core/edge/law_probes.h"
#include "core/spec/initial.h"
#include "core/spec/resolution.h"
#include "core/spec/stiffness.h"

static const char *obstacle_to_steadiness(const problem_spec *problem) {
    sym2 prestress = problem->substrate.prestress;
    if (problem->group)
        return "it has `cells`, and a steady state is that of one `cell`";
    if (problem->substrate.boxed)
        return "the walls of substrate.box favour a place";
    if (!is_uniform(&problem->substrate.stiffness))
        return "substrate.stiffness favours a place";
    if (prestress.xx != prestress.yy || prestress.xy != 0)
        return "substrate.prestress favours a direction";
    if (problem->obstacle_count > 0)
        return "its obstacles favour a place";
    if (problem->needle_count > 0)
        return "its needles favour a place";
    if (problem->change_count > 0)
        return "its protocol favours a time";
    if (problem->noise.amplitude > 0)
        return "its noise never lets a cell be steady";
    if (scheme_of(problem)->has_grid)
        return "it asks for a level set, whose grid favours a direction";
    return NULL;
}

static bool check_problem(const problem_spec *problem, kerato_error *error) {
    const char *obstacle = obstacle_to_steadiness(problem), *favoured = favoured_by_laws(problem);
    if (!obstacle && !favoured)
        return true;
    fail(error, KERATO_INVALID, "this spec has no steady state: %s%s",
         obstacle ? obstacle : "its laws favour ", obstacle ? "" : favoured);
    return suggest(error, "Leave that out, or study the spec with a sweep.");
}

static double size_of(const kerato_spec *spec) {
    g_auto(outline) first = {0};
    spec_cell_outline(spec->filled, 0, &first);
    double inherited = spec->problem.cells->inherited.reference_area;
    return inherited > 0 ? inherited : outline_measure(&first).area;
}

bool read_setting(const kerato_spec *spec, steady_setting *setting, kerato_error *error) {
    if (!check_spec_argument(spec, error) || !check_problem(&spec->problem, error))
        return false;
    const problem_spec *problem = &spec->problem;
    *setting = (steady_setting){spec,
                                problem->cells->model,
                                problem->substrate.nu,
                                sheet_modulus(&problem->substrate),
                                size_of(spec),
                                fmin(problem->spacing, COARSEST_MARKER_SPACING)};
    return true;
}

static GArray *list_fields(const kerato_spec *spec) {
    static const steady_field OTHERS[] = {{"substrate.nu", offsetof(steady_setting, nu)},
                                          {"substrate.mu", offsetof(steady_setting, mu)},
                                          {"size", offsetof(steady_setting, size)}};
    GArray *fields = g_array_new(FALSE, FALSE, sizeof(steady_field));
    for (const model_field *own = fields_of(&spec->problem); own->name; own++) {
        steady_field field = {.offset = offsetof(steady_setting, model) + own->offset};
        g_snprintf(field.path, sizeof field.path, "%s.%s", own->group, own->name);
        if (own->offset != offsetof(model_spec, contact_range))
            g_array_append_val(fields, field);
    }
    return g_array_append_vals(fields, OTHERS, G_N_ELEMENTS(OTHERS));
}

bool find_steady_field(const kerato_spec *spec, const char *path, steady_field *field, kerato_error *error) {
    g_autoptr(GArray) fields = list_fields(spec);
    g_autoptr(GString) all = g_string_new(NULL);
    for (guint k = 0; k < fields->len; k++) {
        *field = g_array_index(fields, steady_field, k);
        if (g_str_equal(field->path, path))
            return true;
        g_string_append_printf(all, k > 0 ? ", %s" : "%s", field->path);
    }
    fail(error, KERATO_INVALID, "a steady state cannot be followed over \"%.60s\"", path);
    return suggest(error, "Choose from %s.", all->str);
}

static json_t *start_of(const outline *edge, double size, vec2 polarization) {
    json_t *contours = json_array();
    for (int first = 0; first < edge->count; first = contour_end(edge, first))
        json_array_append_new(contours, contour_json(edge, first, 7));
    return json_pack("{so so so so}", "reference_area", json_rounded(size, 9), "polarization",
                     json_point(polarization), "heading",
                     json_rounded(degrees(atan2(polarization.y, polarization.x)), 6), "contours", contours);
}

static void put_values(const steady_setting *setting, json_t *spec) {
    g_autoptr(GArray) fields = list_fields(setting->spec);
    for (guint k = 0; k < fields->len; k++) {
        const steady_field *field = &g_array_index(fields, steady_field, k);
        g_auto(GStrv) names = g_strsplit(field->path, ".", 2);
        if (names[1])
            json_object_set_new(json_object_get(spec, names[0]), names[1],
                                json_real(field_value(setting, field)));
    }
}

json_t *spec_of_setting(const steady_setting *setting, const outline *edge, vec2 polarization, double end) {
    json_t *spec = json_deep_copy(setting->spec->filled);
    put_values(setting, spec);
    json_object_set_new(json_object_get(spec, "time"), "end", json_real(end));
    json_object_del(json_object_get(spec, "start"), "t");
    json_object_del(json_object_get(spec, "start"), "since");
    double enlargement = sqrt(setting->size / size_of(setting->spec));
    g_auto(outline) own = {0};
    if (!edge && enlargement != 1) {
        spec_cell_outline(spec, 0, &own);
        for (int k = 0; k < own.count; k++)
            own.points[k] = scale(enlargement, own.points[k]);
        edge = &own;
    }
    if (edge)
        json_object_set_new(spec, "start", start_of(edge, setting->size, polarization));
    return spec;
}

bool check_setting(const steady_setting *setting, kerato_error *error) {
    if (!(setting->size >= 0.1 && setting->size <= 10000))
        return fail(error, KERATO_INVALID, "size is an area, and must be from 0.1 to 10000");
    g_autoptr(json_t) given = spec_of_setting(setting, NULL, (vec2){0, 0}, 1);
    g_autoptr(kerato_spec) spec = spec_of(given, NULL);
    return check_spec_argument(spec, error) && check_problem(&spec->problem, error);
}
