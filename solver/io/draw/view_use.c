/* Which options each kind of picture obeys. */
#include "core/base/text.h"
#include "io/draw/view.h"

#define BIT(n) (1U << (n))

enum { ALL_LAYERS = BIT(LAYERS) - 1, USUAL_LAYERS = BIT(LAYER_FLOW) - 1 };

/* Programs written for the first release use one view of these for all subjects. */
static const char *const FIRST_OPTIONS[] = {"width",  "height", "size",  "camera",         "span",
                                            "layers", "hide",   "range", "wrinkle_length", "from",
                                            "to",     "grid",   NULL};

typedef struct {
    const char *name;
    option_use use;
    unsigned layers;
} picture_kind;

static picture_kind kind_of(kerato_subject subject, kerato_format format) {
    bool data = format == KERATO_JSON;
    if (subject == KERATO_FRAME && data)
        return (picture_kind){"a frame's data", FOR_FRAME_DATA, ALL_LAYERS & ~USUAL_LAYERS};
    if (subject == KERATO_FRAME)
        return (picture_kind){"a frame's picture", FOR_FRAME, ALL_LAYERS};
    if (subject == KERATO_STRIP)
        return (picture_kind){"a strip", FOR_STRIP, ALL_LAYERS};
    if (subject == KERATO_OVERVIEW)
        return (picture_kind){"an overview", FOR_OVERVIEW, USUAL_LAYERS};
    if (data)
        return (picture_kind){"a kymograph's data", FOR_KYMOGRAPH_DATA, 0};
    return (picture_kind){"a kymograph", FOR_KYMOGRAPH,
                          BIT(LAYER_PROTOCOL) | BIT(LAYER_AXES) | BIT(LAYER_LEGEND)};
}

static bool fail_unobeyed(const char *what, const char *name, const picture_kind *kind, GPtrArray *allowed,
                          kerato_error *error) {
    g_ptr_array_add(allowed, NULL);
    g_autofree char *all = list_words((const char *const *)allowed->pdata);
    return fail(error, KERATO_INVALID, "the %s %s has no effect on %s. Allowed: %s", what, name, kind->name,
                all);
}

/* Those that `excused` names may be given in vain. */
static bool check_options(const kerato_view *view, const picture_kind *kind, const char *const *excused,
                          kerato_error *error) {
    for (const option_row *row = VIEW_OPTIONS; row->name; row++) {
        if (row->uses & kind->use || !view_has(view, row->name) || word_index(row->name, excused) >= 0)
            continue;
        g_autoptr(GPtrArray) allowed = g_ptr_array_new();
        add_option_names(allowed, VIEW_OPTIONS, kind->use);
        return fail_unobeyed("option", row->name, kind, allowed, error);
    }
    return true;
}

static bool check_layers(const kerato_view *view, const picture_kind *kind, kerato_error *error) {
    unsigned unobeyed = (view->added | view->hidden) & ~kind->layers;
    if (!unobeyed)
        return true;
    g_autoptr(GPtrArray) allowed = g_ptr_array_new();
    for (int k = 0; k < LAYERS; k++)
        if (kind->layers & BIT(k))
            g_ptr_array_add(allowed, (void *)LAYER_NAMES[k]);
    return fail_unobeyed("layer", LAYER_NAMES[__builtin_ctz(unobeyed)], kind, allowed, error);
}

static bool no_effect(kerato_error *error, const char *option, const char *reason) {
    return fail(error, KERATO_INVALID, "%s has no effect %s", option, reason);
}

static bool check_field_options(const kerato_view *view, kerato_format format, kerato_error *error) {
    unsigned shown = view->added & ~view->hidden;
    if (view_has(view, "range") && !shows_stress_colors(view))
        return no_effect(error, "range", "without a coloured layer, such as layers=pressure");
    if (view_has(view, "wrinkle_length") && !shows(view, LAYER_WRINKLES))
        return no_effect(error, "wrinkle_length", "without layers=wrinkles");
    if (view_has(view, "grid") && !shown)
        return no_effect(error, "grid", "without a layer, such as layers=pressure");
    if (format == KERATO_JSON && view_has(view, "span") && !view_has(view, "grid"))
        return no_effect(error, "span", "on a frame's data without grid");
    if (format == KERATO_JSON && view_has(view, "cell") && !view_has(view, "grid"))
        return no_effect(error, "cell", "on a frame's data without grid");
    return true;
}

bool view_check_cell(const kerato_view *view, const kerato_folder *folder, kerato_error *error) {
    return view->cell < folder->problem.cell_count ||
           fail(error, KERATO_INVALID,
                "cell is %d; cells are numbered from 0, and the last of this run is %d", view->cell,
                folder->problem.cell_count - 1);
}

bool view_check_size(const kerato_view *view, kerato_error *error) {
    if (view_has(view, "size") &&
        (view_has(view, "width") || (view_has(view, "height") && view->size_has_height)))
        return fail(error, KERATO_INVALID, "size gives a side that width or height gives too; keep one");
    return true;
}

bool view_check_newer_options(const kerato_view *view, kerato_subject subject, kerato_format format,
                              kerato_error *error) {
    picture_kind kind = kind_of(subject, format);
    return check_options(view, &kind, FIRST_OPTIONS, error);
}

bool view_check_use(const kerato_view *view, kerato_subject subject, kerato_format format,
                    kerato_error *error) {
    picture_kind kind = kind_of(subject, format);
    if (!check_options(view, &kind, (const char *const[]){NULL}, error) ||
        !check_layers(view, &kind, error) || !view_check_size(view, error))
        return false;
    if (subject == KERATO_OVERVIEW && view_has(view, "camera") && view->camera != CAMERA_PATH)
        return no_effect(error, "camera=follow", "on an overview, which shows the whole path");
    if (subject == KERATO_STRIP && view->added & BIT(LAYER_AXES))
        return no_effect(error, "the layer axes", "on a strip, which has a scale bar in their place");
    if (view_has(view, "times") && (view_has(view, "from") || view_has(view, "to")))
        return no_effect(error, view_has(view, "from") ? "from" : "to", "together with times");
    return subject == KERATO_KYMOGRAPH || check_field_options(view, format, error);
}
