/* Checks a value against a JSON Schema and fills in its defaults.
 *
 * It knows the keywords that job.schema.json uses, and four of ours:
 *
 *     x-selector   of an object: the field that says which kind of object it is
 *     x-when       of a field: the kinds that have it
 *     x-partial    of an object: it holds only the fields that were given
 *     x-implied    of a field: what holds where it is left out. Unlike a default it is not filled in, so a
 *                  spec that does not use the field reads as it did before there was one.
 *
 * Others only describe a field:
 *
 *     x-unit, x-paper   its dimension, and the paper's value
 *     x-slider          the dashboard's slider: from, to and step
 *     x-fit             the bounds of a fit, and the `usual` value, with which a cell crawls well */
#pragma once

#include "core/spec/faults.h"
#include "core/spec/list_cache.h"

/* job.schema.json with each $ref replaced by what it refers to. It is shared: do not change or release it. */
const char *job_schema_text(void);
const json_t *job_schema(void);

/* The schema of a field of the job, by a path such as "model.K". NULL if there is none. */
const json_t *job_field(const char *path);

/* A copy of `value` with every default, in the schema's order. Where a field has a fault it holds the
 * default. */
json_t *schema_fill_at(const json_t *schema, const json_t *value, const char *at, faults *list);

/* For a whole document, and not the part of one that lies at the pointer `at`. */
static inline json_t *schema_fill(const json_t *schema, const json_t *value, faults *list) {
    return schema_fill_at(schema, value, "", list);
}

/* The same, but the result shares its long lists with the others made with this cache, which may be NULL. */
json_t *schema_fill_cached(const json_t *schema, const json_t *value, list_cache *cache, faults *list);

/* A filled-in value with each x-implied in its place too, which is the one to read values from. It shares
 * lists of numbers with `filled`. */
json_t *with_implied(const json_t *schema, const json_t *filled);

/* A copy whose objects are its own. Its lists are shared with `value`: copy one before changing it. */
json_t *copy_objects(const json_t *value);

/* `value` laid over `base`: objects merge, unless `value` names its kind; all else is replaced. The result
 * shares its lists with the two. */
json_t *schema_merge(const json_t *schema, const json_t *base, const json_t *value);
