/* kerato/steady.h */
#include "core/steady/report.h"

#include <kerato/steady.h>

typedef struct {
    bool (*go_on)(void *context);
    void *context;
} caller;

static bool ask_caller(void *context, G_GNUC_UNUSED double share) {
    const caller *c = context;
    return !c->go_on || c->go_on(c->context);
}

static kerato_steady *pack(const json_t *report, const steady_shape *shape) {
    g_auto(outline) polygon = {0};
    steady_polygon(shape, &polygon);
    g_autoptr(json_t) spec = spec_of_shape(shape);
    g_autofree char *spec_text = json_compact(spec), *report_text = json_compact(report);
    size_t points = (size_t)polygon.count, bytes = points * sizeof(vec2);
    kerato_steady *block =
        g_malloc0(sizeof *block + 2 * sizeof(size_t) + bytes + strlen(spec_text) + strlen(report_text) + 2);
    size_t *starts = (size_t *)(block + 1);
    starts[1] = points;
    double *xy = memcpy(starts + 2, polygon.points, bytes);
    char *first_text = (char *)(xy + 2 * points), *second_text = g_stpcpy(first_text, spec_text) + 1;
    g_stpcpy(second_text, report_text);
    const json_t *state = json_array_get(json_object_get(report, "states"), 0);
    vec2 even = pair_at(state, "even"), odd = pair_at(state, "odd");
    *block = (kerato_steady){number_at(state, "speed"),
                             number_at(state, "area"),
                             number_at(state, "length"),
                             number_at(state, "width"),
                             json_is_true(json_object_get(state, "stable")),
                             {even.x, even.y},
                             {odd.x, odd.y},
                             {points, 1, xy, starts},
                             first_text,
                             second_text};
    return block;
}

kerato_steady *kerato_steady_find(const kerato_spec *spec, bool (*go_on)(void *context), void *context,
                                  kerato_error *error) {
    steady_setting setting;
    if (!read_setting(spec, &setting, error) || !dense_load(error))
        return NULL;
    g_autoptr(GArray) branch = branch_new();
    g_autoptr(json_t) report =
        report_one_state(&setting, &(steady_watch){ask_caller, &(caller){go_on, context}}, branch);
    if (branch->len > 0)
        return pack(report, &g_array_index(branch, branch_state, 0).state.shape);
    if (report)
        fail(error, KERATO_NOT_FOUND, "%s", string_at(report, "verdict"));
    else
        fail(error, KERATO_STOPPED, "the search for a steady state was stopped");
    return NULL;
}
