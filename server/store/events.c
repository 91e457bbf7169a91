#include "store/events.h"

#include "common/clock.h"

enum { KEPT = 4096, LARGEST_READ = 1 << 16 };

struct events {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    gint64 first, latest; /* this process's ids run from first + 1 to latest */
    char *texts[KEPT];
    bool closed;
};

events *events_new(void) {
    events *e = g_new0(events, 1);
    pthread_mutex_init(&e->lock, NULL);
    condition_init(&e->changed);
    e->first = e->latest = g_get_real_time();
    return e;
}

void events_free(events *e) {
    for (int k = 0; k < KEPT; k++)
        g_free(e->texts[k]);
    g_free(e);
}

void events_publish(events *e, const char *type, const char *data) {
    HOLD(&e->lock);
    char **slot = &e->texts[++e->latest % KEPT];
    g_free(*slot);
    *slot = g_strdup_printf("id: %" G_GINT64_FORMAT "\nevent: %s\ndata: %s\n\n", e->latest, type, data);
    pthread_cond_broadcast(&e->changed);
}

gint64 events_latest(events *e) {
    HOLD(&e->lock);
    return e->latest;
}

bool events_wait(events *e, gint64 seen, double deadline) {
    HOLD(&e->lock);
    while (e->latest == seen && !e->closed && wait_until(&e->changed, &e->lock, deadline))
        continue;
    return e->latest != seen && !e->closed && steady_clock() < deadline;
}

void events_read(events *e, gint64 *seen, GString *out) {
    HOLD(&e->lock);
    if (*seen < MAX(e->first, e->latest - KEPT) || *seen > e->latest) {
        *seen = e->latest;
        g_string_append_printf(out, "id: %" G_GINT64_FORMAT "\nevent: reset\ndata: {}\n\n", e->latest);
    }
    while (*seen < e->latest && out->len < LARGEST_READ)
        g_string_append(out, e->texts[++*seen % KEPT]);
}

void events_close(events *e) {
    HOLD(&e->lock);
    e->closed = true;
    pthread_cond_broadcast(&e->changed);
}

bool events_closed(events *e) {
    HOLD(&e->lock);
    return e->closed;
}
