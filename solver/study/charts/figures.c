#include "study/charts/figures.h"

#include "io/system/files.h"
#include "study/charts/diagram_figures.h"
#include "study/charts/fit_groups.h"
#include "study/charts/track_figures.h"
#include "study/workplace.h"

static const figure FIGURES[] = {{"origin", "tracks.json", "groups", draw_origin},
                                 {"rose", "tracks.json", "groups", draw_rose},
                                 {"msd", "tracks.json", "groups", draw_msd},
                                 {"autocorrelation", "tracks.json", "groups", draw_autocorrelation},
                                 {"directedness", "tracks.json", "groups", draw_directedness},
                                 {"measures", "tracks.json", "groups", draw_measures},
                                 {"groups", "fit.json", "cells", draw_fit_groups},
                                 {"diagram", "steady.json", "spec", draw_diagram},
                                 {"borders", "steady.json", "spec", draw_borders},
                                 {"state", "steady.json", "spec", draw_state},
                                 {0}};

const figure *figure_named(const char *name) {
    for (const figure *f = FIGURES; f->name; f++)
        if (g_str_equal(f->name, name))
            return f;
    return NULL;
}

json_t *read_result_of(const figure *f, const char *folder, kerato_error *error) {
    g_autofree char *own = g_build_filename(folder, f->result, NULL),
                    *of_sweep = g_build_filename(folder, "tracks", f->result, NULL);
    g_autoptr(json_t) result = read_json(g_file_test(of_sweep, G_FILE_TEST_EXISTS) ? of_sweep : own, error);
    if (!result && error->code == KERATO_NOT_FOUND)
        fail(error, KERATO_NOT_FOUND, "the figure %s is drawn from a %s, and there is none", f->name,
             f->result);
    else if (number_at(result, "format") > 1)
        fail(error, KERATO_INVALID, "the %s is from a newer Kerato", f->result);
    else if (result && json_array_size(json_object_get(result, f->items)) +
                               json_object_size(json_object_get(result, f->items)) ==
                           0)
        fail(error, KERATO_IO, "the %s is damaged: it has no %s", f->result, f->items);
    else
        return g_steal_pointer(&result);
    return NULL;
}

bool figure_set(void *view, const char *name, const char *value, kerato_error *error) {
    const option_row *row = find_option(VIEW_OPTIONS, FOR_FIGURE, name);
    if (!row)
        return fail_unknown_option(name, FOR_FIGURE, (const option_row *const[]){VIEW_OPTIONS, NULL}, NULL,
                                   error);
    return view_set(view, row, value, error) && view_check_size(view, error);
}

GString *draw_figure(const figure *f, const json_t *result, const kerato_view *view, kerato_format format,
                     kerato_error *error) {
    static const char *const KEPT[][2] = {
        {"spec", "spec"}, {"requests", "requests"}, {"options", "work_options"}, {"read", "read"}};
    g_autoptr(json_t) origin = json_pack("{ss}", "picture", f->name);
    for (size_t k = 0; k < G_N_ELEMENTS(KEPT); k++)
        json_object_set(origin, KEPT[k][1], json_object_get(result, KEPT[k][0]));
    kerato_view own = *view;
    own.origin = origin;
    return f->draw(result, &own, format, error);
}

bool publish_figures(const char *folder, const char *file, const json_t *result, kerato_error *error) {
    static const struct {
        kerato_format format;
        const char *ending;
    } FORMATS[] = {{KERATO_PNG, ".png"}, {KERATO_SVG, ".svg"}, {KERATO_PDF, ".pdf"}};
    g_autoptr(kerato_view) view = kerato_view_new();
    for (const figure *f = FIGURES; f->name; f++)
        for (size_t k = 0; k < G_N_ELEMENTS(FORMATS) && g_str_equal(f->result, file); k++) {
            g_autofree char *name = g_strconcat(f->name, FORMATS[k].ending, NULL);
            kerato_error cause;
            GString *bytes = draw_figure(f, result, view, FORMATS[k].format, &cause);
            if (!bytes && cause.code != KERATO_NOT_FOUND)
                return fail(error, cause.code, "%s", cause.message);
            if (bytes && !publish_in(folder, name, bytes, error))
                return false;
        }
    return true;
}
