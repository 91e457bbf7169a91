/* The routes that rename, retag and annotate, and set units. */
#include "store/labels.h"
#include "core/spec/schema.h"
#include "core/spec/spec.h"
#include "routes/handlers.h"
#include "routes/replies.h"

/* A spec's own schema has the name, the tags and the units. */
static const char OTHER_FIELDS[] =
    "{\"notes\": {\"type\": \"string\", \"maxLength\": 10000}, \"pinned\": {\"type\": \"boolean\"},"
    "\"priority\": {\"type\": \"integer\", \"minimum\": -100, \"maximum\": 100}}";

/* By the rules that a spec's units must keep among themselves. `units` may be NULL. */
static bool accept_units(request *r, json_t *units) {
    g_autoptr(json_t) given = json_pack("{sO*}", "units", units);
    g_autoptr(kerato_spec) spec = units ? spec_of(given, NULL) : NULL;
    if (spec && spec->errors->len > 0)
        reply_faults(r, MHD_HTTP_UNPROCESSABLE_CONTENT, faults_json(spec->errors));
    return !r->response;
}

/* Those of `names` that the body sets. Replies and returns NULL if it is faulty, or sets anything else. */
static json_t *read_changes(request *r, const char *const *names) {
    g_autoptr(json_t) others = json_parse(OTHER_FIELDS), fields = json_object();
    for (const char *const *name = names; *name; name++) {
        const json_t *of_spec = json_object_get(json_object_get(job_schema(), "properties"), *name);
        json_t *field = json_deep_copy(of_spec ? of_spec : json_object_get(others, *name));
        json_object_del(field, "default");
        json_object_set_new(fields, *name, field);
    }
    g_autoptr(json_t) schema = json_pack("{ss sO}", "type", "object", "properties", fields);
    g_autofree char *text = json_compact(schema);
    g_autoptr(json_t) changes = json_body(r, text);
    return changes && accept_units(r, json_object_get(changes, "units")) ? g_steal_pointer(&changes) : NULL;
}

void change_labels(request *r) {
    g_autoptr(json_t) changes = read_changes(r, KINDS[r->work.kind].labels);
    if (!changes)
        return;
    kerato_error error;
    store *s = r->service->store;
    if (is_group(r->work.kind) ? store_change_sweep(s, r->work.id, changes, &error)
                               : store_change(s, r->work.id, changes, &error))
        reply_work(r, MHD_HTTP_OK, r->work, 0);
    else
        reply_error(r, &error);
}
