#include "study/results.h"

#include "core/base/decimal.h"
#include "core/base/text.h"
#include "io/folder/layout.h"
#include "io/system/files.h"
#include "study/csv.h"
#include "study/field_paths.h"
#include "study/workplace.h"

const measure MEASURES[] = {{"speed", "speed", SPEED, false, 0.1},
                            {"period", "period", TIME, false, 0.1},
                            {"frequency", "frequency", FREQUENCY, false, 0.01},
                            {"lateral_amplitude", "lateral amplitude", LENGTH, false, 0.05},
                            {"horn_phase", "phase between the horns (°)", PLAIN, false, 20},
                            {"turning_rate", "turning rate", TURNING, false, 1},
                            {"pinch_off", "time of pinch-off", TIME, false, 0.1},
                            {"path_length", "path length", LENGTH, false, 1},
                            {"area", "area", AREA, false, 1},
                            {"perimeter", "perimeter", LENGTH, false, NAN},
                            {"length", "length", LENGTH, false, NAN},
                            {"width", "width", LENGTH, false, NAN},
                            {"aspect_ratio", "width over length", PLAIN, false, 0.1},
                            {"traction", "total traction", FORCE, false, 0},
                            {"dipole", "force dipole", DIPOLE, false, NAN},
                            {"strain_energy", "strain energy", ENERGY, false, 0},
                            {"x", "final x", LENGTH, false, NAN},
                            {"y", "final y", LENGTH, false, NAN},
                            {"heading", "final heading (°)", PLAIN, false, 10},
                            {"pieces", "pieces", PLAIN, false, NAN},
                            {"holes", "holes", PLAIN, false, NAN},
                            {"t", "final time", TIME, false, NAN},
                            {"steps", "steps", PLAIN, false, NAN},
                            {"frames", "frames", PLAIN, false, NAN},
                            {"stop_period", "time between stops", TIME, true, 0.1},
                            {"alignment", "alignment of the headings", PLAIN, true, 0.5},
                            {"axis_alignment", "alignment of the axes", PLAIN, true, 0.5},
                            {"contacts", "pairs that touched", PLAIN, true, NAN},
                            {"mean_heading", "mean heading (°)", PLAIN, true, 10},
                            {0}};

double measure_of(const json_t *job, const char *name) {
    bool inverse = g_str_equal(name, "frequency");
    const json_t *value = json_object_get(json_object_get(job, "summary"), inverse ? "period" : name);
    if (json_is_array(value))
        return (double)json_array_size(value);
    if (!json_is_number(value))
        return (double)NAN;
    return inverse ? 1 / json_number_value(value) : json_number_value(value);
}

/* A run's Poisson ratio, or NULL if the plan does not tell. */
static json_t *poisson_ratio(const json_t *results, int run) {
    json_t *nu = json_object_get(results, "nu");
    for (int field = 0; !nu && field < plan_fields(results); field++) {
        g_autofree char *pointer = pointer_of(plan_field(results, field));
        if (g_strcmp0(pointer, "/substrate/nu") == 0)
            nu = plan_value(results, run, field);
        else if (g_strcmp0(pointer, "/substrate") == 0)
            nu = json_object_get(plan_value(results, run, field), "nu");
    }
    json_t *drawn = json_object_get(json_object_get(results, "drawn"), "substrate.nu");
    if (drawn)
        nu = json_array_get(drawn, (size_t)plan_replicate(results, run));
    return json_is_number(nu) ? nu : NULL;
}

static quantity quantity_for(const json_t *results, json_t *nu, const char *name, dimension kind) {
    g_autoptr(json_t) spec =
        json_pack("{sO? s{sO?}}", "units", json_object_get(results, "units"), "substrate", "nu", nu);
    units_spec units = units_of(spec);
    if (!nu)
        units.modulus = 0;
    return quantity_with(&units, name, kind);
}

quantity results_quantity(const json_t *results, const char *name, dimension kind) {
    bool known = kind == ENERGY;
    for (int run = 0; known && run < (int)json_array_size(json_object_get(results, "jobs")); run++)
        known = poisson_ratio(results, run) != NULL;
    return quantity_for(results, known ? poisson_ratio(results, 0) : NULL, name, kind);
}

double measure_in(const json_t *results, const json_t *job, const measure *m, const quantity *unit) {
    double factor = unit->factor;
    if (m->kind == ENERGY && *unit->symbol)
        factor = quantity_for(results, poisson_ratio(results, (int)number_at(job, "run")), "", ENERGY).factor;
    return factor * measure_of(job, m->name);
}

bool results_are_sound(const json_t *results) {
    bool sound =
        (plan_fields(results) >= 1 || plan_has_replicates(results)) && plan_fields(results) <= MOST_FIELDS;
    for (int field = 0; sound && field < plan_fields(results); field++) {
        size_t count = json_array_size(plan_values(results, field));
        sound = plan_field(results, field) && count > 0 &&
                (!plan_is_paired(results) || count == json_array_size(plan_values(results, 0)));
    }
    const json_t *jobs = json_object_get(results, "jobs");
    sound = sound && plan_runs(results) <= MOST_RUNS && plan_runs(results) == (double)json_array_size(jobs);
    for (size_t k = 0; sound && k < json_array_size(jobs); k++) {
        const json_t *job = json_array_get(jobs, k);
        long id = 0;
        sound = string_at(job, "id") && parse_integer(string_at(job, "id"), 1, G_MAXLONG, &id) &&
                string_at(job, "state") && number_at(job, "run") == (double)k;
    }
    return sound;
}

const char *outcome_of(const json_t *job) {
    const json_t *summary = json_object_get(job, "summary");
    const char *regime = string_at(summary, "regime");
    if (g_strcmp0(string_at(summary, "ending"), "vanished") == 0)
        return "vanished";
    return regime ? regime : string_at(job, "state");
}

static size_t cells_of(const json_t *job) {
    const json_t *summary = json_object_get(job, "summary"), *cells = json_object_get(summary, "cells");
    return cells ? json_array_size(cells) : json_is_object(summary);
}

static void narrow_to_cell(json_t *job, size_t cell) {
    json_t *summary = json_object_get(job, "summary"),
           *own = json_array_get(json_object_get(summary, "cells"), cell);
    if (own) {
        json_incref(own);
        json_object_update_new(summary, own);
        if (number_at(summary, "pieces") == 0)
            json_object_set_new(summary, "ending", json_string("vanished"));
    } else if (json_is_object(summary) && cell >= cells_of(job)) {
        json_object_update_new(job, json_pack("{sn sb}", "summary", "lacks_cell", true));
    }
}

json_t *results_of_cell(const json_t *results, const char *text, int *cell, kerato_error *error) {
    g_autoptr(json_t) narrowed = json_deep_copy(results);
    const json_t *jobs = json_object_get(narrowed, "jobs");
    long most = 0, index = 0;
    for (size_t k = 0; k < json_array_size(jobs); k++)
        most = MAX(most, (long)cells_of(json_array_get(jobs, k)));
    if (!parse_integer(text, 0, most > 0 ? most - 1 : G_MAXINT, &index)) {
        fail(error, KERATO_INVALID, "cell is \"%.60s\"; it must be the number of a cell, from 0", text);
        if (most > 0)
            suggest(error, "The last cell of this sweep's finished jobs is %ld.", most - 1);
        return NULL;
    }
    for (size_t k = 0; k < json_array_size(jobs); k++)
        narrow_to_cell(json_array_get(jobs, k), (size_t)index);
    *cell = (int)index;
    return g_steal_pointer(&narrowed);
}

static bool any_job_has(const json_t *results, const char *name) {
    const json_t *jobs = json_object_get(results, "jobs");
    for (size_t k = 0; k < json_array_size(jobs); k++)
        if (!isnan(measure_of(json_array_get(jobs, k), name)))
            return true;
    return false;
}

GArray *results_columns(const json_t *results, bool optional) {
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(result_column));
    for (int converted = 0; converted < 2; converted++)
        for (const measure *m = MEASURES; m->name; m++) {
            result_column column = {m, results_quantity(results, "", converted ? m->kind : PLAIN)};
            if (m->optional == optional && (!converted || *column.unit.symbol) &&
                (!optional || any_job_has(results, m->name)))
                g_array_append_val(columns, column);
        }
    return columns;
}

static void put_names(GString *out, const GArray *columns) {
    for (guint k = 0; k < columns->len; k++) {
        const result_column *column = &g_array_index(columns, result_column, k);
        g_autofree char *name = csv_column_name(column->measure->name, &column->unit);
        csv_text(out, name);
    }
}

static void put_measures(GString *out, const GArray *columns, const json_t *results, const json_t *job) {
    for (guint k = 0; k < columns->len; k++) {
        const result_column *column = &g_array_index(columns, result_column, k);
        double value = measure_in(results, job, column->measure, &column->unit);
        csv_number(out, isfinite(value) ? round_significant(value, 7) : value);
    }
}

/* Its number and its draws, in a sweep with replicates. `job` is NULL for the header. */
static void put_replicate(GString *out, const json_t *results, const json_t *job) {
    int replicate = plan_replicate(results, (int)number_at(job, "run"));
    if (plan_has_replicates(results) && job)
        csv_number(out, replicate);
    else if (plan_has_replicates(results))
        csv_text(out, "replicate");
    const char *path = NULL;
    json_t *values = NULL;
    json_object_foreach (json_object_get(results, "drawn"), path, values)
        if (job)
            csv_number(out, json_number_value(json_array_get(values, (size_t)replicate)));
        else
            csv_text(out, path);
}

/* The optional columns come last, so that the others keep their places. */
GString *results_csv(const json_t *results) {
    const json_t *jobs = json_object_get(results, "jobs");
    GString *out = g_string_new("job");
    for (int field = 0; field < plan_fields(results); field++)
        csv_text(out, plan_field(results, field));
    put_replicate(out, results, NULL);
    g_string_append(out, ",state,ending,regime");
    g_autoptr(GArray) usual = results_columns(results, false), optional = results_columns(results, true);
    put_names(out, usual);
    g_string_append(out, ",error");
    put_names(out, optional);
    g_string_append_c(out, '\n');
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        const json_t *job = json_array_get(jobs, k), *summary = json_object_get(job, "summary");
        g_string_append(out, string_at(job, "id"));
        for (int field = 0; field < plan_fields(results); field++)
            csv_value(out, plan_value(results, (int)number_at(job, "run"), field));
        put_replicate(out, results, job);
        csv_text(out, string_at(job, "state"));
        csv_text(out, string_at(summary, "ending"));
        csv_text(out, string_at(summary, "regime"));
        put_measures(out, usual, results, job);
        csv_text(out, string_at(json_object_get(job, "error"), "message"));
        put_measures(out, optional, results, job);
        g_string_append_c(out, '\n');
    }
    return out;
}

json_t *request_of(const json_t *results) {
    json_t *base = json_copy(json_object_get(results, "base")), *vary = json_object();
    if (results_have_units(results))
        json_object_set(base, "units", json_object_get(results, "units"));
    for (int field = 0; field < plan_fields(results); field++)
        json_object_set(vary, plan_field(results, field), plan_values(results, field));
    if (!base || json_object_get(results, "check") || json_is_number(json_object_get(results, "checks"))) {
        json_decref(vary);
        return base;
    }
    return json_pack("{so so ss sO* sO* sO*}", "base", base, "vary", vary, "combine",
                     plan_is_paired(results) ? "pair" : "cross", "replicates",
                     json_object_get(results, "replicates"), "seed", json_object_get(results, "seed"), "draw",
                     json_object_get(results, "draw"));
}

json_t *read_study_results(const char *folder, kerato_error *error) {
    g_autofree char *path = path_in(folder, "results.json");
    g_autoptr(json_t) results = read_json(path, error);
    if (!results && error->code == KERATO_NOT_FOUND)
        suggest(error, "This needs the folder of a finished kerato sweep or kerato check.");
    if (!results)
        return NULL;
    if (number_at(results, "format") > STUDY_FORMAT)
        fail(error, KERATO_INVALID, "%s is from a newer Kerato", path);
    else if (!results_are_sound(results))
        fail(error, KERATO_IO, "%s is damaged: its jobs do not match its fields and values", path);
    else
        return g_steal_pointer(&results);
    return NULL;
}
