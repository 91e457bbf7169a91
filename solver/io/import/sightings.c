#include "io/import/sightings.h"

sightings sightings_new(void) {
    return (sightings){.all = g_array_new(FALSE, FALSE, sizeof(sighting)),
                       .names = g_ptr_array_new_with_free_func(g_free),
                       .groups = g_ptr_array_new_with_free_func(g_free),
                       .known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                       .notes = json_array(),
                       .left_out = json_object()};
}

void sightings_clear(sightings *s) {
    g_array_unref(s->all);
    g_ptr_array_unref(s->names);
    g_ptr_array_unref(s->groups);
    g_hash_table_unref(s->known);
    json_decref(s->notes);
    json_decref(s->left_out);
}

bool add_sighting(sightings *s, const char *group, const char *track, sighting seen, kerato_error *error) {
    if (s->all->len == MOST_PATH_POINTS)
        return fail_too_many_points(error);
    g_autofree char *key = g_strconcat(track, "\n", group, NULL);
    const int *known = g_hash_table_lookup(s->known, key);
    seen.track = known ? *known : (int)s->names->len;
    if (!known) {
        g_hash_table_insert(s->known, g_steal_pointer(&key), g_memdup2(&seen.track, sizeof seen.track));
        g_ptr_array_add(s->names, g_strdup(track));
        g_ptr_array_add(s->groups, g_strdup(group));
    }
    g_array_append_val(s->all, seen);
    return true;
}

void leave_out(sightings *s, const char *what) {
    json_object_set_new(s->left_out, what, json_real(number_at(s->left_out, what) + 1));
}
