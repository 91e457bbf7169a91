/* The table of routes, which alone decides who may do what. */
#include "check.h"
#include "core/base/embedded.h"
#include "http/guard.h"
#include "routes/handlers.h"
#include "routes/routes.h"

extern const embedded_file server_files[];

static const member ADA = {.name = "ada"}, ADMIN = {.name = "root", .admin = true}, ANONYMOUS = {0};

TEST(only_the_owner_and_admins_pass_an_owner_only_route) {
    assert_true(admits(OWNER, &ADA, "Ada"));
    assert_true(admits(OWNER, &ADMIN, "ada"));
    assert_false(admits(OWNER, &ADA, "ben"));
    assert_false(admits(OWNER, &ADA, ""));
    assert_false(admits(OWNER, &ANONYMOUS, ""));
    assert_false(admits(MEMBERS, &ANONYMOUS, ""));
    assert_false(admits(ADMINS, &ADA, "ada"));
}

TEST(a_new_owner_only_route_admits_no_member_until_its_subject_is_known) {
    const route forgetful = {"DELETE", "/api/v1/fits/*", NO_SUBJECT, OWNER, "", .handle = NULL};
    request r = {.route = &forgetful, .who = ADA, .captures = {"1"}};
    assert_false(is_well_formed(&forgetful));
    assert_false(authorize(&r));
    assert_int_equal(r.status, MHD_HTTP_FORBIDDEN);
    MHD_destroy_response(r.response);
}

TEST(ownership_does_not_depend_on_the_path) {
    const route elsewhere = {"PUT", "/api/v2/profiles/*", AN_ACCOUNT, OWNER, "", .handle = NULL};
    request own = {.route = &elsewhere, .who = ADA, .captures = {"ada"}};
    request other = {.route = &elsewhere, .who = ADA, .captures = {"ben"}};
    assert_true(authorize(&own));
    assert_false(authorize(&other));
    assert_int_equal(other.status, MHD_HTTP_FORBIDDEN);
    MHD_destroy_response(other.response);
}

static const json_t *operation_of(json_t *paths, const route *row) {
    g_autoptr(GRegex) placeholder = g_regex_new("\\{\\w+\\}", 0, 0, NULL);
    g_autofree char *method = g_ascii_strdown(row->method, -1);
    const char *template = NULL;
    json_t *item = NULL;
    json_object_foreach (paths, template, item) {
        g_autofree char *pattern = g_regex_replace_literal(placeholder, template, -1, 0, "*", 0, NULL);
        if (g_str_equal(pattern, row->pattern))
            return json_object_get(item, method);
    }
    return NULL;
}

/* The API's tests try every operation of openapi.json in every role, so none may be missing there. */
TEST(every_route_is_described_with_its_audience) {
    static const char *const AUDIENCES[] = {
        [ANYONE] = "anyone", [MEMBERS] = "members", [OWNER] = "owner", [ADMINS] = "admins"};
    g_autoptr(json_t) document = json_parse(embedded_text(server_files, "openapi.json"));
    for (const route *row = ROUTES; row->method; row++) {
        assert_true(is_well_formed(row));
        if (row->handle == get_page || g_str_has_prefix(row->pattern, "/manual"))
            continue;
        const json_t *operation = operation_of(json_object_get(document, "paths"), row);
        if (g_strcmp0(string_at(operation, "x-audience"), AUDIENCES[row->audience]) != 0) {
            print_error("openapi.json does not give %s %s its audience\n", row->method, row->pattern);
            _fail(__FILE__, __LINE__);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_owner_and_admins_pass_an_owner_only_route),
        cmocka_unit_test(a_new_owner_only_route_admits_no_member_until_its_subject_is_known),
        cmocka_unit_test(ownership_does_not_depend_on_the_path),
        cmocka_unit_test(every_route_is_described_with_its_audience),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
