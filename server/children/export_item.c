#include "children/export_item.h"

#include "common/clock.h"

#include <unistd.h>

static const double KEEP_SECONDS = 3600;

/* For so long, an export of a run that has grown since still answers whoever was waiting for it. */
static const double FRESH_SECONDS = 60;

export_item *item_new(const export_request *wanted, const char *member, char *path) {
    export_item *it = g_rc_box_new(export_item);
    *it = (export_item){.subject = wanted->subject,
                        .key = g_strdup(wanted->key),
                        .run_state = g_strdup(wanted->run_state),
                        .version = g_strdup(wanted->version),
                        .first_asker = g_strdup(member),
                        .arguments = g_strdupv((char **)wanted->arguments),
                        .input = wanted->input ? g_string_new(wanted->input) : NULL,
                        .stage = EXPORT_QUEUED,
                        .wishes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_rc_box_release)};
    it->path = path;
    return it;
}

static void item_clear(void *item) {
    export_item *it = item;
    unlink(it->path);
    char *texts[] = {it->key, it->run_state, it->version, it->path, it->first_asker};
    for (size_t k = 0; k < G_N_ELEMENTS(texts); k++)
        g_free(texts[k]);
    g_strfreev(it->arguments);
    if (it->input)
        g_string_free(it->input, TRUE);
    g_hash_table_unref(it->wishes);
}

void item_release(void *item) {
    g_rc_box_release_full(item, item_clear);
}

void item_begin(export_item *it) {
    if (it->stage == EXPORT_QUEUED)
        it->stage = EXPORT_RUNNING;
}

void item_succeed(export_item *it) {
    if (it->stage != EXPORT_RUNNING)
        return;
    it->stage = EXPORT_READY;
    it->touched = steady_clock();
}

void item_fail(export_item *it, const kerato_error *cause) {
    if (!is_unfinished(it))
        return;
    it->stage = EXPORT_FAILED;
    it->failure = *cause;
    it->touched = steady_clock();
}

bool item_is_of(const export_item *it, work_ref subject, const char *key) {
    return it->subject.kind == subject.kind && it->subject.id == subject.id &&
           (!key || g_str_equal(it->key, key));
}

bool item_answers(const export_item *it, const export_request *wanted, const char *member) {
    const wish *own = g_hash_table_lookup(it->wishes, member);
    if (!item_is_of(it, wanted->subject, wanted->key))
        return false;
    if (own && own->cancelled)
        return true;
    if (g_strcmp0(it->run_state, wanted->run_state) != 0)
        return false;
    if (is_unfinished(it))
        return true;
    bool current = g_str_equal(it->version, wanted->version);
    if (own)
        return current || steady_clock() - it->touched < FRESH_SECONDS;
    return current && it->stage == EXPORT_READY;
}

static gboolean is_waiting(G_GNUC_UNUSED void *member, void *value, G_GNUC_UNUSED void *unused) {
    const wish *w = value;
    return !w->cancelled && (w->open_requests > 0 || steady_clock() < w->expected_until);
}

static gboolean is_uncancelled(G_GNUC_UNUSED void *member, void *value, G_GNUC_UNUSED void *unused) {
    return !((const wish *)value)->cancelled;
}

bool item_review(export_item *it) {
    if (is_unfinished(it) && !g_hash_table_find(it->wishes, is_waiting, NULL)) {
        kerato_error cause;
        fail(&cause, KERATO_STOPPED, "nobody waits for the export");
        item_fail(it, &cause);
        g_hash_table_foreach_remove(it->wishes, is_uncancelled, NULL); /* who comes back late starts anew */
    }
    if (is_unfinished(it))
        return true;
    bool wanted = it->stage == EXPORT_READY || g_hash_table_size(it->wishes) > 0;
    return wanted && steady_clock() - it->touched < KEEP_SECONDS;
}

static gboolean has_open_request(G_GNUC_UNUSED void *member, void *value, G_GNUC_UNUSED void *unused) {
    return ((const wish *)value)->open_requests > 0;
}

bool is_being_fetched(const export_item *it) {
    return g_hash_table_find(it->wishes, has_open_request, NULL);
}

wish *open_wish(export_item *it, const char *member) {
    if (!g_hash_table_contains(it->wishes, member))
        g_hash_table_insert(it->wishes, g_strdup(member), g_rc_box_new0(wish));
    wish *own = g_hash_table_lookup(it->wishes, member);
    own->open_requests++;
    return g_rc_box_acquire(own);
}

void close_wish(export_item *it, const char *member, wish *own, bool heard) {
    own->open_requests--;
    bool given_up = own->open_requests == 0 && steady_clock() >= own->expected_until;
    if ((heard || given_up) && g_hash_table_lookup(it->wishes, member) == own)
        g_hash_table_remove(it->wishes, member);
    g_rc_box_release(own);
}

/* An open request hears of it at once. Only another member who is between two polls has yet to be told. */
void cancel_wishes(export_item *it, const char *member, bool for_everyone) {
    GHashTableIter each;
    g_hash_table_iter_init(&each, it->wishes);
    for (void *name = NULL, *value = NULL; g_hash_table_iter_next(&each, &name, &value);) {
        wish *w = value;
        bool is_own = g_str_equal(name, member);
        if (!is_own && (!for_everyone || w->cancelled || !is_unfinished(it)))
            continue;
        bool between_polls = w->open_requests == 0 && steady_clock() < w->expected_until;
        w->cancelled = is_unfinished(it);
        if (is_own || !between_polls)
            g_hash_table_iter_remove(&each);
    }
}
