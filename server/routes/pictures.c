#include "routes/pictures.h"

#include "common/clock.h"
#include "common/process.h"
#include "http/content.h"
#include "http/router.h"

#include <unistd.h>

enum { ENTRY_OVERHEAD = 256 };

typedef struct {
    char *key;
    GBytes *bytes;
    GList link; /* in `recent` */
} entry;

struct pictures {
    lane *plain_frames;
    pthread_mutex_t lock; /* guards the rest */
    size_t capacity;
    picture_counts counts;
    GHashTable *entries;
    GQueue recent; /* the latest used first */
};

static size_t weight(const entry *e) {
    return g_bytes_get_size(e->bytes) + strlen(e->key) + ENTRY_OVERHEAD;
}

static void free_entry(void *item) {
    entry *e = item;
    g_free(e->key);
    g_bytes_unref(e->bytes);
    g_free(e);
}

pictures *pictures_new(const config *limits) {
    pictures *p = g_new(pictures, 1);
    *p = (pictures){.plain_frames = lane_new((int)limits->renderers, "pictures"),
                    .capacity = (size_t)(limits->cache_mb * MEGABYTE),
                    .entries = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_entry)};
    pthread_mutex_init(&p->lock, NULL);

    return p;
}

void pictures_free(pictures *p) {
    lane_free(p->plain_frames);
    g_hash_table_unref(p->entries);
    g_free(p);
}

static GBytes *recall(pictures *p, const char *key) {
    HOLD(&p->lock);
    entry *e = g_hash_table_lookup(p->entries, key);
    if (!e)
        return NULL;
    g_queue_unlink(&p->recent, &e->link);
    g_queue_push_head_link(&p->recent, &e->link);
    p->counts.hits++;
    return g_bytes_ref(e->bytes);
}

static void remember(pictures *p, const char *key, GBytes *bytes) {
    HOLD(&p->lock);
    p->counts.drawn++;
    if (g_hash_table_contains(p->entries, key) || g_bytes_get_size(bytes) > p->capacity)
        return;
    entry *e = g_new(entry, 1);
    *e = (entry){g_strdup(key), g_bytes_ref(bytes), {.data = e}};
    g_hash_table_insert(p->entries, e->key, e);
    g_queue_push_head_link(&p->recent, &e->link);
    for (p->counts.bytes += weight(e); p->counts.bytes > p->capacity;) {
        g_assert(!g_queue_is_empty(&p->recent));
        entry *oldest = g_queue_pop_tail_link(&p->recent)->data;
        p->counts.bytes -= weight(oldest);
        g_hash_table_remove(p->entries, oldest->key);
    }
}

typedef struct {
    request *request;
    picture_drawer *draw;
    void *context;
    kerato_error *error;
} drawing_task;

/* On a thread of its own, because a thread that has lowered its priority cannot raise it again. */
static void *draw_at_low_priority(void *argument) {
    const drawing_task *task = argument;
    lower_priority(gettid());
    return task->draw(task->request, task->context, task->error);
}

GBytes *draw_in_daemon(request *r, picture_drawer *draw, void *context, kerato_error *error) {
    lane *plain_frames = r->service->pictures->plain_frames;
    asker who = asker_of(r);
    if (!lane_enter(plain_frames, &who, error))
        return NULL;
    drawing_task task = {r, draw, context, error};
    pthread_t thread;
    void *bytes = NULL;
    if (pthread_create(&thread, NULL, draw_at_low_priority, &task) == 0)
        pthread_join(thread, &bytes);
    else
        fail(error, KERATO_STOPPED, "the server has no thread to spare for the picture");
    lane_leave(plain_frames, &who);
    return bytes;
}

picture_counts pictures_count(pictures *p) {
    HOLD(&p->lock);
    return p->counts;
}

kerato_format format_of(const request *r) {
    static const char *const ENDINGS[] = {
        [KERATO_PNG] = ".png", [KERATO_SVG] = ".svg", [KERATO_JSON] = ".json",
        [KERATO_PPM] = ".ppm", [KERATO_PDF] = ".pdf", NULL};
    return (kerato_format)word_index(strrchr(r->route->pattern, '.'), ENDINGS);
}

void reply_picture(request *r, const char *key, picture_drawer *draw, void *context) {
    static const char *const TYPES[] = {[KERATO_PNG] = "image/png",
                                        [KERATO_SVG] = "image/svg+xml",
                                        [KERATO_JSON] = JSON_TYPE,
                                        [KERATO_PDF] = "application/pdf"};
    g_autofree char *etag = etag_for(key);

    kerato_error error;
    g_autoptr(GBytes) bytes = recall(r->service->pictures, etag);
    if (!bytes && reply_to_conditions(r, etag, MHD_SIZE_UNKNOWN))
        return;
    if (!bytes) {
        bytes = draw(r, context, &error);
        if (bytes)
            remember(r->service->pictures, etag, bytes);
    }
    if (bytes)
        reply_bytes(r, TYPES[format_of(r)], bytes, etag);
    else
        reply_error(r, &error);
}

static GBytes *ask_tools(request *r, void *q, kerato_error *error) {
    asker who = asker_of(r);
    return tools_ask(r->service->tools, q, &who, NULL, error);
}

void reply_drawing(request *r, GStrvBuilder *words, GString *key, const GString *input, const char *remedy) {
    add_number(words, (int)format_of(r));
    add_number(words, (int)r->service->config->image_pixels);
    list_parameters(r, words, key);
    g_auto(GStrv) arguments = g_strv_builder_end(words);
    reply_picture(r, key->str, ask_tools,
                  &(question){(const char *const *)arguments, input, "the picture", remedy});
}
