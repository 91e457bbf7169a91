#include "io/draw/cost.h"

#include "io/folder/reader.h"

/* A point takes about 30 bytes of outlines.csv. */
enum { PLAIN_SIDE = 2000, PLAIN_OUTLINE_BYTES = 150000, PLAIN_CORNERS = 3000 };

void view_limit_side(kerato_view *view, int pixels) {
    view->largest_side = MIN(view->largest_side, pixels);
}

bool is_plain_frame(const kerato_folder *folder, int frame, const kerato_view *view) {
    g_assert(frame >= 0 && frame < folder->frame_count);
    if (view_has(view, "t") && !frame_at_time(folder, view->t, &frame, NULL))
        return true; /* to be refused */
    int corners = 0;
    for (int k = 0; k < folder->problem.obstacle_count; k++)
        corners += folder->problem.obstacles[k].edge.count;
    return !shows_elasticity(view) && corners <= PLAIN_CORNERS && view->grid == 0 && view->font_size == 0 &&
           view->dpi == 0 && MAX(view->width, view->height) <= PLAIN_SIDE &&
           MAX(folder->frames[0].size, folder->frames[frame].size) <= PLAIN_OUTLINE_BYTES;
}
