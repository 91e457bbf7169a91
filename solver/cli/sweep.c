/* kerato sweep and kerato check */
#include "cli/commands.h"
#include "cli/study.h"
#include "core/spec/syntax.h"
#include "study/local/runner.h"
#include "study/results.h"

#include <stdio.h>

static void print_faults(const char *source, const char *kind, const faults *list) {
    g_autofree char *prefix = g_strconcat(source, ": ", kind, NULL);
    for (guint k = 0; k < list->len; k++)
        print_line(prefix, g_array_index(list, kerato_fault, k).detail);
}

/* Checks every run's spec before any begins, and prints the faults. */
static bool read_sweep(const char *source, const json_t *request, faults *errors, bool quiet, sweep *s) {
    g_autoptr(GArray) warnings = faults_new();
    int runs = errors->len == 0 && sweep_read(s, request, errors) ? (int)plan_runs(s->plan) : 0;
    for (int run = 0; run < runs && errors->len <= MAX_FAULTS && !stop_was_asked(); run++) {
        g_autoptr(kerato_spec) spec = sweep_spec(s, run);
        sweep_blame(s, run, spec->errors, errors);
        sweep_blame(s, run, spec->warnings, warnings);
    }
    print_faults(source, "", errors);
    if (errors->len > 0)
        return false;
    if (!quiet)
        print_faults(source, "warning: ", warnings);
    json_object_set_new(s->plan, "warnings", faults_json(warnings));
    return true;
}

static void print_outcomes(const json_t *jobs) {
    g_autoptr(json_t) counts = json_object();
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        const char *outcome = outcome_of(json_array_get(jobs, k));
        json_object_set_new(counts, outcome, json_real(number_at(counts, outcome) + 1));
    }
    printf("%zu run%s", json_array_size(jobs), json_array_size(jobs) > 1 ? "s" : "");
    const char *outcome = NULL, *separator = ":";
    json_t *count = NULL;
    json_object_foreach (counts, outcome, count) {
        printf("%s %.0f %s", separator, json_number_value(count), outcome);
        separator = ",";
    }
    puts(".");
}

/* Takes over `results`, which are NULL after an error. */
static int conclude(study_command *c, json_t *results, kerato_error *error) {
    g_autoptr(json_t) owned = results;
    int status = study_end(c, owned ? NULL : error);
    const json_t *jobs = json_object_get(owned, "jobs"), *check = json_object_get(owned, "check");
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        const char *message = string_at(json_object_get(json_array_get(jobs, k), "error"), "message");
        if (message) {
            fprintf(stderr, "kerato: run %zu failed: %s\n", k + 1, message);
            status = EXIT_NUMERICAL;
        }
    }
    if (!owned || c->quiet)
        return status;
    print_lines("", json_object_get(owned, "notes"));
    if (check)
        puts(string_at(check, "explanation"));
    else
        print_outcomes(jobs);
    printf("See %s/%s.csv, and the pictures beside it.\n", c->folder,
           plan_has_replicates(owned) ? "conditions" : "results");
    return status;
}

int sweep_command(int argc, char **argv) {
    g_auto(study_command) c = {.items = "runs"};
    int status = study_begin(&c, &argc, &argv, "SWEEP.json -o DIR", 1);
    if (status != 0)
        return status;
    kerato_error error;
    size_t size = 0;
    g_autofree char *text = read_input(argv[1], &size, &error);
    if (!text)
        return report(&error);
    g_autoptr(GArray) errors = faults_new();
    g_autoptr(json_t) request = read_user_json(text, size, errors);
    g_auto(sweep) s = {0};
    if (!read_sweep(argv[1], request, errors, c.quiet, &s))
        return EXIT_USAGE;
    if (stop_was_asked())
        return EXIT_STOPPED;
    return conclude(&c, run_sweep(&s, request, c.folder, c.options, &error), &error);
}

int check_command(int argc, char **argv) {
    g_auto(study_command) c = {.items = "runs"};
    int status = study_begin(&c, &argc, &argv, "SPEC.json|RUN_FOLDER -o DIR", 1);
    if (status != 0)
        return status;
    bool is_folder = g_file_test(argv[1], G_FILE_TEST_IS_DIR);
    g_autofree char *path = g_build_filename(argv[1], is_folder ? "spec.json" : NULL, NULL);
    g_autoptr(kerato_spec) spec = load_spec(path);
    kerato_error error;
    return spec ? conclude(&c, run_check(spec, c.folder, c.options, &error), &error) : EXIT_USAGE;
}
