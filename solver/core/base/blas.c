#include "core/base/blas.h"

#include <dlfcn.h>
#include <glib.h>
#include <pthread.h>

/* NULL unless the system's BLAS is OpenBLAS. */
static int (*get_threads)(void);
static void (*set_threads)(int count);

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int serial_users, host_threads;

void blas_adopt(void *library) {
    pthread_mutex_lock(&lock);
    if (!set_threads) {
        get_threads = dlsym(library, "openblas_get_num_threads");
        set_threads = dlsym(library, "openblas_set_num_threads");
    }
    pthread_mutex_unlock(&lock);
}

void blas_begin_serial(void) {
    pthread_mutex_lock(&lock);
    if (serial_users == 0 && get_threads && set_threads) {
        host_threads = get_threads();
        if (host_threads > 1)
            set_threads(1);
    }
    serial_users++;
    pthread_mutex_unlock(&lock);
}

void blas_end_serial(void) {
    pthread_mutex_lock(&lock);
    g_assert(serial_users > 0);
    serial_users--;
    if (serial_users == 0 && host_threads > 1)
        set_threads(host_threads);
    pthread_mutex_unlock(&lock);
}
