/* Slurm's commands. Nothing that a member wrote is among their arguments. */
#pragma once

#include "config/config.h"
#include "work/kinds.h"

#include <stdatomic.h>

typedef struct {
    const config *config;
    const atomic_bool *stopping; /* ends a command that is still waiting */
    char prefix[32];             /* of the names of this server's arrays */
} slurm;

typedef struct {
    char array[24], state[24], reason[64];
    char exit_code[24]; /* as squeue printed it */
    int task, status;   /* `status` is as from waitpid, or UNREADABLE_STATUS */
} slurm_task;

enum { UNREADABLE_STATUS = -1 };

/* squeue prints a wait status, such as 32512, up to Slurm 22.05, and CODE:SIGNAL, such as 127:0, since. */
int read_exit_code(const char *text);

/* This server's tasks that the controller remembers, as slurm_task by "BATCH TASK". NULL if it does not
 * answer. */
GHashTable *slurm_tasks(const slurm *s, kerato_error *error);

bool is_finished(const slurm_task *task);

/* Whether it is in the queue, held or not. */
bool is_waiting(const slurm_task *task);

/* Whether it waits for a reason that waiting will not mend. */
bool is_held(const slurm_task *task);

typedef struct {
    int array_size;
    double minutes; /* of the partition; may be infinite */
} slurm_limits;

bool slurm_ask_limits(const slurm *s, slurm_limits *limits, kerato_error *error);

typedef struct {
    const char *name;
    const char *folder; /* holds the script, and a link to a run folder for each task */
    const char *program;
    work_kind *kinds; /* of each task */
    int tasks, minutes, megabytes, nice;
} slurm_array;

typedef enum {
    SUBMITTED,
    TOO_MANY,   /* past a limit on submitted jobs or on arrays */
    TOO_LARGE,  /* no node can run such a job */
    REFUSED,    /* for another reason, such as a wrong partition */
    UNANSWERED, /* it may have been taken all the same */
} slurm_answer;

slurm_answer slurm_submit(const slurm *s, const slurm_array *array, kerato_error *error);

/* `tasks` are strings such as "12_3". */
bool slurm_cancel(const slurm *s, const GPtrArray *tasks, kerato_error *error);
