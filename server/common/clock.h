/* Time, and waiting for it. */
#pragma once

#include <glib.h>
#include <pthread.h>
#include <stdbool.h>

/* Milliseconds since 1970. */
static inline gint64 wall_clock(void) {
    return g_get_real_time() / 1000;
}

/* Seconds on a clock that never jumps. */
static inline double steady_clock(void) {
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

/* Appends the time as 2026-01-31T12:00:00.000Z. */
void append_time(GString *out, gint64 milliseconds);

/* A condition that waits by steady_clock. */
void condition_init(pthread_cond_t *condition);

/* Returns false once `deadline` has passed. */
bool wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, double deadline);

static inline pthread_mutex_t *lock_scope(pthread_mutex_t *mutex) {
    pthread_mutex_lock(mutex);
    return mutex;
}

static inline void unlock_scope(pthread_mutex_t **mutex) {
    pthread_mutex_unlock(*mutex);
}

/* Holds a mutex to the end of the block. */
// NOLINTBEGIN(bugprone-macro-parentheses): it is a declaration
#define HOLD(mutex)                                                                                          \
    G_GNUC_UNUSED __attribute__((cleanup(unlock_scope))) pthread_mutex_t *G_PASTE(held_, __LINE__) =         \
        lock_scope(mutex)
// NOLINTEND(bugprone-macro-parentheses)
