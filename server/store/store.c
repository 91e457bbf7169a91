#include "store/store.h"

#include "common/clock.h"
#include "core/base/text.h"

const char *const STATE_NAMES[STATES + 1] = {"queued", "running", "succeeded", "failed", "cancelled", NULL};

job_state state_named(const char *name) {
    int state = word_index(name, STATE_NAMES);
    g_assert(state >= 0);
    return (job_state)state;
}

char *job_folder(const char *data, job_id id) {
    return g_strdup_printf("%s/jobs/%" G_GINT64_FORMAT, data, id);
}

void store_set_progress(store *s, job_id id, const job_progress *progress) {
    HOLD(&s->live_lock);
    if (progress)
        g_hash_table_insert(s->live, g_memdup2(&id, sizeof id), g_memdup2(progress, sizeof *progress));
    else
        g_hash_table_remove(s->live, &id);
}

void store_get_progress(store *s, job_id id, job_progress *progress) {
    HOLD(&s->live_lock);
    const job_progress *live = g_hash_table_lookup(s->live, &id);
    if (live)
        *progress = *live;
}
