/* How libkerato reports failure.
 *
 * A function that can fail returns false or NULL and fills the kerato_error that the caller passes last.
 * The error may be NULL. Running out of memory aborts: every size is bounded by a validated spec. */
#ifndef KERATO_ERROR_H
#define KERATO_ERROR_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
#define KERATO_API extern "C" __attribute__((visibility("default")))
#else
#define KERATO_API __attribute__((visibility("default")))
#endif

typedef enum {
    KERATO_OK = 0,
    KERATO_INVALID = 1,   /* an argument or a spec is wrong */
    KERATO_NOT_FOUND = 2, /* no such file or frame */
    KERATO_IO = 3,        /* the system refused, or a file is damaged */
    KERATO_NUMERICAL = 4, /* the run went numerically wrong */
    KERATO_STOPPED = 5,   /* the progress callback asked to stop; the run can be resumed */
    KERATO_BUSY = 6,      /* another process writes this run folder */
    KERATO_DISK_FULL = 7,
} kerato_code;

typedef struct {
    kerato_code code;
    char message[512]; /* the cause, with the offending value */
    char remedy[256];  /* what to try; may be empty */
} kerato_error;

#endif
