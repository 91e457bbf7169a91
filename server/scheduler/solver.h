/* One process of `kerato` on this machine. */
#pragma once

#include "store/queue.h"

#include <sys/types.h>

typedef struct {
    pid_t pid;
    int lifeline; /* a pipe that closes as the process ends */
} solver_process;

/* The `kerato` beside this program, or else on the PATH. Free it. */
char *find_solver(kerato_error *error);

/* The process dies with the calling thread. */
bool solver_start(solver_process *p, const char *program, const char *folder, const claim *job, int threads,
                  double checkpoint_seconds, kerato_error *error);

/* Waits a while. Returns true, with its wait status, once the process has ended. */
bool solver_wait(solver_process *p, double seconds, int *status);
