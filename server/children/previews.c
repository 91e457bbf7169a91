#include "children/previews.h"

#include "children/child.h"
#include "cli/status.h"
#include "common/clock.h"
#include "common/log.h"

#include <sys/wait.h>
#include <unistd.h>

/* The process keeps to its budget by itself. This ends one that hangs, and allows for a busy machine. */
static const double GRACE_SECONDS = 30;

struct previews {
    const config *limits;
    char *program;
    lane *lane;
    pthread_mutex_t lock; /* guards `newest` */
    GHashTable *newest;   /* the latest ticket, by member and channel, until that ends */
};

typedef struct {
    previews *owner;
    const asker *who;
    char *channel; /* with the member's name in front, or NULL */
} ticket;

previews *previews_new(const config *limits, const char *program) {
    previews *p = g_new(previews, 1);
    *p = (previews){limits, g_strdup(program), lane_new((int)limits->previews, "previews"),
                    .newest = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    pthread_mutex_init(&p->lock, NULL);
    lane_limit_members(p->lane, MAX((int)limits->previews / 2, 1));
    return p;
}

void previews_free(previews *p) {
    g_hash_table_unref(p->newest);
    lane_free(p->lane);
    g_free(p->program);
    g_free(p);
}

static void take_channel(ticket *t) {
    HOLD(&t->owner->lock);
    if (t->channel)
        g_hash_table_insert(t->owner->newest, g_strdup(t->channel), t);
}

static void leave_channel(const ticket *t) {
    HOLD(&t->owner->lock);
    if (t->channel && g_hash_table_lookup(t->owner->newest, t->channel) == t)
        g_hash_table_remove(t->owner->newest, t->channel);
}

static bool is_current(void *context, kerato_error *error) {
    const ticket *t = context;
    if (!t->who->still_waits(t->who->context, error))
        return false;
    HOLD(&t->owner->lock);
    return !t->channel || g_hash_table_lookup(t->owner->newest, t->channel) == t ||
           fail(error, KERATO_BUSY, "a newer preview on the same channel has taken this one's place");
}

static bool keep_going(G_GNUC_UNUSED GString *messages, void *context, kerato_error *error) {
    return is_current(context, error);
}

static GBytes *simulate(ticket *t, const preview_request *wanted, kerato_error *error) {
    const previews *p = t->owner;
    g_autofree char *seconds = g_strdup_printf("--seconds=%g", wanted->seconds),
                    *rows = g_strdup_printf("--rows=%ld", wanted->rows),
                    *frames = g_strdup_printf("--frames=%ld", wanted->frames),
                    *parent = g_strdup_printf("--parent=%d", getpid());
    g_autoptr(GString) spec = g_string_new(wanted->spec);
    child_plan plan = {
        .arguments = (const char *const[]){p->program, "preview", "-", seconds, rows, frames, parent, NULL},
        .what = "the preview",
        .remedy = "Raise numerics.spacing, or submit it as a job.",
        .input = spec,
        .has_result = true,
        .seconds = {wanted->seconds + GRACE_SECONDS, "the time allowed for an answer"},
        .megabytes = {p->limits->memory_mb, "limits.memory_mb"},
        .keep_going = keep_going,
        .context = t};
    g_auto(child_outcome) outcome = {0};
    if (!run_child(&plan, &outcome, error)) {
        if (error->code == KERATO_NOT_FOUND) /* the program is missing */
            error->code = KERATO_IO;
        return NULL;
    }
    if (outcome.status == 0 || outcome.status == W_EXITCODE(EXIT_OUT_OF_TIME, 0) ||
        outcome.status == W_EXITCODE(EXIT_NUMERICAL, 0))
        return g_steal_pointer(&outcome.result);
    log_line("kerato preview printed: %.4000s", outcome.messages->str);
    fail(error, KERATO_IO, "the process for the preview ended unasked");
    suggest(error, "The server's log may say more.");
    return NULL;
}

GBytes *previews_run(previews *p, const preview_request *wanted, const asker *who, kerato_error *error) {
    g_autofree char *channel = wanted->channel ? g_strconcat(who->member, " ", wanted->channel, NULL) : NULL;
    ticket own = {p, who, channel};
    asker while_current = {who->member, is_current, &own};
    GBytes *result = NULL;
    take_channel(&own);
    if (lane_enter(p->lane, &while_current, error)) {
        result = is_current(&own, error) ? simulate(&own, wanted, error) : NULL;
        lane_leave(p->lane, &while_current);
    }
    leave_channel(&own);
    return result;
}

lane_load previews_count(previews *p) {
    return lane_count(p->lane);
}
