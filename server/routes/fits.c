/* The routes that only fits have. Those of jobs read, change, cancel, retry and delete them. */
#include "routes/folders.h"
#include "routes/handlers.h"

void get_fitted_cell(request *r) {
    long row = 0;
    if (!parse_integer(r->captures[1], 1, G_MAXINT, &row)) {
        reply_problem(r, MHD_HTTP_NOT_FOUND,
                      "there is no cell \"%.60s\"; cells go by their row in results.csv, from 1",
                      r->captures[1]);
        return;
    }
    g_autofree char *name = g_strdup_printf("cells/%ld%s", row, strrchr(last_step(r), '.'));
    reply_result_file(r, name);
}
