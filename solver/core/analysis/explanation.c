#include "core/analysis/explanation.h"

#include "core/spec/coefficients.h"
#include "core/spec/presets.h"

static const double CRAWLING_SPEED = 0.1;    /* about a seventh of the standard cell's */
static const double CRAWLED_PATH = 2;        /* more than a cell covers while it only reshapes itself */
static const double BAR_RATIO = 1.8;         /* of a stalled cell's long extent to its short one */
static const double ALTERNATING_HORNS = 120; /* degrees */
static const double STRONG_TRACTION = 4;     /* K over σ0, above which the crescent is lost before e = 1.5 */
static const double FEWEST_PERIODS = 4;      /* in the window, to be sure that a swing does not repeat */
static const double USUAL_RUN = 30, LONGEST_RUN = 10000; /* the default and the maximum of time.end */

typedef struct {
    const kerato_sim *sim;
    const problem_spec *problem;
    int cell;
    const motion *motion;
    const track_record *record;
    const model_spec *model; /* at the end */
    char subject[32];
    GString *text;
    json_t *advice;
} explanation;

static void say(explanation *e, const char *sentence) {
    g_string_append_printf(e->text, "%s%s", e->text->len > 0 ? " " : "", sentence);
}

static void say_of_cell(explanation *e, const char *predicate) {
    say(e, e->subject);
    g_string_append_printf(e->text, " %s", predicate);
}

/* Takes over `set`, which is NULL for words alone. */
static void advise(explanation *e, const char *text, json_t *set) {
    json_array_append_new(e->advice, json_pack("{ss so}", "text", text, "set", set ? set : json_object()));
}

static void set_coefficient(const explanation *e, json_t *set, const char *name, double value) {
    g_autofree char *path = e->problem->group ? g_strdup_printf("cells.%d.model.%s", e->cell, name)
                                              : g_strdup_printf("model.%s", name);
    json_object_set_new(set, path, json_rounded(value, 6));
}

static bool touched_since(const explanation *e, double t) {
    for (guint k = 0; k < e->sim->contacts->len; k++) {
        const contact *c = &g_array_index(e->sim->contacts, contact, k);
        if ((c->cell == e->cell || c->body == e->cell) && c->last >= t)
            return true;
    }
    return false;
}

static bool was_touching(const explanation *e) {
    return touched_since(e, window_start(e->problem, e->sim->t));
}

static bool needle_acted(const explanation *e) {
    for (int k = 0; k < e->problem->needle_count; k++)
        if (e->problem->needles[k].start < e->sim->t &&
            e->problem->needles[k].end > window_start(e->problem, e->sim->t))
            return true;
    return false;
}

/* What acts on the cell besides its own traction, as the subject of a sentence; or NULL. */
static const char *outside_influence(const explanation *e) {
    const substrate_spec *substrate = &e->problem->substrate;
    if (was_touching(e))
        return "Contact with an obstacle or another cell";
    if (needle_acted(e))
        return "A needle";
    if (e->problem->change_count > 0)
        return "The protocol";
    if (has_formulas(e->problem))
        return "Its law";
    if (e->problem->noise.amplitude > 0)
        return "The noise";
    if (substrate->stiffness.pattern != UNIFORM && substrate->stiffness.ratio != 1)
        return "The sheet's varying stiffness";
    if (substrate->prestress.xx != 0 || substrate->prestress.xy != 0 || substrate->prestress.yy != 0)
        return "The sheet's prestress";
    if (e->problem->cell_count > 1)
        return "The stress of the other cells";
    return substrate->boxed ? "A wall" : NULL;
}

static void mention_influence(explanation *e) {
    if (!outside_influence(e))
        return;
    say(e, outside_influence(e));
    g_string_append(e->text, " may be the cause.");
}

static void advise_longer_run(explanation *e) {
    double end = fmax(2 * e->sim->t - e->problem->since, e->problem->begin + USUAL_RUN);
    if (e->sim->ending == ENDING_END_TIME && end <= LONGEST_RUN)
        advise(e, "Run it for longer.", json_pack("{so}", "time.end", json_rounded(end, 10)));
}

static void advise_finer_spacing(explanation *e) {
    if (e->problem->spacing >= 0.04)
        advise(e, "Halve numerics.spacing, to see whether this is the model's own doing.",
               json_pack("{sf}", "numerics.spacing", e->problem->spacing / 2));
}

static void advise_lower_e(explanation *e) {
    if (e->model->e == 0)
        return;
    double sturdy = e->model->K > STRONG_TRACTION * e->model->sigma0 ? 0.5 : 1;
    double lower = e->model->e > 1.25 * sturdy ? sturdy : 0;
    json_t *set = json_object();
    set_coefficient(e, set, "e", lower);
    g_autofree char *text = g_strdup_printf("Lower model.e to %g.", lower);
    advise(e, text, set);
}

static void advise_standard(explanation *e) {
    g_autoptr(json_t) standard = preset_spec("standard"), set = json_object();
    const json_t *wanted = json_object_get(standard, "model");
    model_spec own = *e->model;
    for (const model_field *field = MODEL_FIELDS; field->name; field++) {
        double value = number_or(wanted, field->name, *model_value(&own, field));
        if (value != *model_value(&own, field))
            set_coefficient(e, set, field->name, value);
    }
    if (json_object_size(set) > 0)
        advise(e,
               "Use the coefficients of the preset standard, with which a cell of the default size crawls.",
               json_incref(set));
}

/* For a cell that has come to rest. No other coefficients will free one that something holds. */
static void explain_halt(explanation *e) {
    if (touched_since(e, e->sim->t - 2.0 / ROWS_PER_TIME)) {
        say(e, "It lies against an obstacle or another cell.");
        return;
    }
    mention_influence(e);
    if (needle_acted(e))
        advise(e, "Weaken the needle, or let it end sooner.", NULL);
    if (needle_acted(e) || was_touching(e) || e->problem->change_count > 0 || has_formulas(e->problem))
        return;
    if (e->problem->branched) { /* other coefficients would act on a cell that has stalled, or is about to */
        advise(
            e,
            "Change the coefficients in the run that this one was branched from, and run that from its start.",
            NULL);
        return;
    }
    advise_lower_e(e);
    advise_standard(e);
    if (e->model->e == 0)
        advise(e, "Make the cell larger, or raise model.K.", NULL);
}

static void explain_stall(explanation *e) {
    double ratio = e->record->last.values[TRACK_ASPECT_RATIO];
    bool is_bar = fmax(ratio, 1 / ratio) >= BAR_RATIO && !was_touching(e);
    bool began_so = e->problem->branched && e->record->past.path_length < CRAWLED_PATH;
    if (began_so)
        say_of_cell(e, "had stalled before this run began, or all but, and has not set off again.");
    else if (is_bar)
        say_of_cell(e, "crawled, then flattened into a bar with no front or rear, and stalled.");
    else
        say_of_cell(e, "crawled, and then stalled.");
    if (is_bar && began_so)
        say(e, "A stalled bar has no front or rear, and stays stalled at any e.");
    else if (e->model->e > 0 && !began_so && !outside_influence(e))
        say(e, "Polarization flattens a moving cell, and past a certain e the crescent cannot last.");
    explain_halt(e);
}

static void explain_rest(explanation *e) {
    if (was_touching(e) || !isnan(e->record->past.pinch_off)) {
        say_of_cell(e, "never got under way.");
        explain_halt(e);
    } else if (e->record->last.values[TRACK_HOLES] > 0) {
        say_of_cell(e, "stays where it is: its ring never broke open, so it has no front or rear.");
        advise(e, "Thin the ring at one place, with a deeper cell.notch.", NULL);
    } else {
        say_of_cell(e, "stays where it is: it has settled into a shape with no front or rear.");
        advise(e, "Push it briefly with a needle, as the preset push does, or start from a dented shape.",
               NULL);
    }
}

static void explain_short_run(explanation *e) {
    bool broke = e->record->past.pinch_off > e->problem->begin, moving = e->motion->speed >= CRAWLING_SPEED;
    if (broke)
        say_of_cell(e, moving ? "broke its ring open and set off." : "broke its ring open.");
    else
        say_of_cell(e, moving ? "is on the move." : "is nearly at rest.");
    say(e, "Only a longer run shows how it moves in the end.");
}

static void explain_undetermined(explanation *e) {
    switch (e->motion->detail) {
    case SWING_GROWS:
        say_of_cell(e, "swings from side to side as it crawls, and the swing is still growing.");
        break;
    case SWING_FADES:
        say_of_cell(e, "swings from side to side as it crawls, but the swing is dying away.");
        break;
    case SWING_TOO_SMALL:
        say_of_cell(e, "crawls with a quick, uneven swing, which is too small to judge at this spacing.");
        advise_finer_spacing(e);
        break;
    case SPEED_CHANGES:
        say_of_cell(e, "crawls, at a speed that changes along the way.");
        mention_influence(e);
        break;
    case TOO_FEW_CYCLES:
        say_of_cell(
            e,
            "crawls unevenly. The run holds too few cycles of the stretch to tell their doing from a gait.");
        break;
    default:
        explain_short_run(e);
    }
    advise_longer_run(e);
}

static void explain_steady(explanation *e) {
    say_of_cell(e, e->problem->noise.amplitude > 0
                       ? "crawls on, and the noise makes it wander. No gait stands out from the noise."
                       : "crawls steadily.");
}

static void explain_turning(explanation *e) {
    say_of_cell(e, e->motion->turning_rate > 0 ? "crawls along a curve, to its left."
                                               : "crawls along a curve, to its right.");
    mention_influence(e);
    if (!outside_influence(e) && scheme_of(e->problem)->has_grid)
        say(e, "A level set's grid can turn a cell.");
}

static void explain_oscillating(explanation *e) {
    say_of_cell(e, "swings regularly from side to side as it crawls.");
    if (e->motion->horn_phase >= ALTERNATING_HORNS)
        say(e, "Its two horns retract in turn.");
}

static void explain_irregular(explanation *e) {
    if (e->motion->detail == SWING_UNEVEN)
        say_of_cell(e, "swings from side to side as it crawls, and the swings differ from one to the next.");
    else
        say_of_cell(e, "crawls at a speed that keeps rising and falling.");
    mention_influence(e);
    double window = e->sim->t - window_start(e->problem, e->sim->t);
    bool many_periods = window >= USUAL_RUN || window >= FEWEST_PERIODS * e->motion->period;
    if (many_periods || outside_influence(e))
        return;
    say(e, "A longer run may show that the motion repeats.");
    advise_longer_run(e);
}

static void explain_stop_and_go(explanation *e) {
    say_of_cell(e, "stops and goes: it slows to a fraction of its speed, sets off again, and repeats this.");
    mention_influence(e);
    if (!outside_influence(e))
        advise_lower_e(e);
}

static void explain_fragmented(explanation *e) {
    say_of_cell(e, "has broken into pieces, which the model goes on treating as one cell.");
    mention_influence(e);
    if (!outside_influence(e))
        advise_standard(e);
}

/* A level set's summary keeps the bytes that it was released with. */
static void mention_gradient(explanation *e) {
    const stiffness_spec *s = &e->problem->substrate.stiffness;
    const double *last = e->record->last.values;
    if (!scheme_of(e->problem)->has_grid && is_beside_gradient(s, (vec2){last[TRACK_X], last[TRACK_Y]}))
        say(e,
            "It ends outside the gradient, where the sheet is uniform. Raise substrate.stiffness.length, or move its position, to keep the cell on it.");
}

static void (*const EXPLAINERS[REGIMES])(explanation *e) = {[REGIME_STEADY] = explain_steady,
                                                            [REGIME_TURNING] = explain_turning,
                                                            [REGIME_OSCILLATING] = explain_oscillating,
                                                            [REGIME_IRREGULAR] = explain_irregular,
                                                            [REGIME_STOP_AND_GO] = explain_stop_and_go,
                                                            [REGIME_STALLED] = explain_stall,
                                                            [REGIME_STATIONARY] = explain_rest,
                                                            [REGIME_FRAGMENTED] = explain_fragmented,
                                                            [REGIME_UNDETERMINED] = explain_undetermined};

void explain_cell(const kerato_sim *sim, int cell, const motion *m, json_t *summary) {
    explanation e = {sim,        &sim->problem,       cell,
                     m,          &sim->records[cell], &sim->mover->now.cells[cell].model,
                     "The cell", g_string_new(NULL),  json_array()};
    if (sim->problem.cell_count > 1)
        g_snprintf(e.subject, sizeof e.subject, "Cell %d", cell);
    if (e.record->last.values[TRACK_AREA] > 0) {
        EXPLAINERS[m->regime](&e);
        if (m->is_forced)
            say(&e,
                "It also sways in time with the stretch. That is no gait of its own, and the measures leave it out.");
        mention_gradient(&e);
    } else {
        say_of_cell(&e, "shrank to nothing.");
        advise(&e, "Start from a larger cell, or raise model.Lambda, which holds the area.", NULL);
    }
    if (sim->ending == ENDING_WALL_CONTACT)
        say(&e, sim->problem.cell_count > 1 ? "The run ended when a cell touched a wall."
                                            : "The run ended when it touched a wall.");
    json_object_update_new(summary, json_pack("{ss so}", "explanation", e.text->str, "advice", e.advice));
    g_string_free(e.text, TRUE);
}

void explain_group(const problem_spec *problem, json_t *summary) {
    size_t cells = json_array_size(json_object_get(summary, "cells"));
    if (cells < 2)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    const char *separator = "";
    for (int k = 0; k < REGIMES; k++) {
        double count = number_at(json_object_get(summary, "regimes"), REGIME_NAMES[k]);
        if (count == 0)
            continue;
        g_autofree char *words = g_strdelimit(g_strdup(REGIME_NAMES[k]), "_", '-');
        if (count == (double)cells)
            g_string_printf(text, "all are %s", words);
        else
            g_string_append_printf(text, "%s%g %s %s", separator, count, count == 1 ? "is" : "are", words);
        separator = ", ";
    }
    double vanished = number_at(json_object_get(summary, "regimes"), "vanished");
    if (vanished > 0)
        g_string_append_printf(text, "%s%g %s vanished", separator, vanished, vanished == 1 ? "has" : "have");
    size_t beside = 0;
    for (size_t k = 0; k < cells; k++) {
        const json_t *cell = json_array_get(json_object_get(summary, "cells"), k);
        beside += is_beside_gradient(&problem->substrate.stiffness,
                                     (vec2){number_at(cell, "x"), number_at(cell, "y")});
    }
    if (beside > 0)
        g_string_append_printf(text, ". %zu of them %s outside the gradient", beside,
                               beside == 1 ? "ends" : "end");
    json_object_set_new(
        summary, "explanation",
        json_sprintf("Of the %zu cells, %s. %s", cells, text->str, string_at(summary, "explanation")));
}
