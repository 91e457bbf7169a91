#include "study/replicates.h"

#include "core/base/random.h"
#include "core/base/text.h"
#include "study/field_paths.h"

enum { UNIFORMLY, NORMALLY, LOGNORMALLY };
static const char *const DISTRIBUTIONS[] = {"uniform", "normal", "lognormal", NULL};

enum { SEEDS = 1000000000, DRAWN_DIGITS = 9 };

/* FNV-1a. A field's draws go by its path, so that they stay when another field is drawn too. */
static int32_t number_of_path(const char *path) {
    g_autofree char *pointer = pointer_of(path);
    uint64_t hash = 2166136261U;
    for (const char *at = pointer; *at; at++)
        hash = ((hash ^ (unsigned char)*at) * 16777619U) & UINT32_MAX;
    return (int32_t)(hash >> 1);
}

/* `given` is the bounds of a uniform draw, or else the mean and the standard deviation of the value itself.
 */
static double draw_value(int distribution, vec2 given, random_place place) {
    double random[4];
    if (distribution == UNIFORMLY) {
        random_uniforms(place, random);
        return given.x + random[0] * (given.y - given.x);
    }
    random_normals(place, random);
    if (distribution == NORMALLY)
        return given.x + random[0] * given.y;
    double variance = log1p(pow(given.y / given.x, 2));
    return given.x * exp(random[0] * sqrt(variance) - variance / 2);
}

/* Returns the distribution, or -1 with a fault. */
static int read_distribution(json_t *rule, const char *at, vec2 *given, faults *errors) {
    void *only = json_object_size(rule) == 1 ? json_object_iter(rule) : NULL;
    int distribution = only ? word_index(json_object_iter_key(only), DISTRIBUTIONS) : -1;
    const json_t *numbers = json_object_iter_value(only);
    *given = pair_of(numbers);
    if (distribution < 0 || json_array_size(numbers) != 2 || !json_is_number(json_array_get(numbers, 0)) ||
        !json_is_number(json_array_get(numbers, 1)) || !(norm(*given) < 1e9))
        fault_at(
            errors, at,
            "must be {\"uniform\": [FROM, TO]}, {\"normal\": [MEAN, SD]} or {\"lognormal\": [MEAN, SD]}");
    else if (distribution == UNIFORMLY && given->x >= given->y)
        fault_at(errors, at, "is uniform from %g to %g; the first must be the lower", given->x, given->y);
    else if (distribution != UNIFORMLY && given->y <= 0)
        fault_at(errors, at, "has a standard deviation of %g; it must be above 0", given->y);
    else if (distribution == LOGNORMALLY && given->x < 1e-9)
        fault_at(errors, at, "has a mean of %g; give that of the value itself, and not of its logarithm",
                 given->x);
    return is_sound(errors, at) ? distribution : -1;
}

static json_t *draw_field(const json_t *plan, const char *path, json_t *rule, faults *errors) {
    g_autoptr(GString) at = g_string_new("/draw");
    pointer_append(at, path);
    vec2 given;
    int distribution = read_distribution(rule, at->str, &given, errors);
    json_t *values = json_array();
    for (int k = 0; distribution >= 0 && k < plan_replicate_count(plan); k++) {
        random_place place = {(uint32_t)number_at(plan, "seed"), FOR_DRAWS, {k, number_of_path(path)}};
        json_array_append_new(values, json_rounded(draw_value(distribution, given, place), DRAWN_DIGITS));
    }
    return values;
}

void plan_replicates(json_t *plan, const json_t *request, json_t *draw, int usual_seed, faults *errors) {
    if (!json_object_get(request, "replicates")) {
        if (json_object_size(draw) > 0 || json_object_get(request, "seed"))
            fault_at(errors, json_object_size(draw) > 0 ? "/draw" : "/seed",
                     "needs replicates, as in \"replicates\": 30");
        return;
    }
    if (json_object_size(draw) > MOST_FIELDS) {
        fault_at(errors, "/draw", "has %zu fields; it may have %d", json_object_size(draw), MOST_FIELDS);
        return;
    }
    json_t *drawn = json_object(), *rule = NULL;
    json_object_update_new(plan,
                           json_pack("{si si so so}", "replicates", (int)number_at(request, "replicates"),
                                     "seed", (int)number_or(request, "seed", usual_seed), "draw",
                                     draw ? json_incref(draw) : json_object(), "drawn", drawn));
    const char *path = NULL;
    json_object_foreach (draw, path, rule)
        json_object_set_new(drawn, path, draw_field(plan, path, rule, errors));
}

int replicate_seed(const json_t *plan, int run) {
    double random[4];
    random_uniforms((random_place){(uint32_t)number_at(plan, "seed"), FOR_SEEDS, {plan_replicate(plan, run)}},
                    random);
    return (int)(random[0] * SEEDS);
}
