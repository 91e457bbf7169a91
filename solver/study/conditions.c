#include "study/conditions.h"

#include "core/analysis/regime.h"
#include "study/csv.h"

GPtrArray *jobs_by_condition(const json_t *results) {
    const json_t *jobs = json_object_get(results, "jobs");
    GPtrArray *all = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    while (all->len < plan_conditions(results))
        g_ptr_array_add(all, g_ptr_array_new());
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        json_t *job = json_array_get(jobs, k);
        if (!json_object_get(job, "lacks_cell"))
            g_ptr_array_add(all->pdata[(int)number_at(job, "run") / plan_replicate_count(results)], job);
    }
    return all;
}

static double circular_mean(const GPtrArray *jobs, const char *name) {
    vec2 sum = {0, 0};
    for (guint k = 0; k < jobs->len; k++)
        if (isfinite(measure_of(jobs->pdata[k], name)))
            sum = add(sum, direction(radians(measure_of(jobs->pdata[k], name))));
    return degrees(atan2(sum.y, sum.x));
}

moments measure_over(const json_t *results, const GPtrArray *jobs, const measure *m, const quantity *unit) {
    bool is_heading = g_str_has_suffix(m->name, "heading");
    double middle = is_heading ? circular_mean(jobs, m->name) : 0;
    moments found = {0};
    for (guint k = 0; k < jobs->len; k++) {
        double value = measure_in(results, jobs->pdata[k], m, unit);
        moments_add(&found, is_heading ? middle + remainder(value - middle, 360) : value);
    }
    return found;
}

static double share_of_outcome(const GPtrArray *jobs, const char *outcome) {
    double count = 0;
    for (guint k = 0; k < jobs->len; k++)
        count += g_str_equal(outcome_of(jobs->pdata[k]), outcome);
    return count / jobs->len;
}

static int finished_among(const GPtrArray *jobs) {
    int count = 0;
    for (guint k = 0; k < jobs->len; k++)
        count += json_is_object(json_object_get(jobs->pdata[k], "summary"));
    return count;
}

static json_t *condition_json(const json_t *results, int run, const GPtrArray *jobs) {
    json_t *values = json_array(), *outcomes = json_object(), *measures = json_object();
    for (int field = 0; field < plan_fields(results); field++)
        json_array_append(values, plan_value(results, run, field));
    for (guint k = 0; k < jobs->len; k++)
        if (!json_object_get(outcomes, outcome_of(jobs->pdata[k])))
            json_object_set_new(outcomes, outcome_of(jobs->pdata[k]),
                                json_rounded(share_of_outcome(jobs, outcome_of(jobs->pdata[k])), 6));
    quantity plain = results_quantity(results, "", PLAIN);
    for (const measure *m = MEASURES; m->name; m++) {
        moments found = measure_over(results, jobs, m, &plain);
        if (found.count > 0 && !isnan(m->least))
            json_object_set_new(measures, m->name, moments_json(&found));
    }
    return json_pack("{so si so so}", "values", values, "cells", finished_among(jobs), "outcomes", outcomes,
                     "measures", measures);
}

void add_conditions(json_t *results) {
    if (!plan_has_replicates(results))
        return;
    g_autoptr(GPtrArray) all = jobs_by_condition(results);
    json_t *conditions = json_array();
    for (guint k = 0; k < all->len; k++)
        json_array_append_new(conditions,
                              condition_json(results, (int)k * plan_replicate_count(results), all->pdata[k]));
    json_object_set_new(results, "conditions", conditions);
}

static const char *const PARTS[] = {"mean", "sd", "low", "high", "n"};

/* `jobs` is NULL for the header. */
static void put_moments(GString *out, const GArray *columns, const json_t *results, const GPtrArray *jobs) {
    for (guint k = 0; k < columns->len; k++) {
        const result_column *column = &g_array_index(columns, result_column, k);
        moments found = jobs ? measure_over(results, jobs, column->measure, &column->unit) : (moments){0};
        g_autoptr(json_t) values = moments_json(&found);
        g_autofree char *name = csv_column_name(column->measure->name, &column->unit);
        for (size_t part = 0; part < G_N_ELEMENTS(PARTS); part++)
            if (jobs)
                csv_number(out, number_or(values, PARTS[part], NAN));
            else
                g_string_append_printf(out, ",%s_%s", name, PARTS[part]);
    }
}

static void put_shares(GString *out, const GPtrArray *jobs) {
    static const char *const OTHERS[] = {"vanished", "failed"};
    for (int k = 0; k < REGIMES + (int)G_N_ELEMENTS(OTHERS); k++) {
        const char *outcome = k < REGIMES ? REGIME_NAMES[k] : OTHERS[k - REGIMES];
        if (jobs)
            csv_rounded(out, share_of_outcome(jobs, outcome));
        else
            g_string_append_printf(out, ",share_%s", outcome);
    }
}

GString *conditions_csv(const json_t *results) {
    g_autoptr(GPtrArray) all = jobs_by_condition(results);
    g_autoptr(GArray) usual = results_columns(results, false), optional = results_columns(results, true);
    g_array_append_vals(usual, optional->data, optional->len);
    GString *out = g_string_new("condition");
    for (int field = 0; field < plan_fields(results); field++)
        csv_text(out, plan_field(results, field));
    g_string_append(out, ",cells");
    put_shares(out, NULL);
    put_moments(out, usual, results, NULL);
    for (guint k = 0; k < all->len; k++) {
        g_string_append_printf(out, "\n%u", k);
        for (int field = 0; field < plan_fields(results); field++)
            csv_value(out, plan_value(results, (int)k * plan_replicate_count(results), field));
        csv_number(out, finished_among(all->pdata[k]));
        put_shares(out, all->pdata[k]);
        put_moments(out, usual, results, all->pdata[k]);
    }
    return g_string_append_c(out, '\n');
}
