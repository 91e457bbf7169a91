/* The commands of `kerato`. Each takes its own arguments, with its name first, and returns the exit status.
 */
#pragma once

#include "cli/status.h"
#include "core/base/text.h"
#include "core/spec/spec.h"

#include <kerato/folder.h>

typedef struct {
    const char *name;
    int (*function)(int argc, char **argv);
} command;

/* Sets up the locale, and the libraries that may be loaded later. Call it first. */
void prepare_process(void);

/* From now on SIGTERM and the first Ctrl-C only ask to stop. The second Ctrl-C ends the process. */
void catch_signals(void);
bool stop_was_asked(void);

/* Each step takes and frees the same scratch memory. Given back to the kernel, it would be cleared anew every
 * time. */
void keep_heap(void);

/* What the command of this name does, as a phrase. NULL for one that only the server calls. */
const char *purpose_of(const char *name);

/* NULL if `table`, which ends with an empty entry, has no such command. */
const command *find_command(const command *table, const char *name);
int call_command(const command *chosen, int argc, char **argv);

int run_command(int argc, char **argv);
int preview_command(int argc, char **argv);
int validate_command(int argc, char **argv);
int presets_command(int argc, char **argv);
int render_command(int argc, char **argv);
int export_command(int argc, char **argv);
int shape_command(int argc, char **argv);
int branch_command(int argc, char **argv);
int fit_command(int argc, char **argv);
int tracks_command(int argc, char **argv);
int steady_command(int argc, char **argv);
int methods_command(int argc, char **argv);
int sweep_command(int argc, char **argv);
int check_command(int argc, char **argv);
int bundle_command(int argc, char **argv);
int describe_command(int argc, char **argv);

int exit_status(const kerato_error *error);

/* Prints the error, and returns its exit status. */
int report(const kerato_error *error);

/* Without control codes: a name in a file may hold some that a terminal would obey. Free it. */
char *printable(const char *text);

/* The same, to standard error. */
void print_line(const char *prefix, const char *text);
void print_lines(const char *prefix, const json_t *lines);

/* Takes the options out of the arguments. Returns false, having said why, unless `count` arguments remain,
 * or for a negative count, at least as many as its size. */
bool parse_options(int *argc, char ***argv, const char *synopsis, const GOptionEntry *entries, int count);

/* The same, with a text that ends the answer to --help. */
bool parse_options_with_help(int *argc, char ***argv, const char *synopsis, const char *help,
                             const GOptionEntry *entries, int count);

/* Fails for the folder of a fit, and says where its pictures are. */
bool check_not_a_fit(const char *path, kerato_error *error);

/* As kerato_folder_open, but it says what to do with the folder of a study. */
kerato_folder *open_run(const char *path, kerato_error *error);

/* Reads a spec from a file, or from standard input for "-". Prints its faults, and returns NULL if it has
 * errors. */
kerato_spec *load_spec(const char *path);

/* Prints a spec's faults under the name `source`. Returns whether it is valid. */
bool report_faults(const kerato_spec *spec, const char *source);

/* Reads a file, or standard input for "-". */
char *read_input(const char *path, size_t *size, kerato_error *error);

/* Passes on each of the NULL-terminated arguments of the form OPTION=VALUE. */
bool set_options(char **arguments, option_setter *set, void *target, kerato_error *error);

/* Has the process end with its parent, if one is named. Returns false if that is gone already. */
bool follow_parent(int parent);

/* Fails for an output that could take the place of one of a run's own files. */
bool spares_run(const char *output, kerato_error *error);
