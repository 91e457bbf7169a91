/* Any bytes are refused with a message in UTF-8, or give paths whose times rise. */
#include "io/import/track_files.h"
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    import_options options = import_defaults();
    options.frame_interval = size % 2 ? 2 : (double)NAN;
    g_auto(path_groups) all = {0};
    path_groups_init(&all);
    kerato_error error = {0};
    char *bytes = memcpy(g_malloc0(size + 1), size > 0 ? data : (const uint8_t *)"", size);
    if (!read_tracks(bytes, size, "file", NULL, &options, &all, &error)) {
        PROPERTY(*error.message && g_utf8_validate(error.message, -1, NULL));
        return 0;
    }
    for (guint g = 0; g < all.groups->len; g++) {
        const path_group *group = group_at(&all, g);
        PROPERTY(group->interval > 0 && isfinite(group->interval));
        for (guint k = 0; k < group->paths->len; k++) {
            const path_point *p = points_of(group, path_at(group, k));
            for (guint i = 0; i < path_at(group, k)->count; i++)
                PROPERTY(isfinite(p[i].t + p[i].x.x + p[i].x.y) && (i == 0 || p[i].t > p[i - 1].t));
        }
    }
    return 0;
}
