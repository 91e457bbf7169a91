#include "study/diagram/branch.h"

#include "study/diagram/options.h"

char *value_in_words(const steady_field *field, double value) {
    const char *dot = strchr(field->path, '.');
    return g_strdup_printf("%s = %.4g", dot ? dot + 1 : field->path, value);
}

static const branch_state *state_at(const GArray *branch, guint k) {
    return &g_array_index(branch, branch_state, k);
}

static double value_at(const GArray *branch, guint k, const steady_range *range) {
    return field_value(&state_at(branch, k)->state.shape.setting, &range->field);
}

static void add_end(const GArray *branch, guint k, const steady_range *range, branch_end end, json_t *ends) {
    static const char *const CAUSES[] = {
        [AT_REST] = "the speed falls to zero, and the branch meets a cell at rest",
        [TOUCHING_ITSELF] = "the edge runs into itself",
        [TOO_FINE] = "the edge needs too many markers",
        [NOT_CONVERGING] = "Newton's method finds no next state, as where a corner is born",
        [TOO_LONG] = "the branch has taken as many steps as it may, and may be a loop"};
    if (end == AT_THE_LIMIT)
        return;
    double value = value_at(branch, k, range);
    g_autofree char *where = value_in_words(&range->field, value),
                    *text = g_strdup_printf("The branch ends at %s: %s.", where, CAUSES[end]);
    json_array_append_new(ends,
                          json_pack("{so so ss}", "value", json_rounded(value, 6), "speed",
                                    json_rounded(state_at(branch, k)->state.shape.speed, 6), "text", text));
}

/* +1 if the branch is stable just before the point, -1 if just after it, and else 0. */
static int stable_side(const GArray *branch, guint k) {
    for (int side = 1; side >= -1; side -= 2) {
        guint beside = side > 0 ? k - 1 : k + 1;
        if (beside < branch->len && !state_at(branch, beside)->is_point &&
            count_unstable(&state_at(branch, beside)->state) == 0)
            return side;
    }
    return 0;
}

static json_t *point_json(const GArray *branch, guint k, const steady_range *range) {
    const branch_state *s = state_at(branch, k);
    int side = stable_side(branch, k);
    double value = value_at(branch, k, range),
           period = s->frequency > 0 ? 2 * M_PI / s->frequency : (double)NAN;
    bool is_hopf = s->frequency > 0;
    int reach = !is_hopf && s->kind == EVEN ? 2 : 1; /* at a fold the next state has all but the same value */
    bool rises =
        value > value_at(branch, (guint)CLAMP((int)k - reach * side, 0, (int)branch->len - 1), range);
    g_autofree char *where = value_in_words(&range->field, value),
                    *time = time_in_words(s->state.shape.setting.spec, period);
    g_autoptr(GString) text = g_string_new(NULL);
    if (!is_hopf && s->kind == EVEN)
        g_string_printf(
            text,
            "At %s the branch turns back. Past that no steady cell is near, so the cell stalls or finds another gait.",
            where);
    else if (side == 0)
        g_string_printf(
            text, "At %s the cell is unstable already, and %s%s changes between dying away and growing.",
            where,
            !is_hopf         ? "a turn"
            : s->kind == ODD ? "a swing with a period of "
                             : "a pulse with a period of ",
            is_hopf ? time : "");
    else if (!is_hopf)
        g_string_printf(text, "%s %s the cell veers off its straight path: it circles.",
                        rises ? "Above" : "Below", where);
    else if (s->kind == ODD)
        g_string_printf(text, "%s %s the cell swings from side to side, with a period of %s.",
                        rises ? "Above" : "Below", where, time);
    else
        g_string_printf(text,
                        "%s %s the speed pulses, with a period of %s: the cell stops and goes, or stalls.",
                        rises ? "Above" : "Below", where, time);
    if (s->is_doubtful)
        g_string_append(text, " This point could not be confirmed.");
    return json_pack("{ss ss so so so si ss? ss}", "kind",
                     is_hopf           ? "hopf"
                     : s->kind == EVEN ? "fold"
                                       : "pitchfork",
                     "symmetry", SYMMETRY_NAMES[s->kind], "value", json_rounded(value, 6), "speed",
                     json_rounded(s->state.shape.speed, 6), "period", json_rounded(period, 5), "state",
                     (int)k, "unstable",
                     side == 0 ? NULL
                     : rises   ? "above"
                               : "below",
                     "text", text->str);
}

static void reverse(GArray *branch) {
    branch_state *states = (branch_state *)branch->data;
    for (guint k = 0; 2 * k + 1 < branch->len; k++) {
        branch_state other = states[branch->len - 1 - k];
        states[branch->len - 1 - k] = states[k];
        states[k] = other;
    }
}

/* From a state within the range, both ways. */
static bool follow_both_ways(const steady_shape *first, const steady_range *range, const steady_watch *watch,
                             GArray *branch, json_t *ends) {
    double value = field_value(&first->setting, &range->field);
    if (value != range->from) {
        branch_end end =
            follow_branch(first, &(steady_range){range->field, range->to, range->from}, watch, branch);
        if (end == INTERRUPTED || branch->len == 0)
            return end != INTERRUPTED;
        reverse(branch);
        add_end(branch, 0, range, end, ends);
        g_array_remove_index(branch, branch->len - 1);
    }
    branch_end end = follow_branch(first, range, watch, branch);
    if (end != INTERRUPTED && branch->len > 0)
        add_end(branch, branch->len - 1, range, end, ends);
    return end != INTERRUPTED;
}

/* It tries the range's beginning, the spec's own value, and then others. */
static bool search_range(const steady_setting *setting, const steady_range *range, const steady_watch *watch,
                         steady_search *search, json_t *report) {
    double own = field_value(setting, &range->field);
    bool is_within = (own - range->from) * (range->to - own) > 0;
    const double values[] = {range->from, is_within ? own : value_along(range, 2, 5), range->to,
                             value_along(range, 1, 5), value_along(range, 3, 5)};
    for (size_t k = 0; k < G_N_ELEMENTS(values) && !search->found; k++) {
        steady_setting tried = *setting;
        *value_in(&tried, &range->field) = values[k];
        steady_search_clear(search);
        *search = (steady_search){0};
        if (!search_steady(&tried, watch, search))
            return false;
        if (k == 0)
            json_object_set_new(report, "run", run_json(&search->run, setting->spec));
    }
    return true;
}

static bool go_on_searching(void *watch, G_GNUC_UNUSED double share) {
    return may_go_on(watch, 0);
}

bool report_branch(const steady_setting *setting, const steady_range *range, const steady_watch *watch,
                   GArray *branch, json_t *report) {
    g_auto(steady_search) search = {0};
    json_t *states = json_array(), *points = json_array(), *ends = json_array();
    json_object_update_new(report, json_pack("{so so so}", "states", states, "points", points, "ends", ends));
    if (!search_range(setting, range, &(steady_watch){go_on_searching, (void *)watch}, &search, report) ||
        (search.found && !follow_both_ways(&search.shape, range, watch, branch, ends)))
        return false;
    for (guint k = 0; k < branch->len; k++) {
        json_array_append_new(states, state_json(state_at(branch, k), value_at(branch, k, range)));
        if (state_at(branch, k)->is_point)
            json_array_append_new(points, point_json(branch, k, range));
    }
    return true;
}
