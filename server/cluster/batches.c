#include "cluster/batches.h"

#include "common/clock.h"
#include "common/log.h"
#include "io/system/files.h"
#include "runs/folder.h"
#include "runs/judge.h"
#include "store/lookup.h"

#include <unistd.h>

/* An estimate is good to a factor of three. A job that outlasts its limit anyway goes on in a later array. */
static const double TIME_MARGIN = 4, MEMORY_MARGIN = 2, SPARE_MINUTES = 2, SPARE_MEGABYTES = 100;

/* Then the jobs that are there already get their turn. */
enum { ARRAYS_AT_ONCE = 8, ROUND_SECONDS = 5 };

char *batches_folder(const char *data) {
    g_autofree char *jobs = g_build_filename(data, "jobs", NULL), *real = realpath(jobs, NULL);
    return g_build_filename(real ? real : jobs, ".slurm", NULL);
}

static work_kind kind_of(const batcher *b, job_id id) {
    state_and_owner current = {0};
    store_state_and_owner(b->store, (work_ref){A_JOB, id}, &current, NULL);
    return current.kind;
}

/* In megabytes. */
static int memory_for(const batcher *b, job_id id, kerato_estimate cost) {
    const config *settings = b->store->config;
    double first =
        settings->job_memory_mb > 0
            ? settings->job_memory_mb
            : fmin(MEMORY_MARGIN * cost.memory_bytes / MEGABYTE + SPARE_MEGABYTES, settings->memory_mb);
    return (int)fmax(ceil(first), GPOINTER_TO_INT(g_hash_table_lookup(b->megabytes, &id)));
}

static void set_memory(batcher *b, job_id id, int megabytes) {
    g_hash_table_insert(b->megabytes, g_memdup2(&id, sizeof id), GINT_TO_POINTER(megabytes));
}

int raise_memory(batcher *b, job_id id) {
    g_autofree char *text = store_spec(b->store, id, false, NULL);
    int had = memory_for(b, id, KINDS[kind_of(b, id)].process->estimate(text ? text : ""));
    int next = (int)fmin(2.0 * had, ceil(b->store->config->memory_mb));
    if (next <= had)
        return 0;
    set_memory(b, id, next);
    return next;
}

/* Makes the job's folder and its link, and raises the array's wishes to the job's. */
static bool prepare_task(const batcher *b, slurm_array *array, placement *p, kerato_error *error) {
    const config *settings = b->store->config;
    g_autofree char *text = store_spec(b->store, p->id, false, error),
                    *folder = job_folder(settings->data, p->id);
    g_autofree char *link = g_strdup_printf("%s/%d", array->folder, p->task),
                    *target = g_strdup_printf("../../%" G_GINT64_FORMAT, p->id);
    work_kind kind = kind_of(b, p->id);
    if (!text || !prepare_folder(folder, kind, text, error) || !sync_spec(folder, kind, error))
        return false;
    kerato_estimate cost = KINDS[kind].process->estimate(text);
    array->minutes = (int)fmax(array->minutes, fmin(ceil(TIME_MARGIN * cost.seconds / 60) + SPARE_MINUTES,
                                                    fmin(settings->minutes, b->limits.minutes)));
    array->megabytes = MAX(array->megabytes, memory_for(b, p->id, cost));
    array->kinds[p->task] = kind;
    p->checkpoint = checkpoint_mark(folder, kind);
    return symlink(target, link) == 0 || fail_errno(error, "create", link);
}

/* Takes back jobs that Slurm has refused: into the queue, or with a reason, as failed. */
static void withdraw_jobs(const batcher *b, const GArray *jobs, const kerato_error *reason) {
    g_autoptr(GArray) all = store_placements(b->store, NULL);
    for (guint k = 0; all && k < all->len; k++) {
        const placement *p = &g_array_index(all, placement, k);
        g_auto(verdict) v = {
            .state = QUEUED, .crashes = p->crashes, .progress = p->progress, .disk_bytes = p->disk_bytes};
        if (!g_str_equal(p->batch, g_array_index(jobs, placement, 0).batch))
            continue;
        if (reason)
            fail_job(&v, NULL, reason->message,
                     "Make the job smaller, or have an admin check slurm.job_memory_mb and slurm.cpus.");
        store_unplace(b->store, p->id, &v, NULL);
    }
}

static slurm_answer submit_array(batcher *b, const GArray *ids, kerato_error *error) {
    g_autofree char *name = g_strdup_printf("%s%08x%08x", b->slurm->prefix, g_random_int(), g_random_int()),
                    *folder = g_build_filename(b->folder, name, NULL);
    g_autofree work_kind *kinds = g_new0(work_kind, ids->len);
    /* Slurm runs the least nice first, so one member's long array lets another's single job pass. */
    slurm_array array = {name, folder, b->program, kinds, .tasks = (int)ids->len, .nice = (int)ids->len - 1};
    g_autoptr(GArray) jobs = g_array_new(FALSE, FALSE, sizeof(placement));
    bool ok = g_mkdir_with_parents(folder, 0777) == 0 || fail_errno(error, "create the folder", folder);
    for (guint k = 0; ok && k < ids->len; k++) {
        placement p = {.id = g_array_index(ids, job_id, k), .task = (int)k};
        g_strlcpy(p.batch, name, sizeof p.batch);
        ok = prepare_task(b, &array, &p, error);
        g_array_append_val(jobs, p);
    }
    if (!ok || !store_place(b->store, jobs, error))
        return REFUSED;
    slurm_answer answer = slurm_submit(b->slurm, &array, error);
    for (guint k = 0; answer == SUBMITTED && k < ids->len; k++)
        set_memory(b, g_array_index(ids, job_id, k), array.megabytes);
    if (answer == SUBMITTED)
        log_line("submitted %u jobs from job %" G_GINT64_FORMAT " on as %s, for %d minutes and %d MB",
                 ids->len, g_array_index(ids, job_id, 0), name, array.minutes, array.megabytes);
    else if (answer != UNANSWERED)
        withdraw_jobs(b, jobs, answer == TOO_LARGE && ids->len == 1 ? error : NULL);
    return answer;
}

bool submit_batches(batcher *b, kerato_error *error) {
    if (b->limits.array_size == 0 && !slurm_ask_limits(b->slurm, &b->limits, error))
        return false;
    b->longest = b->longest > 0 ? b->longest : b->limits.array_size;
    double deadline = steady_clock() + ROUND_SECONDS;
    for (int k = 0; k < ARRAYS_AT_ONCE && steady_clock() < deadline && !*b->slurm->stopping; k++) {
        g_autoptr(GArray) ids =
            store_next_batch(b->store, (int)b->store->config->submitted_jobs, b->longest, error);
        if (!ids || ids->len == 0)
            return ids;
        slurm_answer answer = submit_array(b, ids, error);
        if (answer == REFUSED || answer == UNANSWERED)
            return false;
        b->longest =
            answer == SUBMITTED ? MIN(2 * b->longest, b->limits.array_size) : MAX((int)ids->len / 2, 1);
        if (answer == TOO_MANY && ids->len == 1) /* a full controller is told, and our own limit is not */
            return error->code != KERATO_BUSY;
    }
    return true;
}

void remove_spent_batches(const batcher *b, const GArray *placements) {
    g_autoptr(GHashTable) used = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint k = 0; k < placements->len; k++)
        g_hash_table_add(used, g_array_index(placements, placement, k).batch);
    g_autoptr(GDir) folders = g_dir_open(b->folder, 0, NULL);
    if (!folders)
        return;
    for (const char *name = g_dir_read_name(folders); name; name = g_dir_read_name(folders)) {
        g_autofree char *path = g_build_filename(b->folder, name, NULL);
        if (!g_hash_table_contains(used, name))
            remove_tree(path, NULL);
    }
}
