#include "study/fit/verdict.h"

#include "core/base/text.h"
#include "study/charts/titles.h"

const char *const VERDICT_NAMES[VERDICTS + 1] = {"good", "no_better_than_ellipse", "poor", NULL};
const char *const VERDICT_TITLES[VERDICTS] = {"good fit", "no better than an ellipse", "poor fit"};

const char *const CAVEAT_NAMES[CAVEATS + 1] = {"at_bound", "nothing_fixed", "undecided_front", "loose_match",
                                               NULL};
const char *const CAVEAT_TITLES[CAVEATS] = {"at a bound", "no parameter fixed", "front undecided",
                                            "loose match"};

const char SIZE_CAVEAT[] =
    "The fitted size is the model cell's area in model units, and only sets its shape. Each cell gets its own unit of length, so a larger cell may get a smaller size. Compare cells by their measured area.";

/* A hull hides the gaps between a star's arms. The model's lamellipodium must lie mostly on the cell. */
static const double LEAST_COVERAGE = 0.8;

/* With fewer, the steps of the pixels are a tenth of the cell's size. */
static const double LEAST_PIXELS = 100;

/* Even a square reaches LEAST_OVERLAP. */
static const double CLOSE_OVERLAP = 0.9;

/* The model has more parameters than the ellipse, so a tie goes to the ellipse. */
static const double LEAST_LEAD = 0.005;

/* "size, σ0 and e": those whose `flag` is as wanted. Empty if there are none. Free it. */
static char *list_parameters(json_t *parameters, const char *flag, bool wanted, const char *conjunction) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    const char *field = NULL;
    json_t *parameter = NULL;
    json_object_foreach (parameters, field, parameter)
        if (json_is_true(json_object_get(parameter, flag)) == wanted)
            g_ptr_array_add(names, short_field_title(field));
    GString *text = g_string_new(NULL);
    for (guint k = 0; k < names->len; k++) {
        char *name = names->pdata[k];
        if (k > 0)
            g_string_append(text, k + 1 < names->len ? ", " : conjunction);
        if (strlen(name) > 3 && !g_str_has_prefix(name, "Poisson"))
            *name = g_ascii_tolower(*name);
        g_string_append(text, name);
    }
    return g_string_free(text, FALSE);
}

static void explain_parameters(json_t *parameters, GString *text) {
    g_autofree char *fixed = list_parameters(parameters, "fixed", true, " and ");
    g_autofree char *loose = list_parameters(parameters, "fixed", false, " or ");
    g_autofree char *bounded = list_parameters(parameters, "at_bound", true, " and ");
    if (*fixed)
        g_string_append_printf(text, " The shape fixes %s.", fixed);
    if (*loose)
        g_string_append_printf(
            text,
            " The shape does not fix %s: the values that fit nearly as well spread widely, or reach a bound of the search.",
            loose);
    if (*bounded)
        g_string_append_printf(text, " The best fit lies at a bound of %s, so try wider bounds.", bounded);
}

void add_verdict(json_t *result, double pixels) {
    double overlap = number_at(result, "overlap"), ellipse = number_at(result, "ellipse_overlap");
    double coverage = number_at(result, "coverage");
    bool leads = overlap >= ellipse + LEAST_LEAD;
    int verdict = leads ? VERDICT_GOOD : VERDICT_NO_BETTER;
    g_autoptr(GString) text = g_string_new(NULL);
    if (pixels < LEAST_PIXELS) {
        verdict = VERDICT_POOR;
        g_string_printf(text, "The fit is poor: a mask of about %.0f pixels is too small to have a shape.",
                        pixels);
    } else if (overlap < LEAST_OVERLAP) {
        verdict = VERDICT_POOR;
        g_string_printf(text, "The fit is poor: the best model cell overlaps this one by only %.3f", overlap);
        g_string_append_printf(text, ", and the best ellipse by %.3f.", ellipse);
    } else if (coverage < LEAST_COVERAGE) {
        verdict = VERDICT_POOR;
        g_string_printf(
            text,
            "The fit is poor: the overlap is %.3f, but only %.0f%% of the model's lamellipodium lies on the cell.",
            overlap, 100 * coverage);
    } else {
        g_string_printf(
            text,
            "The model fits %s than an ellipse: it overlaps the cell by %.3f, and the best ellipse by %.3f.",
            leads ? "better" : "no better", overlap, ellipse);
        if (overlap < CLOSE_OVERLAP)
            g_string_append(text, " That is a loose match, so look at the overlay before you trust it.");
    }
    if (verdict == VERDICT_POOR)
        g_string_append(text, " Its parameters say nothing about this cell.");
    else
        explain_parameters(json_object_get(result, "parameters"), text);
    json_object_update_new(result,
                           json_pack("{ss ss}", "verdict", VERDICT_NAMES[verdict], "explanation", text->str));
}

void add_caveats(json_t *result, bool front_is_undecided) {
    json_t *parameters = json_object_get(result, "parameters"), *caveats = json_array();
    g_autofree char *bounded = list_parameters(parameters, "at_bound", true, ""),
                    *fixed = list_parameters(parameters, "fixed", true, "");
    const bool holds[CAVEATS] = {*bounded != 0, *fixed == 0, front_is_undecided,
                                 number_at(result, "overlap") < CLOSE_OVERLAP};
    bool is_poor = g_str_equal(string_at(result, "verdict"), VERDICT_NAMES[VERDICT_POOR]);
    for (int caveat = 0; caveat < CAVEATS && !is_poor; caveat++)
        if (holds[caveat])
            json_array_append_new(caveats, json_string(CAVEAT_NAMES[caveat]));
    json_object_set_new(result, "caveats", caveats);
}

bool has_caveat(const json_t *result, int caveat) {
    const json_t *caveats = json_object_get(result, "caveats");
    for (size_t k = 0; k < json_array_size(caveats); k++)
        if (g_strcmp0(json_string_value(json_array_get(caveats, k)), CAVEAT_NAMES[caveat]) == 0)
            return true;
    return false;
}
