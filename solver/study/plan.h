/* Which runs a study consists of. As JSON, which is also how it is stored:
 *
 *     {"combine": "cross" | "pair", "fields": ["model.e", ...], "values": [[0, 1, 3], ...],
 *      "scales": ["linear", ...], "units": {...}, "nu": 0.25, "warnings": [...]}
 *
 * Crossed, the last field changes fastest. `nu` is there only if the unit of energy needs it, and all runs
 * share it.
 *
 * Each combination of values is a condition. A plan may have "replicates" of each, which follow one another,
 * with their "seed", the rules in "draw", and in "drawn" each of those fields' value for each replicate. */
#pragma once

#include "core/base/json.h"

enum { MOST_RUNS = 10000, MOST_FIELDS = 16 };

static inline int plan_fields(const json_t *plan) {
    return (int)json_array_size(json_object_get(plan, "fields"));
}

static inline const char *plan_field(const json_t *plan, int field) {
    return json_string_value(json_array_get(json_object_get(plan, "fields"), (size_t)field));
}

static inline json_t *plan_values(const json_t *plan, int field) {
    return json_array_get(json_object_get(plan, "values"), (size_t)field);
}

static inline bool plan_is_paired(const json_t *plan) {
    return g_strcmp0(string_at(plan, "combine"), "pair") == 0;
}

static inline bool plan_has_replicates(const json_t *plan) {
    return json_object_get(plan, "replicates");
}

static inline int plan_replicate_count(const json_t *plan) {
    return (int)CLAMP(number_at(plan, "replicates"), 1, MOST_RUNS);
}

/* From 0. */
static inline int plan_replicate(const json_t *plan, int run) {
    return run % plan_replicate_count(plan);
}

/* Either may be far more than MOST_RUNS. */
double plan_conditions(const json_t *plan);
static inline double plan_runs(const json_t *plan) {
    return plan_conditions(plan) * plan_replicate_count(plan);
}

/* Whether a field only chooses among random outcomes, so that its values have no order. */
bool plan_field_is_seed(const json_t *plan, int field);

/* Which of a field's values a run has. */
int plan_place(const json_t *plan, int run, int field);

static inline json_t *plan_value(const json_t *plan, int run, int field) {
    return json_array_get(plan_values(plan, field), (size_t)plan_place(plan, run, field));
}

/* A value for people: short, and text without its quotes. Free it. */
char *value_text(const json_t *value);

/* "model.e = 1, model.K = 3, replicate 7". Free it. */
char *plan_describe(const json_t *plan, int run);

/* Gives a spec the name `title`, followed by the run's values, cut to what a name may hold. */
void plan_name_run(const json_t *plan, int run, const char *title, json_t *spec);
