#include "study/branch.h"

#include "core/spec/initial.h"
#include "core/spec/schema.h"
#include "io/folder/history.h"
#include "study/branch_protocol.h"

/* One cell's state but for its contours, which it appends to those of the others. */
static json_t *cell_state_at(const kerato_folder *folder, int frame, int cell, const track_record *track,
                             json_t *contours, kerato_error *error) {
    const frame_entry *entry = folder_cell(folder, frame, cell);
    g_auto(outline) edge = {0};
    if (!folder_cell_outline(folder, frame, cell, &edge, error))
        return NULL;
    size_t before = json_array_size(contours);
    for (int k = 0; k < edge.count; k = contour_end(&edge, k))
        if (contour_end(&edge, k) - k >= 3)
            json_array_append_new(contours, contour_json(&edge, k, 12));
    double kept = folder->problem.cells[cell].inherited.reference_area,
           area = kept > 0 ? kept : track->first_area;
    json_t *state = json_pack("{so so sf so}", "reference_area", json_rounded(area, 9), "polarization",
                              json_point(entry->polarization), "heading", track->last.values[TRACK_AXIS],
                              "reach", json_rounded(track->past.reach, 6));
    if (!isnan(track->past.pinch_off))
        json_object_set_new(state, "pinch_off", json_real(track->past.pinch_off));
    if (folder->problem.group)
        json_object_update_new(state,
                               json_pack("{si so}", "contours", (int)(json_array_size(contours) - before),
                                         "centroid", json_point(entry->centroid)));
    return state;
}

static bool list_states(const kerato_folder *folder, int frame, json_t *states, json_t *contours,
                        kerato_error *error) {
    const problem_spec *problem = &folder->problem;
    g_autofree track_record *tracks = g_new(track_record, problem->cell_count);
    for (int k = 0; k < problem->cell_count; k++)
        record_init(&tracks[k], &problem->cells[k].inherited);
    bool read = replay_track(problem, folder->path, folder->frames[frame].t + SAME_TIME, tracks, error);
    for (int k = 0; k < problem->cell_count; k++) {
        read = read && json_array_append_new(
                           states, cell_state_at(folder, frame, k, &tracks[k], contours, error)) == 0;
        record_clear(&tracks[k]);
    }
    return read;
}

static json_t *state_at(const kerato_folder *folder, int frame, kerato_error *error) {
    g_autoptr(json_t) states = json_array(), contours = json_array();
    if (!list_states(folder, frame, states, contours, error))
        return NULL;
    if (json_array_size(contours) == 0) {
        fail(error, KERATO_INVALID, "the cell has vanished in frame %d, so nothing can go on from it", frame);
        suggest(error, "Choose an earlier frame.");
        return NULL;
    }
    json_t *state = json_pack("{sf sO}", "t", folder->frames[frame].t, "contours", contours);
    if (folder->problem.group)
        json_object_set(state, "cells", states);
    else
        json_object_update(state, json_array_get(states, 0));
    return state;
}

/* Needles that are over would only draw warnings. */
static void drop_spent_needles(json_t *spec, const problem_spec *problem, double t) {
    for (int k = problem->needle_count - 1; k >= 0; k--)
        if (problem->needles[k].end <= t)
            json_array_remove(json_object_get(spec, "needles"), (size_t)k);
}

/* Beginning at 0, a new needle would have used up its ramp and its path. */
static void start_new_needles(json_t *changes, double t) {
    const json_t *needles = json_object_get(changes, "needles");
    for (size_t k = 0; k < json_array_size(needles); k++)
        if (!json_object_get(json_array_get(needles, k), "start"))
            json_object_set_new(json_array_get(needles, k), "start", json_real(t));
}

/* Seconds and minutes are two ways to give the same unit. */
static void drop_replaced_time_unit(json_t *spec, const json_t *changes) {
    const json_t *wanted = json_object_get(changes, "units");
    if (json_object_get(wanted, "seconds"))
        json_object_del(json_object_get(spec, "units"), "minutes");
    if (json_object_get(wanted, "minutes"))
        json_object_del(json_object_get(spec, "units"), "seconds");
}

static const char *const GROUPS[] = {"model", "parameters", NULL};

/* Of `cells`, a branch can change each one's coefficients and parameters, and nothing else. */
static void take_cell_models(json_t *base, json_t *changes, faults *errors) {
    const json_t *given = json_object_get(changes, "cells"), *cells = json_object_get(base, "cells");
    if (!given)
        return;
    bool sound = json_is_array(cells) && json_array_size(given) == json_array_size(cells);
    for (size_t k = 0; sound && k < json_array_size(given); k++) {
        const json_t *entry = json_array_get(given, k);
        json_t *cell = json_array_get(cells, k);
        size_t taken = 0;
        for (const char *const *group = GROUPS; *group; group++) {
            const json_t *values = json_object_get(entry, *group);
            taken += values != NULL;
            if (values)
                json_object_set_new(cell, *group, schema_merge(NULL, json_object_get(cell, *group), values));
        }
        sound = json_is_object(entry) && json_object_size(entry) == taken;
    }
    if (!sound)
        fault_at(
            errors, "/cells",
            "can change in a branch only by their coefficients: give an entry for each of the parent's cells, either {} or such as {\"model\": {\"K\": 5}}");
    json_object_del(changes, "cells");
}

static bool check_frame(const kerato_folder *folder, int frame, const json_t *changes, kerato_error *error) {
    if (frame < 0 || frame >= folder->frame_count)
        return fail(error, KERATO_NOT_FOUND, "there is no frame %d; the frames are 0 to %d", frame,
                    folder->frame_count - 1);
    if (json_object_get(changes, "substrate") ||
        !reaches_wall(&folder->problem.substrate, folder->frames[frame].bounds))
        return true;
    fail(error, KERATO_INVALID, "the cell touches a wall in frame %d, which ends a run", frame);
    return suggest(error, "Branch from an earlier frame, or with a larger substrate.box.");
}

/* The parent's spec, from the frame on. */
static json_t *spec_from(const kerato_folder *folder, int frame, const json_t *changes, kerato_error *error) {
    json_t *state = check_frame(folder, frame, changes, error) ? state_at(folder, frame, error) : NULL;
    if (!state)
        return NULL;
    const problem_spec *problem = &folder->problem;
    double t = folder->frames[frame].t;
    json_t *base = json_deep_copy(folder->filled);
    json_object_set_new(base, "start", state);
    if (!scheme_of(problem)->has_grid) /* a change may call for a level set */
        json_object_set_new(json_object_get(base, "numerics"), "scheme", json_string("auto"));
    if (t > problem->end - 1e-3) /* from the last frame, as long again */
        json_object_set_new(json_object_get(base, "time"), "end",
                            json_rounded(2 * problem->end - problem->begin, 12));
    drop_spent_needles(base, problem, t);
    if (json_object_get(changes, "protocol")) {
        fold_whole_protocol(base, problem, t);
    } else {
        fold_protocol(base, problem, t);
        end_overridden_ramps(base, problem, t, changes);
    }
    drop_replaced_time_unit(base, changes);
    return base;
}

static void warn_of_own_values(kerato_spec *spec, const json_t *changes, const char *group) {
    const json_t *cells = json_object_get(spec->filled, "cells");
    g_autofree char *at = g_strconcat("/", group, "/", NULL);
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (json_object_get(changes, group), name, value)
        for (size_t k = 0; k < json_array_size(cells) && !json_object_get(changes, "cells"); k++)
            if (json_object_get(json_object_get(json_array_get(cells, k), group), name))
                fault_within(spec->warnings, at, name,
                             "does not change cell %zu, which has a value of its own; change that in cells",
                             k);
}

static void warn_of_surprises(kerato_spec *spec, const json_t *changes) {
    const json_t *protocol = json_object_get(changes, "protocol");
    for (const char *const *group = GROUPS; *group; group++)
        warn_of_own_values(spec, changes, *group);
    for (size_t k = 0; k < json_array_size(protocol); k++) {
        const json_t *event = json_array_get(protocol, k);
        g_autofree char *at = g_strdup_printf("/protocol/%zu/t", k);
        if (number_at(event, "t") + number_at(event, "ramp") < spec->problem.begin - SAME_TIME &&
            !json_object_get(event, "cycle"))
            fault_at(spec->warnings, at,
                     "is %g, but a branch keeps its parent's clock and begins at %g: the change acts at once",
                     number_at(event, "t"), spec->problem.begin);
    }
}

/* Who adds a change may not think of the wash-out that it takes away. */
static void warn_of_lost_changes(kerato_spec *spec, const problem_spec *parent, const json_t *changes) {
    const protocol_change *last =
        parent->change_count > 0 ? &parent->changes[parent->change_count - 1] : NULL;
    if (last && last->t + last->ramp > spec->problem.begin + SAME_TIME &&
        json_array_size(json_object_get(changes, "protocol")) > 0)
        fault_at(
            spec->warnings, "/protocol",
            "replaces the parent's, which is not over until t = %g; repeat the changes that you want to keep",
            last->t + last->ramp);
}

kerato_spec *branch_spec(const kerato_folder *folder, int frame, const json_t *changes, faults *errors,
                         kerato_error *error) {
    static const char *const FIXED[] = {"/cell", "/preset", "/scatter", "/start"};
    g_autoptr(GArray) found = errors ? errors : faults_new();
    g_autoptr(json_t) base = spec_from(folder, frame, changes, error), own = json_deep_copy(changes);
    if (!base)
        return NULL;
    for (size_t k = 0; k < G_N_ELEMENTS(FIXED); k++)
        if (json_object_get(changes, FIXED[k] + 1))
            fault_at(found, FIXED[k],
                     "cannot change in a branch, which goes on from its parent's frame; leave it out");
    if (json_object_del(own, "frame") == 0)
        fault_at(found, "/frame",
                 "is no part of a spec; it goes in the URL, as in branch?frame=40, or on the command line");
    take_cell_models(base, own, found);
    start_new_needles(own, folder->frames[frame].t);
    g_autoptr(json_t) merged = own ? schema_merge(job_schema(), base, own) : NULL;
    kerato_spec *spec = spec_of(merged, g_steal_pointer(&found));
    if (spec->text) {
        warn_of_surprises(spec, changes);
        warn_of_lost_changes(spec, &folder->problem, changes);
    }
    return spec;
}

kerato_spec *extension_spec(const kerato_folder *folder, double end, kerato_error *error) {
    g_autoptr(json_t) spec = spec_from(folder, folder->frame_count - 1, NULL, error);
    if (!spec)
        return NULL;
    json_object_set_new(json_object_get(spec, "time"), "end", json_real(end));
    json_object_set_new(json_object_get(spec, "start"), "since", json_real(folder->problem.since));
    return spec_of(spec, NULL);
}
