/* Any request gives faults, or a plan whose runs can be made, tabled and drawn. */
#include "core/spec/syntax.h"
#include "study/charts/chart.h"
#include "study/conditions.h"
#include "study/sweep.h"
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autoptr(GArray) errors = faults_new();
    g_autoptr(json_t) request = read_user_json((const char *)data, size, errors);
    g_auto(sweep) s = {0};
    if (!request || !sweep_read(&s, request, errors)) {
        PROPERTY(errors->len > 0);
        return 0;
    }
    int last = (int)plan_runs(s.plan) - 1;
    PROPERTY(last >= 0 && last < MOST_RUNS);
    g_autoptr(kerato_spec) spec = sweep_spec(&s, last);
    sweep_blame(&s, last, spec->errors, errors);
    PROPERTY(!spec->text == (errors->len > 0));
    if (!spec->text)
        return 0;
    json_object_set_new(s.plan, "jobs",
                        json_pack("[{ss si ss s{sf}}]", "id", "1", "run", last, "state", "succeeded",
                                  "summary", "speed", 0.5));
    g_autoptr(GString) csv = results_csv(s.plan);
    PROPERTY(g_utf8_validate(csv->str, -1, NULL) && !strstr(csv->str, "\n="));
    g_autoptr(GString) conditions = conditions_csv(s.plan);
    PROPERTY(g_utf8_validate(conditions->str, -1, NULL));
    g_auto(chart) c = {0};
    chart_init(&c, size % 2 ? CURVES : REGIME_MAP, s.plan);
    PROPERTY(chart_set(&c, "width", "64", NULL));
    g_autoptr(GString) picture = chart_draw(&c, "", KERATO_PPM, NULL);
    PROPERTY(picture || plan_fields(s.plan) == 0);
    return 0;
}
