/* What the commands that fill a folder with a study share: their flags, and their progress bar. */
#pragma once

#include "core/base/text.h"
#include "study/workplace.h"

/* Zero-initialize. */
typedef struct {
    char *folder, *options_file;
    study_options options;
    gboolean quiet;
    bool takes_options; /* of the form OPTION=VALUE */
    const char *items;  /* what is counted: "runs" or "cells" */
    const char *help;   /* ends the answer to --help; may be NULL */
    gint64 began, drawn;
    double first_share;
} study_command;

void study_command_clear(study_command *c);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(study_command, study_command_clear)

/* Takes the flags out of the arguments, and readies the process. `count` is that of parse_options. Returns 0,
 * or the status with which to exit. */
int study_begin(study_command *c, int *argc, char ***argv, const char *synopsis, int count);

/* Sets the options among the NULL-terminated arguments, and those of --options. Returns the other arguments,
 * or NULL. Free the list alone. */
char **study_arguments(const study_command *c, char **arguments, option_setter *set, void *options,
                       kerato_error *error);

/* For work that cannot begin. Returns the exit status. */
int study_refuse(const study_command *c, const work_names *names, const kerato_error *error);

/* Wipes the progress bar, and reports the error unless it is NULL. Returns the exit status. */
int study_end(study_command *c, kerato_error *error);
