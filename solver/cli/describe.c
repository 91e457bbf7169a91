/* kerato-tools describe: prints the tables from which `./run docs references` makes its files. */
#include "cli/commands.h"
#include "cli/options.h"
#include "core/analysis/regime.h"
#include "study/fit/parameters.h"
#include "study/results.h"

#include <stdio.h>

static json_t *describe_measures(void) {
    json_t *all = json_array();
    for (const measure *m = MEASURES; m->name; m++)
        json_array_append_new(all, json_pack("{ss ss ss so}", "name", m->name, "title", m->title, "dimension",
                                             DIMENSION_NAMES[m->kind], "least", json_measure(m->least)));
    return all;
}

static json_t *describe_regimes(void) {
    json_t *all = json_array();
    for (int k = 0; k < REGIMES; k++)
        json_array_append_new(all, json_string(REGIME_NAMES[k]));
    return all;
}

static json_t *describe_fit_fields(void) {
    json_t *all = json_array();
    for (int field = 0; field < fit_field_count(); field++)
        json_array_append_new(all, json_pack("{ss sf sf sf}", "name", fit_field_names()[field], "from",
                                             usual_bounds(field).from, "to", usual_bounds(field).to, "usual",
                                             usual_values().of[field]));
    return all;
}

int describe_command(int argc, char **argv) {
    if (!parse_options(&argc, &argv, "", NULL, 0))
        return EXIT_USAGE;
    g_autoptr(json_t) tables =
        json_pack("{so so so so}", "options", describe_options(), "measures", describe_measures(), "regimes",
                  describe_regimes(), "fit_fields", describe_fit_fields());
    g_autofree char *text = json_pretty(tables);
    fputs(text, stdout);
    return EXIT_SUCCESS;
}
