/* libkerato: a crawling cell on an elastic sheet. This header includes all others. */
#ifndef KERATO_H
#define KERATO_H

#include <kerato/error.h>
#include <kerato/folder.h>
#include <kerato/run.h>
#include <kerato/sim.h>
#include <kerato/spec.h>
#include <kerato/steady.h>

/* Such as "0.2.0". */
KERATO_API const char *kerato_version(void);

/* The commit that it was built from, such as "8e48107a1b". It ends in "-changed" if the files differed from
 * that, and is "unknown" for sources that came without their history. */
KERATO_API const char *kerato_commit(void);

#endif
