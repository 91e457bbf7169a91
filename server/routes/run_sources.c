#include "routes/run_sources.h"

#include "store/listing.h"
#include "store/lookup.h"
#include "store/sweep_listing.h"

enum { MOST_SOURCES = 200 };

static json_t *describe(store *s, work_ref work, kerato_error *error) {
    if (work.kind == A_SWEEP)
        return store_describe_sweep(s, work.id, error);
    state_and_owner found = {0};
    g_autoptr(GString) text = g_string_new(NULL);
    bool is_job =
        store_state_and_owner(s, work, &found, error) && (found.kind == A_JOB || fail_no_work(error, work));
    return is_job && store_describe(s, work, text, error) ? json_parse(text->str) : NULL;
}

/* Without the summaries, which tracks do not need. */
static json_t *brief_results(store *s, sweep_id id, kerato_error *error) {
    g_autoptr(GString) text = store_sweep_results(s, id, error);
    json_t *results = text ? json_parse(text->str) : NULL, *jobs = json_object_get(results, "jobs");
    for (size_t k = 0; k < json_array_size(jobs); k++)
        json_object_del(json_array_get(jobs, k), "summary");
    return results;
}

static json_t *source_of(store *s, work_kind kind, const char *text, kerato_error *error) {
    long id = 0;
    const char *noun = KINDS[kind].name;
    if (!parse_integer(text, 1, G_MAXLONG, &id)) {
        fail(error, KERATO_INVALID, "%ss has \"%.40s\"; it must list ids, with commas between", noun, text);
        return NULL;
    }
    g_autoptr(json_t) work = describe(s, (work_ref){kind, id}, error);
    if (!work)
        return NULL;
    job_state state = state_named(string_at(work, "state"));
    if (kind == A_SWEEP ? !is_over(state) : state != SUCCEEDED) {
        fail(error, KERATO_BUSY, "%s %ld has no tracks to take, since its state is %s", noun, id,
             STATE_NAMES[state]);
        return NULL;
    }
    json_t *name =
        *string_at(work, "name") ? json_string(string_at(work, "name")) : json_sprintf("%s %ld", noun, id);
    return kind == A_SWEEP ? json_pack("{so so}", "name", name, "results", brief_results(s, id, error))
                           : json_pack("{so sO}", "name", name, "id", json_object_get(work, "id"));
}

json_t *require_run_sources(request *r) {
    static const work_kind SOURCES[] = {A_SWEEP, A_JOB};
    g_autoptr(json_t) sources = json_array();
    for (size_t k = 0; k < G_N_ELEMENTS(SOURCES); k++) {
        const char *list = parameter(r, KINDS[SOURCES[k]].collection);
        g_auto(GStrv) ids = g_strsplit(list ? list : "", ",", -1);
        for (char **id = ids; *id; id++) {
            kerato_error error;
            fail(&error, KERATO_INVALID, "there are more than %d jobs and sweeps", MOST_SOURCES);
            json_t *source = json_array_size(sources) < MOST_SOURCES
                                 ? source_of(r->service->store, SOURCES[k], g_strstrip(*id), &error)
                                 : NULL;
            if (!source) {
                reply_error(r, &error);
                return NULL;
            }
            json_array_append_new(sources, source);
        }
    }
    g_autofree char *jobs = g_build_filename(r->service->config->data, "jobs", NULL),
                    *folders = g_canonicalize_filename(jobs, NULL);
    return json_pack("{ss sO}", "folders", folders, "sources", sources);
}
