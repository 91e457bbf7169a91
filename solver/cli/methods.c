/* kerato methods */
#include "study/methods.h"
#include "cli/commands.h"
#include "io/folder/reader.h"
#include "io/system/files.h"
#include "study/results.h"

#include <stdio.h>

static json_t *read_if_there(const char *folder, const char *name) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    kerato_error ignored;
    return read_json(path, &ignored);
}

/* What a study's folder holds, or a run's. */
typedef struct {
    json_t *results, *steady, *summary, *check;
    kerato_spec *spec;
    methods_subject subject;
} found_work;

static void found_work_clear(found_work *w) {
    json_decref(w->results);
    json_decref(w->steady);
    json_decref(w->summary);
    json_decref(w->check);
    kerato_spec_free(w->spec);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(found_work, found_work_clear)

static bool read_work(const char *path, found_work *w, kerato_error *error) {
    w->results = read_if_there(path, "results.json");
    w->steady = read_if_there(path, "steady.json");
    w->summary = read_if_there(path, "summary.json");
    methods_subject *s = &w->subject;
    if (w->results && results_are_sound(w->results)) {
        w->spec = base_of_sweep(w->results, &s->versions);
        s->check = json_object_get(w->results, "check");
        s->sweep = s->check ? NULL : w->results;
    } else if (w->steady) {
        w->spec = spec_of(json_object_get(w->steady, "spec"), NULL);
        s->versions = s->steady = w->steady;
    } else if (w->summary) {
        g_autoptr(kerato_folder) folder = kerato_folder_open(path, error);
        if (!folder)
            return false;
        w->spec = spec_of(folder->filled, NULL);
        s->versions = json_object_get(w->summary, "versions");
    }
    s->spec = w->spec;
    if (w->spec)
        return check_spec_argument(w->spec, error);
    fail(error, KERATO_NOT_FOUND, "%s holds no finished run, sweep, check or steady state with its spec",
         path);
    return suggest(error, "If it is a study of an earlier release, give the command that made it again.");
}

/* A check of another spec would vouch for the wrong result. */
static bool add_check(const char *path, found_work *w, kerato_error *error) {
    g_auto(found_work) check = {0};
    if (!read_work(path, &check, error))
        return false;
    g_assert(w->spec && check.spec);
    if (!check.subject.check)
        return fail(error, KERATO_INVALID, "%s is not the folder of a kerato check", path);
    static const char *const LABELS[] = {"name", "tags", "units", "output"};
    g_autoptr(json_t) own = json_copy(w->spec->filled), other = json_copy(check.spec->filled);
    for (size_t k = 0; k < G_N_ELEMENTS(LABELS); k++) {
        json_object_del(own, LABELS[k]);
        json_object_del(other, LABELS[k]);
    }
    if (!w->summary || !json_equal(own, other))
        return fail(error, KERATO_INVALID, "%s checks another spec than that of this run", path);
    w->subject.check = w->check = json_incref((json_t *)check.subject.check);
    return true;
}

int methods_command(int argc, char **argv) {
    g_autofree char *check = NULL;
    const GOptionEntry entries[] = {
        {"check", 0, 0, G_OPTION_ARG_FILENAME, &check, "The folder of the run's convergence check", "DIR"},
        G_OPTION_ENTRY_NULL};
    if (!parse_options(&argc, &argv, "DIR", entries, 1))
        return EXIT_USAGE;
    kerato_error error;
    g_auto(found_work) work = {0};
    if (!read_work(argv[1], &work, &error) || (check && !add_check(check, &work, &error)))
        return report(&error);
    g_autoptr(GString) text = methods_text(&work.subject);
    fputs(text->str, stdout);
    return EXIT_SUCCESS;
}
