/* The files that a path names, and the groups that their names and folders put them in. */
#pragma once

#include "io/import/options.h"

/* cell2 comes before cell10. For an array of strings. */
int in_natural_order(const void *a, const void *b);

/* Adds a file, or those of a folder. With the option `group`, those of the folders within it too. */
bool list_files(const char *path, const import_options *options, GPtrArray *files, kerato_error *error);

/* Its last step as valid text, or "input" for "-". Free it. */
char *name_of_path(const char *path);

/* `*group` stays NULL without the option `group`. Free it. */
bool group_of_path(const char *path, const import_options *options, char **group, kerato_error *error);
