#include "io/import/paths.h"

const char *const PATH_UNIT_NAMES[] = {"µm", "s", "model units", "pixels", "frames", "the file's units",
                                       NULL};

enum { MOST_GROUPS = 1000, MOST_SENTENCES = 200 };

static void clear_path(void *path) {
    g_free(((cell_path *)path)->name);
}

static void free_group(void *item) {
    path_group *group = item;
    g_free(group->name);
    g_free(group->pairing);
    g_array_unref(group->points);
    g_array_unref(group->paths);
    g_free(group);
}

void path_groups_init(path_groups *all) {
    *all = (path_groups){.groups = g_ptr_array_new_with_free_func(free_group),
                         .read = json_array(),
                         .requests = json_array(),
                         .notes = json_array(),
                         .warnings = json_array()};
}

void path_groups_clear(path_groups *all) {
    g_clear_pointer(&all->groups, g_ptr_array_unref);
    g_clear_pointer(&all->read, json_decref);
    g_clear_pointer(&all->requests, json_decref);
    g_clear_pointer(&all->notes, json_decref);
    g_clear_pointer(&all->warnings, json_decref);
}

static path_group *group_named(const path_groups *all, const char *name) {
    for (guint k = 0; k < all->groups->len; k++)
        if (g_str_equal(group_at(all, k)->name, name))
            return group_at(all, k);
    return NULL;
}

static bool can_pool(const path_group *group, const path_group *like, kerato_error *error) {
    if (group->simulated == like->simulated && group->length_unit == like->length_unit &&
        group->time_unit == like->time_unit && fabs(group->interval / like->interval - 1) < 0.02)
        return true;
    fail(
        error, KERATO_INVALID,
        "the tracks of the group \"%.60s\" are not all of one kind, in the same units and at the same interval",
        group->name);
    return suggest(error, "Leave out the option group, or give pixel_size and frame_interval.");
}

path_group *enter_group(path_groups *all, path_group like, bool pooled, kerato_error *error) {
    g_autofree char *wanted = g_utf8_make_valid(like.name, -1);
    path_group *known = group_named(all, wanted);
    if (known && pooled)
        return can_pool(known, &like, error) ? known : NULL;
    if (all->groups->len == MOST_GROUPS) {
        fail(error, KERATO_INVALID, "there are more than %d groups", MOST_GROUPS);
        return NULL;
    }
    like.name = g_strdup(wanted);
    for (int copy = 2; group_named(all, like.name); copy++) {
        g_free(like.name);
        like.name = g_strdup_printf("%s (%d)", wanted, copy);
    }
    like.order = all->order;
    like.pairing = g_strdup(like.pairing);
    like.points = g_array_new(FALSE, FALSE, sizeof(path_point));
    like.paths = g_array_new(FALSE, FALSE, sizeof(cell_path));
    g_array_set_clear_func(like.paths, clear_path);
    g_ptr_array_add(all->groups, g_memdup2(&like, sizeof like));
    return group_at(all, all->groups->len - 1);
}

bool fail_too_many_points(kerato_error *error) {
    fail(error, KERATO_INVALID, "the tracks have more than %d points in all", MOST_PATH_POINTS);
    return suggest(error, "Take fewer of them at a time, or give runs a longer frame_interval.");
}

bool add_path(path_groups *all, path_group *group, const char *name, const path_point *points, guint count,
              kerato_error *error) {
    all->points += count;
    if (all->points > MOST_PATH_POINTS)
        return fail_too_many_points(error);
    cell_path path = {g_utf8_make_valid(name, -1), group->points->len, count};
    g_array_append_vals(group->points, points, count);
    g_array_append_val(group->paths, path);
    return true;
}

void say(json_t *sentences, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *raw = g_strdup_vprintf(format, arguments), *text = g_utf8_make_valid(raw, -1);
    va_end(arguments);
    size_t count = json_array_size(sentences);
    for (size_t k = 0; k < count; k++)
        if (g_str_equal(json_string_value(json_array_get(sentences, k)), text))
            return;
    if (count <= MOST_SENTENCES)
        json_array_append_new(sentences,
                              json_string(count < MOST_SENTENCES ? text : "Further notes are left out."));
}
