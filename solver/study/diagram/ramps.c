#include "study/diagram/ramps.h"

#include "core/edge/markers/markers.h"
#include "study/diagram/branch.h"

/* Each run starts sheared by this much, or a cell that is its own mirror image could stay so. */
static const double SHEAR = 0.005;

/* Where the next run starts. Its edge is empty for the spec's own start. */
typedef struct {
    outline edge;
    vec2 polarization;
    double size, reach;
} handover;

static json_t *spec_from(handover *from, const steady_setting *setting, double dwell) {
    if (from->edge.count == 0)
        return spec_of_setting(setting, NULL, (vec2){0, 0}, dwell);
    vec2 centroid = outline_measure(&from->edge).centroid;
    for (int k = 0; k < from->edge.count; k++) {
        vec2 x = scale(sqrt(setting->size / from->size), sub(from->edge.points[k], centroid));
        from->edge.points[k] = (vec2){x.x + SHEAR * x.y, x.y};
    }
    json_t *spec = spec_of_setting(setting, &from->edge, from->polarization, dwell);
    json_object_set_new(json_object_get(spec, "start"), "reach", json_real(from->reach));
    return spec;
}

/* Pieces are no cell to go on with. */
static void hand_over(const trial_run *run, double size, handover *next) {
    outline_reset(&next->edge);
    if (!run->summary || number_at(run->summary, "pieces") != 1)
        return;
    markers_polygon(&run->last.cells->edge, &next->edge);
    next->polarization = run->last.cells->polarization;
    next->size = size;
    next->reach += run->regime == REGIME_STATIONARY ? 0 : number_at(run->summary, "path_length");
}

/* The first run that has passed a point at which stability ends says what really follows. */
static void add_witness(const json_t *runs, const steady_field *field, json_t *point) {
    if (!string_at(point, "unstable"))
        return;
    double sign = g_str_equal(string_at(point, "unstable"), "above") ? 1 : -1,
           value = number_at(point, "value");
    for (size_t k = 1; k < json_array_size(runs); k++) {
        const json_t *run = json_array_get(runs, k);
        if (sign * (number_at(run, "value") - value) > 0 &&
            sign * (number_at(json_array_get(runs, k - 1), "value") - value) <= 0) {
            g_autofree char *where = value_in_words(field, number_at(run, "value"));
            json_object_set_new(point, "text",
                                json_sprintf("%s The run at %s %s.", string_at(point, "text"), where,
                                             string_at(run, "text")));
            return;
        }
    }
}

static bool is_stable_at(const json_t *states, double value) {
    for (size_t k = 1; k < json_array_size(states); k++) {
        const json_t *a = json_array_get(states, k - 1), *b = json_array_get(states, k);
        if ((number_at(a, "value") - value) * (number_at(b, "value") - value) <= 0 &&
            (json_is_true(json_object_get(a, "stable")) || json_is_true(json_object_get(b, "stable"))))
            return true;
    }
    return false;
}

static void warn_of_other_gaits(const json_t *runs, const steady_field *field, json_t *report) {
    const char *told = "";
    for (size_t k = 0; k < json_array_size(runs); k++) {
        const json_t *run = json_array_get(runs, k);
        if (regime_of(run) == REGIME_STEADY || g_str_equal(string_at(run, "direction"), told) ||
            !is_stable_at(json_object_get(report, "states"), number_at(run, "value")))
            continue;
        told = string_at(run, "direction");
        g_autofree char *where = value_in_words(field, number_at(run, "value"));
        json_array_append_new(
            json_object_get(report, "warnings"),
            json_sprintf(
                "At %s the steady cell is stable to small disturbances, yet the run on the way %s %s. So the gait there depends on the cell's past.",
                where, told, string_at(run, "text")));
    }
}

typedef struct {
    const steady_watch *whole;
    int done;
} ramp_progress;

static bool go_on_in_run(void *context, double share) {
    const ramp_progress *p = context;
    return may_go_on(p->whole, p->done + share);
}

bool report_ramps(const diagram_request *request, const GArray *branch, const steady_watch *watch,
                  json_t *report) {
    const steady_range *range = &request->vary;
    const steady_shape *first = branch->len > 0 ? &g_array_index(branch, branch_state, 0).state.shape : NULL;
    json_t *runs = json_array();
    json_object_set_new(report, "runs", runs);
    handover next = {0};
    if (first && field_value(&first->setting, &range->field) == range->from) {
        next = (handover){
            .polarization = {first->polarization, 0}, first->setting.size, request->dwell * first->speed};
        steady_polygon(first, &next.edge);
    }
    bool going = true;
    for (int k = 0, last = request->runs - 1; k <= 2 * last && going; k++) {
        steady_setting setting = request->setting;
        double value = *value_in(&setting, &range->field) =
            value_along(range, last - abs(last - k), request->runs);
        bool is_afresh = next.edge.count == 0, rises = (k <= last) == (range->to > range->from);
        g_auto(trial_run) run = {0};
        going = try_run(spec_from(&next, &setting, request->dwell),
                        &(steady_watch){go_on_in_run, &(ramp_progress){watch, k}}, &run);
        json_t *row =
            json_pack("{ss sf sb}", "direction", rises ? "up" : "down", "value", value, "afresh", is_afresh);
        json_object_update_new(row, run_json(&run, request->spec));
        json_array_append_new(runs, row);
        hand_over(&run, setting.size, &next);
    }
    outline_clear(&next.edge);
    for (size_t k = 0; k < json_array_size(json_object_get(report, "points")); k++)
        add_witness(runs, &range->field, json_array_get(json_object_get(report, "points"), k));
    warn_of_other_gaits(runs, &range->field, report);
    return going;
}
