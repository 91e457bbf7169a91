#include "study/branch.h"

#include "analysis/scene.h"
#include "shape/initial.h"
#include "spec/schema.h"

static json_t *state_at(const kerato_folder *folder, int frame, kerato_error *error) {
    static const char *const NAMES[] = {"t", "axis", NULL};
    const frame_entry *entry = &folder->frames[frame];
    g_auto(outline) edge = {0}, first = {0};
    g_auto(table) track = {0};
    if (!folder_outline(folder, frame, &edge, error) || !folder_outline(folder, 0, &first, error) ||
        !folder_track(folder, NAMES, entry->t - 1, entry->t + SAME_TIME, G_MAXINT, &track, error))
        return NULL;
    json_t *contours = json_array();
    for (int k = 0; k < edge.count; k = contour_end(&edge, k))
        if (contour_end(&edge, k) - k >= 3)
            json_array_append_new(contours, contour_json(&edge, k, 12));
    double heading = track.rows > 0 ? table_row(&track, track.rows - 1)[1] : folder->job.heading;
    g_autoptr(json_t) state =
        json_pack("{sf so so sf so}", "t", entry->t, "reference_area",
                  json_rounded(reference_area(&folder->job, &first), 9), "polarization",
                  json_point(entry->polarization), "heading", heading, "contours", contours);
    if (json_array_size(contours) > 0)
        return g_steal_pointer(&state);
    fail(error, KERATO_INVALID, "the cell has vanished in frame %d, so nothing can go on from it", frame);
    suggest(error, "Choose an earlier frame.");
    return NULL;
}

/* Needles that are over would only draw warnings. */
static void drop_spent_needles(json_t *spec, const job_spec *job, double t) {
    for (int k = job->needle_count - 1; k >= 0; k--)
        if (job->needles[k].end <= t)
            json_array_remove(json_object_get(spec, "needles"), (size_t)k);
}

kerato_spec *branch_spec(const kerato_folder *folder, int frame, const json_t *changes, faults *errors,
                         kerato_error *error) {
    static const char *const FIXED[] = {"/cell", "/preset", "/start"};
    g_autoptr(GArray) found = errors ? errors : faults_new();
    if (frame < 0 || frame >= folder->frame_count) {
        fail(error, KERATO_NOT_FOUND, "there is no frame %d; the frames are 0 to %d", frame,
             folder->frame_count - 1);
        return NULL;
    }
    json_t *state = state_at(folder, frame, error);
    if (!state)
        return NULL;
    const job_spec *job = &folder->job;
    double t = folder->frames[frame].t;
    g_autoptr(json_t) base = json_deep_copy(job->json);
    json_object_set_new(base, "start", state);
    if (t > job->end - 1e-3) /* from the last frame, as long again */
        json_object_set_new(json_object_get(base, "time"), "end",
                            json_rounded(2 * job->end - job->begin, 12));
    drop_spent_needles(base, job, t);
    for (size_t k = 0; k < G_N_ELEMENTS(FIXED); k++)
        if (json_object_get(changes, FIXED[k] + 1))
            fault_at(found, FIXED[k],
                     "cannot change in a branch, which goes on from its parent's frame; leave it out");
    g_autoptr(json_t) merged = changes ? schema_merge(job_schema(), base, changes) : NULL;
    return spec_of(merged, g_steal_pointer(&found));
}
