/* The commands of `kerato`. Each takes its own arguments, with its name first, and returns the exit status.
 */
#pragma once

#include "api/spec.h"
#include "base/error.h"
#include "cli/status.h"

int run_command(int argc, char **argv);
int validate_command(int argc, char **argv);
int presets_command(int argc, char **argv);
int render_command(int argc, char **argv);

int exit_status(const kerato_error *error);

/* Prints the error, and returns its exit status. */
int report(const kerato_error *error);

/* Takes the options out of the arguments. Returns false, having said why, unless `count` arguments remain,
 * or for a negative count, any. */
bool parse_options(int *argc, char ***argv, const char *synopsis, const GOptionEntry *entries, int count);

/* Reads a spec from a file, or from standard input for "-". Prints its faults, and returns NULL if it has
 * errors. */
kerato_spec *load_spec(const char *path);
