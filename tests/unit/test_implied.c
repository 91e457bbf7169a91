/* An x-implied holds wherever it stands in the schema, and never shows in a filled-in spec. */
#include "check.h"
#include "core/spec/coefficients.h"
#include "core/spec/initial.h"
#include "core/spec/schema.h"
#include "core/spec/spec.h"

static json_t *parsed(const char *text) {
    g_autofree char *json = g_strdelimit(g_strdup(text), "'", '"');
    return json_parse(json);
}

/* Makes the field's default an implied value, in this process's schema. */
static void imply(const json_t *field, const char *value) {
    json_object_del((json_t *)field, "default");
    json_object_set_new((json_t *)field, "x-implied", parsed(value));
}

/* The schema of a field of a list's items, such as "model.K" of "cells". */
static const json_t *item_field(const char *list, const char *path) {
    const json_t *schema = json_object_get(job_field(list), "items");
    g_auto(GStrv) steps = g_strsplit(path, ".", -1);
    for (char **step = steps; *step; step++)
        schema = json_object_get(json_object_get(schema, "properties"), *step);
    return schema;
}

static kerato_spec *spec_from(const char *text) {
    g_autoptr(json_t) given = parsed(text);
    kerato_spec *spec = spec_of(given, NULL);
    assert_non_null(spec->text);
    return spec;
}

TEST(a_coefficient_is_implied_but_not_over_one_that_is_given) {
    imply(job_field("model.gamma"), "0.61");
    imply(item_field("cells", "model.gamma"), "0.61");
    g_autoptr(kerato_spec) plain = spec_from("{}");
    g_autoptr(kerato_spec) group = spec_from("{'model': {'gamma': 0.9}, 'cells': [{'model': {'K': 2}}]}");
    assert_near(plain->problem.cells[0].model.gamma, 0.61, 0);
    assert_null(strstr(plain->text, "gamma"));
    assert_near(group->problem.cells[0].model.gamma, 0.9, 0);
}

TEST(so_are_values_in_lists_in_kinds_and_in_shapes) {
    imply(job_field("substrate.prestress"), "[1, 2, 3]");
    imply(job_field("substrate.stiffness.angle"), "90");
    imply(job_field("cell.radius"), "2");
    imply(item_field("needles", "ramp"), "0.7");
    g_autoptr(kerato_spec) spec =
        spec_from("{'cell': {'shape': 'disc'}, 'needles': [{}], 'substrate': {'stiffness': {}}}");
    g_autoptr(kerato_spec) round = spec_from("{'substrate': {'stiffness': {'pattern': 'inclusion'}}}");
    g_auto(outline) shape = {0};
    spec_cell_outline(spec->filled, 0, &shape);
    assert_near(outline_measure(&shape).area, 4 * M_PI, 0.01);
    assert_near(spec->problem.substrate.prestress.yy, 3, 0);
    assert_near(spec->problem.substrate.stiffness.normal.y, 1, 1e-12);
    assert_near(spec->problem.needles[0].ramp, 0.7, 0);
    assert_false(round->problem.substrate.stiffness.oblique);
}

TEST(the_schema_and_the_model_have_the_same_coefficients) {
    const json_t *of_model = json_object_get(job_field("model"), "properties");
    const json_t *of_cell = json_object_get(item_field("cells", "model"), "properties");
    size_t count = 0;
    for (; MODEL_FIELDS[count].name; count++)
        assert_true(json_object_get(of_model, MODEL_FIELDS[count].name) &&
                    json_object_get(of_cell, MODEL_FIELDS[count].name));
    assert_int_equal(json_object_size(of_model), count);
    assert_int_equal(json_object_size(of_cell), count);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_coefficient_is_implied_but_not_over_one_that_is_given),
        cmocka_unit_test(so_are_values_in_lists_in_kinds_and_in_shapes),
        cmocka_unit_test(the_schema_and_the_model_have_the_same_coefficients),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
