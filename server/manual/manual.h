/* The manual as web pages. README.md, the pages of docs/ and their pictures are compiled in, so it needs no
 * network. */
#pragma once

#include "core/base/json.h"

/* The page "model" for docs/model.md, "" for the README, or "reference" for the API. NULL if there is none.
 */
GString *manual_page(const char *name);

/* What a browser gets in place of a page that there is not. */
GString *missing_manual_page(void);

/* A picture, the style sheet or the script, by its base name. NULL if there is none. */
GBytes *manual_file(const char *name);
