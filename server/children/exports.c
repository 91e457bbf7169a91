/* Each export has a thread, which waits in a lane for its turn and then has a child write it. */
#include "children/exports.h"

#include "children/exporter.h"
#include "children/tools.h"
#include "common/clock.h"
#include "common/disk.h"
#include "io/system/files.h"

#include <fcntl.h>
#include <unistd.h>

enum { MOST_UNFINISHED_OF_A_MEMBER = 32, MOST_KEPT = 1000 };

/* Only asking shows that a client has left. */
static const double ASK_SECONDS = 0.1;

struct exports {
    const config *config;
    char *program, *folder;
    lane *lane;           /* never used with the lock held */
    pthread_mutex_t lock; /* guards the rest, and the items */
    pthread_cond_t changed;
    GPtrArray *items; /* oldest first */
    long count;
    int threads;
    kerato_error stopping; /* its code is KERATO_OK until the server stops */
};

typedef struct {
    exports *owner;
    export_item *item;
} export_task;

/* Removes the finished export that has gone unfetched for longest, unless someone is about to fetch it. */
static bool remove_oldest(exports *e) {
    export_item *oldest = NULL;
    for (guint k = 0; k < e->items->len; k++) {
        export_item *it = e->items->pdata[k];
        if (it->stage == EXPORT_READY && !is_being_fetched(it) && (!oldest || it->touched < oldest->touched))
            oldest = it;
    }
    return oldest && g_ptr_array_remove(e->items, oldest);
}

static bool keeps_too_much(const exports *e) {
    double bytes = 0;
    for (guint k = 0; k < e->items->len; k++) {
        const export_item *it = e->items->pdata[k];
        bytes += it->stage == EXPORT_READY ? it->bytes : 0;
    }
    return bytes > e->config->export_mb * MEGABYTE || e->items->len > MOST_KEPT;
}

/* Removes what is of no more use, and then the oldest until the rest fits. */
static void prune(exports *e) {
    for (guint k = e->items->len; k-- > 0;)
        if (!item_review(e->items->pdata[k]))
            g_ptr_array_remove_index(e->items, k);
    while (keeps_too_much(e))
        if (!remove_oldest(e))
            break;
}

/* Removes finished exports until the disk has enough free. Returns false if that does not suffice. */
static bool make_room_on_disk(exports *e, kerato_error *error) {
    while (free_bytes(e->config->data) < fmax(e->config->free_disk_mb, 1) * MEGABYTE)
        if (!remove_oldest(e)) {
            fail(error, KERATO_DISK_FULL,
                 "the server's disk has no room for the export: limits.free_disk_mb keeps %g MB free",
                 e->config->free_disk_mb);
            return suggest(error, "Delete some jobs, or choose fewer frames.");
        }
    return true;
}

static bool goes_on(export_item *it, kerato_error *error) {
    item_review(it);
    if (!is_unfinished(it))
        *error = it->failure;
    return is_unfinished(it);
}

static bool is_still_wanted(void *context, kerato_error *error) {
    const export_task *task = context;
    HOLD(&task->owner->lock);
    return goes_on(task->item, error);
}

static bool note_progress(void *context, double share, double bytes, kerato_error *error) {
    const export_task *task = context;
    HOLD(&task->owner->lock);
    item_begin(task->item);
    task->item->progress = share;
    task->item->bytes = bytes;
    return goes_on(task->item, error) && make_room_on_disk(task->owner, error);
}

static bool write_in_turn(export_task *task, kerato_error *error) {
    exports *e = task->owner;
    const export_item *it = task->item;
    asker who = {it->first_asker, is_still_wanted, task};
    export_plan plan = {e->config,     e->program, (const char *const *)it->arguments, it->input, it->path,
                        note_progress, task};
    if (!lane_enter(e->lane, &who, error))
        return false;
    bool written = write_export(&plan, error);
    lane_leave(e->lane, &who);
    return written;
}

static void *run_task(void *argument) {
    g_autofree export_task *task = argument;
    exports *e = task->owner;
    export_item *it = task->item;
    kerato_error failure;
    bool written = write_in_turn(task, &failure);
    HOLD(&e->lock);
    if (written)
        item_succeed(it);
    else
        item_fail(it, &failure);
    if (it->stage == EXPORT_FAILED)
        unlink(it->path);
    if (it->input)
        g_string_free(g_steal_pointer(&it->input), TRUE);
    it->has_thread = false;
    item_release(it);
    e->threads--;
    prune(e);
    pthread_cond_broadcast(&e->changed);
    return NULL;
}

exports *exports_start(const config *settings, const char *program) {
    exports *e = g_new(exports, 1);
    *e = (exports){settings, tools_program(program), g_build_filename(settings->data, "exports", NULL),
                   lane_new((int)settings->renderers, "exports"),
                   .items = g_ptr_array_new_with_free_func(item_release)};
    remove_tree(e->folder, NULL);
    pthread_mutex_init(&e->lock, NULL);
    condition_init(&e->changed);
    return e;
}

void exports_stop(exports *e) {
    HOLD(&e->lock);
    fail(&e->stopping, KERATO_STOPPED, "the server is stopping");
    for (guint k = 0; k < e->items->len; k++)
        item_fail(e->items->pdata[k], &e->stopping);
    while (e->threads > 0)
        pthread_cond_wait(&e->changed, &e->lock);
}

void exports_free(exports *e) {
    g_ptr_array_unref(e->items);
    lane_free(e->lane);
    g_free(e->program);
    g_free(e->folder);
    g_free(e);
}

/* The oldest, so that a member hears of a cancelled wish before any newer export. */
static export_item *find_item(const exports *e, const export_request *wanted, const char *member) {
    for (guint k = 0; k < e->items->len; k++) {
        export_item *it = e->items->pdata[k];
        g_assert(it);
        if (item_answers(it, wanted, member))
            return it;
    }
    return NULL;
}

static bool may_add_item(const exports *e, const char *member, kerato_error *error) {
    int unfinished = 0;
    for (guint k = 0; k < e->items->len; k++) {
        const export_item *other = e->items->pdata[k];
        unfinished += is_unfinished(other) && g_str_equal(other->first_asker, member);
    }
    if (e->stopping.code != KERATO_OK) {
        *error = e->stopping;
        return false;
    }
    if (unfinished < MOST_UNFINISHED_OF_A_MEMBER)
        return true;
    fail(error, KERATO_STOPPED, "%d of your exports are waiting to be written", unfinished);
    return suggest(error, "Try again in a moment.");
}

static export_item *add_item(exports *e, const export_request *wanted, const char *member,
                             kerato_error *error) {
    if (!may_add_item(e, member, error))
        return NULL;
    export_item *it = item_new(wanted, member, g_strdup_printf("%s/%ld", e->folder, ++e->count));
    export_task *task = g_memdup2(&(export_task){e, it}, sizeof *task);
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_task, task) != 0) {
        g_free(task);
        item_release(it);
        fail(error, KERATO_STOPPED, "the server has no thread to spare for the export");
        return NULL;
    }
    pthread_detach(thread);
    it->has_thread = true;
    e->threads++;
    g_ptr_array_add(e->items, g_rc_box_acquire(it));
    return it;
}

static export_state deliver(exports *e, export_item *it, kerato_error *error) {
    if (it->stage == EXPORT_FAILED) {
        *error = it->failure;
        return (export_state){.stage = EXPORT_FAILED};
    }
    it->touched = steady_clock();
    int file = open(it->path, O_RDONLY | O_CLOEXEC);
    if (file >= 0)
        return (export_state){EXPORT_READY, 1, file};
    fail(error, KERATO_BUSY, "the export's file has been removed"); /* asking again writes it anew */
    g_ptr_array_remove(e->items, it);
    return (export_state){.stage = EXPORT_FAILED};
}

static export_state wait_for_item(exports *e, export_item *it, wish *own, const asker *who, double deadline,
                                  kerato_error *error) {
    while (!own->cancelled) {
        if (!it->has_thread)
            return deliver(e, it, error);
        if (!who->still_waits(who->context, error))
            return (export_state){.stage = EXPORT_FAILED};
        if (!is_unfinished(it))
            deadline = INFINITY; /* its failure is told once nothing of it runs */
        if (steady_clock() >= deadline) {
            own->expected_until = steady_clock() + e->config->export_idle_seconds;
            return (export_state){.stage = it->stage, .progress = it->progress};
        }
        wait_until(&e->changed, &e->lock, fmin(deadline, steady_clock() + ASK_SECONDS));
    }
    return (export_state){.stage = EXPORT_CANCELLED};
}

export_state exports_await(exports *e, const export_request *wanted, const asker *who, double deadline,
                           kerato_error *error) {
    HOLD(&e->lock);
    prune(e);
    export_item *it = find_item(e, wanted, who->member);
    if (!it)
        it = add_item(e, wanted, who->member, error);
    if (!it)
        return (export_state){.stage = EXPORT_FAILED};
    wish *own = open_wish(g_rc_box_acquire(it), who->member);
    export_state state = wait_for_item(e, it, own, who, deadline, error);
    close_wish(it, who->member, own, own->cancelled || !is_unfinished(it));
    item_release(it);
    prune(e);
    return state;
}

void exports_cancel(exports *e, work_ref subject, const char *key, const char *member, bool for_everyone) {
    HOLD(&e->lock);
    for (guint k = 0; k < e->items->len; k++)
        if (item_is_of(e->items->pdata[k], subject, key))
            cancel_wishes(e->items->pdata[k], member, for_everyone);
    prune(e);
    pthread_cond_broadcast(&e->changed);
}

void exports_drop(exports *e, work_ref subject) {
    kerato_error cause;
    fail(&cause, KERATO_NOT_FOUND, "%s %" G_GINT64_FORMAT " has been deleted", KINDS[subject.kind].name,
         subject.id);
    HOLD(&e->lock);
    for (guint k = e->items->len; k-- > 0;)
        if (item_is_of(e->items->pdata[k], subject, NULL)) {
            item_fail(e->items->pdata[k], &cause);
            g_ptr_array_remove_index(e->items, k);
        }
    pthread_cond_broadcast(&e->changed);
}

double exports_yield_disk(exports *e) {
    HOLD(&e->lock);
    kerato_error no_room;
    prune(e);
    if (make_room_on_disk(e, &no_room))
        return 0;
    double bytes = 0;
    for (guint k = 0; k < e->items->len; k++) {
        export_item *it = e->items->pdata[k];
        if (it->stage == EXPORT_RUNNING) {
            item_fail(it, &no_room);
            bytes += it->bytes;
        }
    }
    return bytes;
}
