/* Why a text is not JSON: the usual slips of typing it, of a shell, and of pasting from a document or a chat.
 */
#pragma once

#include <jansson.h>

/* A sentence, or NULL if the slip is none of those known. `text` is UTF-8. */
const char *syntax_hint(const char *text, const json_error_t *error);
