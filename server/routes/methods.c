/* The paragraphs for a paper's methods. */
#include "study/methods.h"
#include "io/folder/reader.h"
#include "io/system/files.h"
#include "routes/folders.h"
#include "routes/handlers.h"
#include "store/listing.h"
#include "store/sweep_listing.h"

static void reply_methods(request *r, const methods_subject *subject) {
    kerato_error error;
    if (check_spec_argument(subject->spec, &error))
        reply_text(r, MHD_HTTP_OK, TEXT_TYPE, methods_text(subject));
    else
        reply_error(r, &error);
}

void get_job_methods(request *r) {
    kerato_error error;
    g_autoptr(GString) described = g_string_new(NULL);
    g_autoptr(kerato_folder) folder = require_success(r) ? require_folder(r) : NULL;
    if (!folder)
        return;
    if (!store_describe(r->service->store, r->work, described, &error)) {
        reply_error(r, &error);
        return;
    }
    g_autoptr(json_t) job = json_parse(described->str);
    g_autoptr(kerato_spec) spec = spec_of(folder->filled, NULL);
    reply_methods(r, &(methods_subject){spec, json_object_get(json_object_get(job, "summary"), "versions"),
                                        .check = json_object_get(job, "check")});
}

void get_sweep_methods(request *r) {
    kerato_error error;
    g_autoptr(GString) text = store_sweep_results(r->service->store, r->work.id, &error);
    g_autoptr(json_t) sweep = text ? store_describe_sweep(r->service->store, r->work.id, &error) : NULL;
    if (!sweep) {
        reply_error(r, &error);
        return;
    }
    g_autoptr(json_t) results = json_parse(text->str);
    methods_subject subject = {.check = json_object_get(sweep, "check")};
    g_autoptr(kerato_spec) spec = base_of_sweep(results, &subject.versions);
    subject.spec = spec;
    subject.sweep = subject.check ? NULL : results;
    reply_methods(r, &subject);
}

void get_diagram_methods(request *r) {
    if (!require_success(r))
        return;
    kerato_error error;
    g_autofree char *folder = folder_of(r), *path = g_build_filename(folder, "steady.json", NULL);
    g_autoptr(json_t) report = read_json(path, &error);
    if (!report) {
        reply_error(r, &error);
        return;
    }
    g_autoptr(kerato_spec) spec = spec_of(json_object_get(report, "spec"), NULL);
    reply_methods(r, &(methods_subject){spec, report, .steady = report});
}
