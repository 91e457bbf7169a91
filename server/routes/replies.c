#include "routes/replies.h"

#include "common/clock.h"
#include "io/system/files.h"
#include "store/listing.h"
#include "store/lookup.h"
#include "store/search.h"
#include "store/sweep_listing.h"

enum { USUAL_PAGE = 50, LARGEST_PAGE = 500 };

static void reply_built(request *r, unsigned status, bool ok, GString *json, const kerato_error *error) {
    if (ok) {
        reply_text(r, status, JSON_TYPE, g_string_append_c(json, '\n'));
    } else {
        g_string_free(json, TRUE);
        reply_error(r, error);
    }
}

static void reply_found(request *r, unsigned status, json_t *value, const kerato_error *error) {
    if (value)
        reply_json(r, status, value);
    else
        reply_error(r, error);
}

/* In slices, so that a client that has gone does not hold its connection for an hour. */
static void await_end(request *r, work_ref work, double wait) {
    double deadline = steady_clock() + wait;
    while (wait > 0 && !store_await(r->service->store, work, fmin(deadline, steady_clock() + 1)) &&
           steady_clock() < deadline && !has_hung_up(r))
        continue;
}

static json_t *describe_group(const request *r, sweep_id id, bool is_new, kerato_error *error) {
    json_t *sweep = store_describe_sweep(r->service->store, id, error);
    g_autofree char *warning = is_new ? store_quota_warning(r->service->store, r->who.name, 0, 0) : NULL;
    if (sweep && warning) /* not stored, since it soon ceases to hold */
        json_array_append_new(json_object_get(sweep, "warnings"),
                              json_pack("{ss ss}", "pointer", "/vary", "detail", warning));
    return sweep;
}

/* Without the long parts of each item; or NULL. */
static json_t *read_result(const request *r, work_ref work) {
    const process_traits *process = KINDS[work.kind].process;
    g_autofree char *folder = job_folder(r->service->config->data, work.id),
                    *path = g_build_filename(folder, process->result, NULL);
    json_t *result = read_json(path, NULL), *items = json_object_get(result, process->long_list);
    for (size_t k = 0; k < json_array_size(items); k++)
        for (const char *const *name = process->long_item_members; name && *name; name++)
            json_object_del(json_array_get(items, k), *name);
    return result;
}

/* Work that is no run shows what was asked for, its result, and the spec in that. */
static json_t *describe_with_result(const request *r, work_ref work, kerato_error *error) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (!store_describe(r->service->store, work, text, error))
        return NULL;
    json_t *described = json_parse(text->str);
    const json_t *asked = json_object_get(described, "request");
    g_autoptr(json_t) result =
        state_named(string_at(described, "state")) == SUCCEEDED ? read_result(r, work) : NULL;
    json_object_update_new(described,
                           json_pack("{sO sO s{sO} sO? sO?}", "files", json_object_get(asked, "files"),
                                     "options", json_object_get(asked, "options"), "estimate", "seconds",
                                     json_object_get(asked, "seconds"), "spec",
                                     json_object_get(result, "spec"), "result", result));
    json_object_del(result, "spec");
    json_object_del(described, "request");
    return described;
}

void reply_work(request *r, unsigned status, work_ref work, double wait) {
    kerato_error error;
    await_end(r, work, wait);
    if (is_group(work.kind)) {
        reply_found(r, status, describe_group(r, work.id, status == MHD_HTTP_CREATED, &error), &error);
    } else if (!KINDS[work.kind].process->runs_spec) {
        reply_found(r, status, describe_with_result(r, work, &error), &error);
    } else {
        GString *json = g_string_sized_new(2048);
        reply_built(r, status, store_describe(r->service->store, work, json, &error), json, &error);
    }
}

static bool read_states(request *r, unsigned *states) {
    const char *text = parameter(r, "state");
    g_auto(GStrv) names = g_strsplit(text ? text : "", ",", -1);
    for (char **name = names; *name; name++) {
        int state = word_index(*name, STATE_NAMES);
        if (state < 0) {
            g_autofree char *all = list_words(STATE_NAMES);
            reply_problem(r, MHD_HTTP_BAD_REQUEST,
                          "state is \"%.60s\"; it must be %s, or several with commas between", *name, all);
            return false;
        }
        *states |= 1U << state;
    }
    return true;
}

static bool read_sort(request *r, job_filter *filter) {
    const char *text = parameter(r, "sort");
    if (!text)
        return true;
    filter->ascending = *text != '-';
    int key = word_index(filter->ascending ? text : text + 1, SORT_NAMES);
    if (key < 0) {
        g_autofree char *all = list_words(SORT_NAMES);
        reply_problem(r, MHD_HTTP_BAD_REQUEST,
                      "sort is \"%.60s\"; it must be %s, with a minus in front for the greatest first", text,
                      all);
        return false;
    }
    filter->sort = (sort_key)key;
    return true;
}

static bool read_filter(request *r, job_filter *filter) {
    *filter = (job_filter){.owner = parameter(r, "owner"),
                           .tag = parameter(r, "tag"),
                           .preset = parameter(r, "preset"),
                           .text = parameter(r, "name"),
                           .cursor = parameter(r, "cursor")};
    if (filter->text && !g_utf8_validate(filter->text, -1, NULL)) {
        reply_problem(r, MHD_HTTP_BAD_REQUEST, "name must be text in UTF-8");
        return false;
    }
    long limit = USUAL_PAGE, sweep = 0, parent = 0;
    if (!flag_parameter(r, "pinned", &filter->pinned) || !flag_parameter(r, "fold", &filter->folds) ||
        !integer_parameter(r, "limit", 1, LARGEST_PAGE, &limit) ||
        !integer_parameter(r, "sweep", 1, G_MAXLONG, &sweep) ||
        !integer_parameter(r, "parent", 1, G_MAXLONG, &parent))
        return false;
    filter->limit = (int)limit;
    filter->sweep = sweep;
    filter->parent = parent;
    return read_states(r, &filter->states) && read_sort(r, filter);
}

void reply_list(request *r, work_kind kind) {
    job_filter filter;
    kerato_error error;
    if (!read_filter(r, &filter))
        return;
    filter.kind = kind;
    if (is_group(kind)) {
        reply_found(r, MHD_HTTP_OK, store_list_sweeps(r->service->store, &filter, &error), &error);
        return;
    }
    GString *json = g_string_sized_new((size_t)filter.limit * 1024);
    reply_built(r, MHD_HTTP_OK, store_list(r->service->store, &filter, json, &error), json, &error);
}
