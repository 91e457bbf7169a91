#include "study/diagram/diagram.h"

#include "io/system/files.h"
#include "study/charts/titles.h"
#include "study/diagram/borders.h"
#include "study/diagram/branch.h"
#include "study/diagram/folder.h"
#include "study/diagram/ramps.h"

#include <pthread.h>
#include <unistd.h>

const work_names DIAGRAM_WORK = {"steady", "parts", STEADY_FORMAT, DIAGRAM_OUTPUTS};

/* A branch counts as so many runs. */
static const double BRANCH_WEIGHT = 8;

/* Task 0 is the branch with its runs, and each further one a slice. */
typedef struct {
    const diagram_request *request;
    const char *folder;
    study_options how;
    json_t *report, **slices;
    GArray *branch;
    int tasks;

    pthread_mutex_t lock; /* for the rest */
    int next_task;
    double *progress; /* of each task, in runs */
    work_status status;
    gint64 status_time;
} diagram_work;

typedef struct {
    diagram_work *work;
    int task;
    double before, weight; /* of the present stage */
} stage;

static bool go_on(void *context, double share) {
    enum { STATUS_MICROSECONDS = 250000 };
    const stage *s = context;
    diagram_work *w = s->work;
    work_status *status = &w->status;
    pthread_mutex_lock(&w->lock);
    w->progress[s->task] = fmax(w->progress[s->task], s->before + s->weight * share);
    double sum = 0;
    status->done = 0;
    for (int task = 0; task < w->tasks; task++) {
        sum += w->progress[task];
        status->done += (int)fmax(w->progress[task] - BRANCH_WEIGHT + 1, 0);
    }
    status->share = sum / (status->count + (BRANCH_WEIGHT - 1) * w->tasks);
    if (status->failure.code == KERATO_OK &&
        !w->how.on_progress(w->how.context, status->share, status->done, status->count))
        fail(&status->failure, KERATO_STOPPED, "the search for steady states was stopped");
    if (status->failure.code == KERATO_OK && g_get_monotonic_time() >= w->status_time + STATUS_MICROSECONDS) {
        w->status_time = g_get_monotonic_time();
        publish_status(w->folder, status, "running", &status->failure);
    }
    bool going = status->failure.code == KERATO_OK;
    pthread_mutex_unlock(&w->lock);
    return going;
}

static json_t *range_json(const steady_range *range) {
    bool is_size = g_str_equal(range->field.path, "size");
    g_autofree char *title = is_size ? g_strdup("Size: the first area") : field_title(range->field.path);
    return json_pack("{ss ss sb sf sf}", "field", range->field.path, "title", title, "in_model_units",
                     is_size || is_in_model_units(range->field.path), "from", range->from, "to", range->to);
}

static json_t *verdict_of_branch(const json_t *report) {
    const json_t *points = json_object_get(report, "points"), *states = json_object_get(report, "states");
    if (json_array_size(states) == 0)
        return json_sprintf(
            "No steady crawling was found at five values in the range. At its beginning the cell %s.",
            string_at(json_object_get(report, "run"), "text"));
    for (size_t k = 0; k < json_array_size(points); k++)
        if (string_at(json_array_get(points, k), "unstable"))
            return json_string(string_at(json_array_get(points, k), "text"));
    return json_sprintf("The steady cell is %s as far as its branch was followed.",
                        json_is_true(json_object_get(json_array_get(states, 0), "stable"))
                            ? "stable to small disturbances"
                            : "unstable");
}

static void find_branch(diagram_work *w) {
    const diagram_request *r = w->request;
    stage now = {w, 0, 0, BRANCH_WEIGHT * 0.99};
    steady_watch watch = {go_on, &now};
    if (!is_given(&r->vary)) {
        w->report = report_one_state(&r->setting, &watch, w->branch);
        return;
    }
    w->report = new_steady_report(r->spec);
    json_object_set_new(w->report, "vary", range_json(&r->vary));
    if (!report_branch(&r->setting, &r->vary, &watch, w->branch, w->report))
        return;
    now = (stage){w, 0, BRANCH_WEIGHT, 1};
    report_ramps(r, w->branch, &watch, w->report);
    json_object_set_new(w->report, "verdict", verdict_of_branch(w->report));
    for (guint k = 0; k < w->branch->len; k++)
        if (g_array_index(w->branch, branch_state, k).is_doubtful) {
            json_array_append_new(
                json_object_get(w->report, "warnings"),
                json_string(
                    "More markers did not confirm the growing modes of the states that are marked as doubtful."));
            break;
        }
}

/* A slice that cannot be kept is only found again. */
static void find_one_slice(diagram_work *w, int task) {
    stage now = {w, task, 0, BRANCH_WEIGHT};
    g_autofree char *folder = g_build_filename(w->folder, "slices", NULL),
                    *name = g_strdup_printf("%d.json", task - 1),
                    *path = g_build_filename(folder, name, NULL);
    kerato_error ignored;
    json_t *slice = read_json(path, &ignored);
    if (!slice && (slice = find_slice(w->request, task - 1, &(steady_watch){go_on, &now})) &&
        g_mkdir_with_parents(folder, 0777) == 0)
        publish_json_in(folder, name, slice, &ignored);
    w->slices[task - 1] = slice;
    go_on(&now, slice != NULL);
}

static void *do_tasks(void *context) {
    diagram_work *w = context;
    for (;;) {
        pthread_mutex_lock(&w->lock);
        int task = w->status.failure.code == KERATO_OK ? w->next_task++ : w->tasks;
        pthread_mutex_unlock(&w->lock);
        if (task >= w->tasks)
            return NULL;
        if (task == 0)
            find_branch(w);
        else
            find_one_slice(w, task);
    }
}

static bool work_in_folder(diagram_work *w) {
    g_autofree pthread_t *threads = g_new0(pthread_t, w->tasks);
    int started = 0;
    while (started + 1 < MIN(w->how.threads, w->tasks) &&
           pthread_create(&threads[started], NULL, do_tasks, w) == 0)
        started++;
    do_tasks(w);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    g_autoptr(json_t) slices = json_array();
    for (int task = 1; task < w->tasks; task++)
        json_array_append_new(slices, w->slices[task - 1]);
    if (w->status.failure.code != KERATO_OK)
        return false;
    if (w->tasks > 1)
        json_object_update_new(w->report, json_pack("{so sO so}", "across", range_json(&w->request->across),
                                                    "slices", slices, "borders", join_borders(slices)));
    json_object_set(w->report, "options", w->request->given);
    w->status.share = 1;
    w->status.done = w->status.count;
    return write_diagram(w->folder, w->report, w->branch, &w->status.failure);
}

json_t *make_diagram(const diagram_request *request, const char *folder, study_options how,
                     kerato_error *error) {
    g_autoptr(json_t) asked = json_pack("{sO sO}", "spec", request->spec->filled, "options", request->given);
    int lock = claim_workplace(folder, DIAGRAM_WORK.kind, asked, DIAGRAM_WORK.outputs, error);
    if (lock < 0)
        return NULL;
    int tasks = 1 + (is_given(&request->across) ? request->slices : 0);
    g_autofree json_t **slices = g_new0(json_t *, tasks);
    g_autofree double *progress = g_new0(double, tasks);
    g_autoptr(GArray) branch = branch_new();
    diagram_work w = {
        request,
        folder,
        how,
        NULL,
        slices,
        branch,
        tasks,
        PTHREAD_MUTEX_INITIALIZER,
        .progress = progress,
        .status = {&DIAGRAM_WORK, .count = count_parts(request), .began = g_get_monotonic_time()}};
    bool done = work_in_folder(&w);
    g_autoptr(json_t) report = w.report;
    const char *state = done ? "finished" : w.status.failure.code == KERATO_STOPPED ? "stopped" : "failed";
    bool told = publish_status(folder, &w.status, state, error);
    close(lock);
    if (!done)
        *error = w.status.failure;
    return done && told ? g_steal_pointer(&report) : NULL;
}
