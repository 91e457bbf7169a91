#include "common/clock.h"

#include "base/text.h"

#include <math.h>

void append_time(GString *out, gint64 milliseconds) {
    time_t seconds = (time_t)(milliseconds / 1000);
    struct tm parts;
    gmtime_r(&seconds, &parts);
    const gint64 fields[] = {parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday,      parts.tm_hour,
                             parts.tm_min,         parts.tm_sec,     milliseconds % 1000};
    for (size_t k = 0; k < G_N_ELEMENTS(fields); k++) {
        append_digits(out, fields[k], k + 1 < G_N_ELEMENTS(fields) ? 2 : 3);
        g_string_append_c(out, "--T::.Z"[k]);
    }
}

void condition_init(pthread_cond_t *condition) {
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
}

bool wait_until(pthread_cond_t *condition, pthread_mutex_t *mutex, double deadline) {
    struct timespec until = {(time_t)deadline, (long)((deadline - floor(deadline)) * 1e9)};
    return pthread_cond_timedwait(condition, mutex, &until) == 0;
}
