/* Server-sent events. */
#include "common/clock.h"
#include "core/base/text.h"
#include "http/traffic.h"
#include "routes/handlers.h"

/* Only a write shows that a client has gone. */
static const double HEARTBEAT_SECONDS = 5;

/* Events that come this close together go out in one write. */
enum { GATHER_MICROSECONDS = 50000, BLOCK_SIZE = 1 << 14 };

typedef struct {
    service *service;
    member who;
    gint64 seen;
    GString *pending;
    size_t sent;
} stream;

/* A stream can last for days, and must end with its login. */
static bool is_still_allowed(const stream *s) {
    member now;
    size_t members = 0;
    return accounts_find(s->service->accounts, *s->who.name ? s->who.token_digest : NULL, &now, &members,
                         NULL) &&
           (*s->who.name ? *now.name != '\0' : members == 0);
}

static bool refill(stream *s) {
    events *hub = s->service->store->events;
    g_string_truncate(s->pending, s->sent = 0);
    if (events_latest(hub) == s->seen && events_wait(hub, s->seen, steady_clock() + HEARTBEAT_SECONDS))
        g_usleep(GATHER_MICROSECONDS);
    events_read(hub, &s->seen, s->pending);
    if (s->pending->len == 0)
        g_string_append(s->pending, ":\n\n");
    return !events_closed(hub) && is_still_allowed(s);
}

static ssize_t read_stream(void *context, G_GNUC_UNUSED uint64_t position, char *buffer, size_t room) {
    stream *s = context;
    if (s->sent == s->pending->len && !refill(s))
        return MHD_CONTENT_READER_END_OF_STREAM;
    size_t size = MIN(room, s->pending->len - s->sent);
    memcpy(buffer, s->pending->str + s->sent, size);
    s->sent += size;
    return (ssize_t)size;
}

static void free_stream(void *context) {
    stream *s = context;
    s->service->traffic->streams--;
    g_string_free(s->pending, TRUE);
    g_free(s);
}

void stream_events(request *r) {
    const char *last = header(r, "Last-Event-ID");
    long seen = events_latest(r->service->store->events);
    if (last && !parse_integer(last, 0, G_MAXLONG, &seen))
        seen = 0;
    stream *s = g_new(stream, 1);
    *s = (stream){r->service, r->who, seen, g_string_new(NULL), 0};
    g_string_printf(s->pending, "retry: 1000\nid: %ld\n\n", seen);
    r->service->traffic->streams++;
    reply(r, MHD_HTTP_OK,
          MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_SIZE, read_stream, s, free_stream),
          "text/event-stream");
    if (g_str_equal(r->method, "HEAD"))
        avoid_chunks(r);
    reply_header(r, "X-Accel-Buffering", "no"); /* or nginx holds the events back */
}
