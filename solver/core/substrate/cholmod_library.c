#include "core/substrate/cholmod_library.h"

#include <dlfcn.h>
#include <pthread.h>

static cholmod_library functions;
static char load_failure[256];

static void *required(void *library, const char *name) {
    void *function = dlsym(library, name);
    if (!function)
        g_snprintf(load_failure, sizeof load_failure, "%s lacks %s", CHOLMOD_SONAME, name);
    return function;
}

static void load(void) {
    void *library = dlopen(CHOLMOD_SONAME, RTLD_LAZY | RTLD_LOCAL);
    if (!library) {
        g_strlcpy(load_failure, dlerror(), sizeof load_failure);
        return;
    }
#define LOAD(name) functions.name = required(library, "cholmod_" #name);
    CHOLMOD_FUNCTIONS(LOAD)
    blas_adopt(library);
}

const cholmod_library *cholmod_load(kerato_error *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (!*load_failure)
        return &functions;
    fail(error, KERATO_IO, "cannot load CHOLMOD, which this sheet needs: %s", load_failure);
    suggest(error, "Install SuiteSparse.");
    return NULL;
}
