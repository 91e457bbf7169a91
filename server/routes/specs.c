/* The routes that try out or make one job: from a spec, or from a frame of another job. */
#include "core/edge/law_probes.h"
#include "io/draw/view.h"
#include "routes/folders.h"
#include "routes/handlers.h"
#include "routes/intake.h"
#include "store/lookup.h"
#include "study/branch.h"

enum { USUAL_ROWS = 300, MOST_ROWS = 5000, USUAL_OUTLINES = 10, MOST_OUTLINES = 100 };

static json_t *describe_spec(const request *r, const kerato_spec *spec, kerato_estimate cost) {
    g_autoptr(GArray) warnings = warnings_on_server(r, spec, cost);
    return json_pack("{sO so so so}", "spec", spec->filled, "estimate", estimate_json(cost), "warnings",
                     faults_json(warnings), "response", response_curve(&spec->problem));
}

void validate_spec(request *r) {
    kerato_estimate cost;
    g_autoptr(kerato_spec) spec = kerato_spec_parse(r->body->str, r->body->len);
    if (accept_spec(r, spec, &cost))
        reply_json(r, MHD_HTTP_OK, describe_spec(r, spec, cost));
}

/* One object with the members of both. Joining their texts spares reading and printing thousands of numbers.
 */
static GString *join_objects(GBytes *first, json_t *second) {
    GString *text = g_string_new_len(g_bytes_get_data(first, NULL), (gssize)g_bytes_get_size(first));
    g_autofree char *rest = json_compact(second);
    const char *end = strrchr(text->str, '}');
    g_string_truncate(text, end ? (gsize)(end - text->str) : 0);
    g_string_append_printf(text, ",%s\n", rest + strlen("{"));
    return text;
}

void preview_spec(request *r) {
    double longest = r->service->config->preview_seconds;
    preview_request wanted = {
        .seconds = longest, .rows = USUAL_ROWS, .frames = USUAL_OUTLINES, .channel = parameter(r, "channel")};
    if (!number_parameter(r, "seconds", 0.01, longest, &wanted.seconds) ||
        !integer_parameter(r, "rows", 2, MOST_ROWS, &wanted.rows) ||
        !integer_parameter(r, "frames", 1, MOST_OUTLINES, &wanted.frames))
        return;
    kerato_estimate cost;
    g_autoptr(kerato_spec) spec = kerato_spec_parse(r->body->str, r->body->len);
    if (!accept_spec(r, spec, &cost))
        return;
    wanted.spec = kerato_spec_json(spec);
    asker who = asker_of(r);
    kerato_error error;
    g_autoptr(GBytes) result = previews_run(r->service->previews, &wanted, &who, &error);
    g_autoptr(json_t) described = result ? describe_spec(r, spec, cost) : NULL;
    if (result)
        reply_text(r, MHD_HTTP_OK, JSON_TYPE, join_objects(result, described));
    else
        reply_error(r, &error);
}

void submit_job(request *r) {
    g_autoptr(kerato_spec) spec = kerato_spec_parse(r->body->str, r->body->len);
    queue_spec(r, spec, 0, 0);
}

/* Takes over `made`, which is NULL after an error. */
static void queue_branch(request *r, kerato_spec *made, int frame, const kerato_error *error) {
    g_autoptr(kerato_spec) spec = made;
    if (spec)
        queue_spec(r, spec, r->work.id, frame);
    else
        reply_error(r, error);
}

/* Replies and returns false unless the request names one of the folder's frames, by its index or its time. */
static bool require_branch_point(request *r, const kerato_folder *folder, int *frame) {
    const char *index = parameter(r, "frame"), *time = parameter(r, "t");
    kerato_error error;
    double t = 0;
    if (!time)
        return require_frame(r, index ? index : "latest", kerato_folder_frame_count(folder), frame);
    if (index)
        reply_problem(r, MHD_HTTP_BAD_REQUEST, "the frame is chosen both by its index and by t; keep one");
    else if (!read_time("t", time, &t, &error) || !frame_at_time(folder, t, frame, &error))
        reply_error(r, &error);
    return !r->response;
}

void branch_job(request *r) {
    g_autoptr(kerato_folder) folder = require_folder(r);
    int frame = 0;
    if (!folder || !require_branch_point(r, folder, &frame))
        return;
    faults *errors = faults_new();
    g_autoptr(json_t) changes = r->body->len > 0 ? parse_body(r, errors) : json_object();
    kerato_error error;
    queue_branch(r, branch_spec(folder, frame, changes, errors, &error), frame, &error);
}

void extend_job(request *r) {
    g_autoptr(json_t) body =
        json_body(r, "{\"type\": \"object\", \"required\": [\"end\"], \"properties\": {"
                     "\"end\": {\"type\": \"number\", \"minimum\": 0.001, \"maximum\": 10000}}}");
    state_and_owner current = {0};
    if (body && store_state_and_owner(r->service->store, r->work, &current, NULL) && !is_over(current.state))
        reply_problem(r, MHD_HTTP_CONFLICT,
                      "job %s is still %s; extend it once it is over, or branch from one of its frames",
                      r->captures[0], STATE_NAMES[current.state]);
    g_autoptr(kerato_folder) folder = r->response ? NULL : require_folder(r);
    if (!folder)
        return;
    kerato_error error;
    queue_branch(r, extension_spec(folder, number_at(body, "end"), &error),
                 kerato_folder_frame_count(folder) - 1, &error);
}
