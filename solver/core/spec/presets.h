/* The named specs of schema/presets. */
#pragma once

#include "core/spec/faults.h"

/* [{"name", "description", "spec"}], in the order of the paper. */
json_t *presets_list(void);

/* The spec of a preset, as it is written; NULL if there is none of that name. */
json_t *preset_spec(const char *name);

/* Whether a spec as it is given, or else its preset, has an object of this name. */
bool has_part(const json_t *given, const char *name);

/* `value` laid over the preset that it names, if any. */
json_t *preset_apply(const json_t *value, faults *list);
