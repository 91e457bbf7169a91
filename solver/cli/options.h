/* All tables of options, as --help and the generated references see them. */
#pragma once

#include "core/base/json.h"
#include "core/base/options.h"

/* The end of a command's --help, on the options for any of `uses`. `introduction` may be NULL. Free it. */
char *help_on_options(unsigned uses, const char *introduction, const char *examples);

/* A list of {"name", "value", "uses", "text", "type"}. A row may also have "low", "high", "words", "initial"
 * and "otherwise". */
json_t *describe_options(void);
