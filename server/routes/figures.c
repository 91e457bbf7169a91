/* The figures and tables of work that is no run. */
#include "routes/folders.h"
#include "routes/handlers.h"
#include "routes/pictures.h"

#include <kerato/kerato.h>

void get_result_table(request *r) {
    const char *wanted = r->captures[1];
    g_autofree char *name = g_strconcat(wanted, ".csv", NULL);
    if (*wanted && !wanted[strspn(wanted, G_CSET_a_2_z "_")])
        reply_result_file(r, name);
    else
        reply_problem(r, MHD_HTTP_NOT_FOUND, "there is no table \"%.60s\"", wanted);
}

void get_figure(request *r) {
    if (!require_success(r))
        return;
    const char *step = last_step(r);
    g_autofree char *folder = folder_of(r),
                    *name = *step == '*' ? g_strdup(r->captures[1]) : g_strndup(step, strcspn(step, "."));
    g_autoptr(GString) key = g_string_new(NULL);
    g_string_printf(key, "%s %s %s %s %s", KERATO_VERSION, kerato_commit(), folder, name, step);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "figure", folder, name, NULL);
    reply_drawing(r, words, key, NULL, "Ask for a smaller one.");
    g_autofree char *file = g_strconcat(name, strrchr(step, '.'), NULL);
    name_download(r, file);
}

void get_state_spec(request *r) {
    long row = 0;
    if (!parse_integer(r->captures[1], 0, G_MAXINT, &row)) {
        reply_problem(r, MHD_HTTP_NOT_FOUND,
                      "there is no state \"%.60s\"; states go by their row in states.csv, from 0",
                      r->captures[1]);
        return;
    }
    g_autofree char *name = g_strdup_printf("states/%ld.json", row);
    reply_result_file(r, name);
}
