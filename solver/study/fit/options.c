#include "study/fit/options.h"

#include "core/base/decimal.h"
#include "core/base/text.h"
#include "core/edge/law_probes.h"
#include "core/spec/spec.h"

const char *const COMPARE_NAMES[] = {"hull", "outline", NULL};

enum { VALUE_DIGITS = 4 };

void fit_options_clear(fit_options *options) {
    json_decref(options->given);
}

static bool read_value(int field, const char *text, double *value, kerato_error *error) {
    interval allowed = allowed_values(field);
    return read_number(fit_field_names()[field], text, allowed.from, allowed.to, value, error);
}

static bool add_varied(fit_options *o, const char *text, kerato_error *error) {
    g_auto(GStrv) parts = g_strsplit(text, ":", -1);
    guint count = g_strv_length(parts);
    int field = 0;
    if (count != 1 && count != 3)
        return fail(error, KERATO_INVALID,
                    "vary has \"%.60s\"; each item must be FIELD or FIELD:FROM:TO, as in size,model.e:0:2",
                    text);
    fit_field_named(g_strstrip(parts[0]));
    if (!choose_word("field to vary", parts[0], fit_field_names(), &field, error))
        return false;
    if (is_own_parameter(field) && count == 1)
        return fail(error, KERATO_INVALID, "vary has %.60s without bounds; give them, as in %.60s:0:1",
                    parts[0], parts[0]);
    interval bounds = usual_bounds(field);
    if (count == 3 &&
        !(read_value(field, parts[1], &bounds.from, error) && read_value(field, parts[2], &bounds.to, error)))
        return false;
    if (bounds.from >= bounds.to) {
        fail(error, KERATO_INVALID, "vary has %s from %g to %g; the first bound must be the lower", parts[0],
             bounds.from, bounds.to);
        return suggest(error, "To hold it, give %s=%g.", parts[0], bounds.from);
    }
    for (int axis = 0; axis < o->varied_count; axis++)
        if (o->varied[axis] == field)
            return fail(error, KERATO_INVALID, "vary names %s twice", parts[0]);
    o->varied[o->varied_count] = field;
    o->bounds[o->varied_count++] = bounds;
    return true;
}

static bool read_varied(void *options, G_GNUC_UNUSED const option_row *row, const char *text,
                        kerato_error *error) {
    fit_options *o = options;
    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    if (!*items || g_strv_length(items) > MOST_VARIED)
        return fail(error, KERATO_INVALID, "vary names %u fields; it must name 1 to %d", g_strv_length(items),
                    MOST_VARIED);
    o->varied_count = 0;
    for (char **item = items; *item; item++)
        if (!add_varied(o, *item, error))
            return false;
    return true;
}

static bool read_preset(void *options, G_GNUC_UNUSED const option_row *row, const char *name,
                        kerato_error *error) {
    fit_options *o = options;
    g_autoptr(json_t) given = json_pack("{ss}", "preset", name);
    g_autoptr(kerato_spec) spec = spec_of(given, NULL);
    if (!spec->text)
        return fail(error, KERATO_INVALID, "%s", kerato_spec_error(spec, 0)->detail);
    if (spec->problem.cell_count > 1 || !json_is_object(json_object_get(spec->filled, "cell")))
        return fail(error, KERATO_INVALID,
                    "the preset %s lists its cells; a fit needs a preset with a single cell", name);
    fit_take_laws(spec->filled);
    o->unnamed = values_in_spec(spec->filled);
    return true;
}

static bool read_law(G_GNUC_UNUSED void *options, const option_row *row, const char *text,
                     G_GNUC_UNUSED kerato_error *error) {
    fit_set_law(row->name, text);
    return true;
}

static const char *const STACKS[] = {"auto", "film", "cells", NULL};

const option_row FIT_OPTIONS[] = {
    {"compare", NULL, FOR_FIT, "Compares the convex hulls, or the outlines themselves.",
     WORD_IN(fit_options, compare, COMPARE_NAMES), .initial = "hull"},
    {"heading", "DEGREES", FOR_FIT,
     "The direction in which the cell crawls, counter-clockwise from the right of the image.",
     NUMBER_IN(fit_options, heading, -360, 360), .otherwise = "it is found"},
    {"speed", "SPEED", FOR_FIT, "The measured speed in µm/s. It needs a pixel size.",
     NUMBER_IN(fit_options, speed, 1e-5, 1e3), .otherwise = "that of a film"},
    {"stack", NULL, FOR_FIT,
     "Takes a stack as a film, or as separate cells. With `auto` it is a film if the frame interval is known.",
     WORD_IN(fit_options, stack, STACKS), .initial = "auto"},
    {"vary", "LIST", FOR_FIT,
     "Up to five fields to fit, each as `FIELD` or `FIELD:FROM:TO`, with commas between. Any `FIELD=VALUE`, such as `model.K=5`, holds a field.",
     TEXT_READ_BY(read_varied), .initial = "size,model.sigma0,model.e"},
    {"preset", "NAME", FOR_FIT, "Takes the values of the other fields from this preset.",
     TEXT_READ_BY(read_preset)},
    {"protrusion", "FORMULA", FOR_FIT,
     "A law of your own for the edge. Hold or vary its parameters as `parameters.NAME`.",
     TEXT_READ_BY(read_law), .otherwise = "the paper's"},
    {"traction", "FORMULA", FOR_FIT, "A law for the traction, likewise.", TEXT_READ_BY(read_law),
     .otherwise = "K"},
    {"margin", "OVERLAP", FOR_FIT, "How far below the best overlap a fit is still nearly as good.",
     NUMBER_IN(fit_options, margin, 0.001, 0.2), .initial = "0.01"},
    {0}};

fit_options fit_options_new(void) {
    fit_options options = {.import = import_defaults(),
                           .heading = NAN,
                           .speed = NAN,
                           .unnamed = usual_values(),
                           .given = json_object()};
    for (int field = 0; field < MOST_FIT_FIELDS; field++)
        options.held.of[field] = NAN;
    set_initial_options(&options, FIT_OPTIONS);
    return options;
}

static bool read_named(fit_options *o, const char *name, const char *text, kerato_error *error) {
    const option_row *own = find_option(FIT_OPTIONS, FOR_FIT, name),
                     *of_import = find_option(IMPORT_OPTIONS, FOR_FIT, name);
    int field = fit_field_named(name);
    if (own)
        return read_option(o, own, text, error);
    if (of_import)
        return read_option(&o->import, of_import, text, error);
    if (field >= 0)
        return read_value(field, text, &o->held.of[field], error);
    return fail_unknown_option(name, FOR_FIT, (const option_row *const[]){FIT_OPTIONS, IMPORT_OPTIONS, NULL},
                               fit_field_names(), error);
}

bool fit_option_set(void *options, const char *name, const char *value, kerato_error *error) {
    fit_options *o = options;
    g_autofree char *text = g_utf8_make_valid(value, -1);
    if (!read_named(o, name, text, error))
        return false;
    json_object_set_new(o->given, name, json_string(text));
    return true;
}

/* For the fields that are varied unless the options say otherwise. */
static void leave_held_fields_out(fit_options *o) {
    int count = o->varied_count;
    o->varied_count = 0;
    for (int axis = 0; axis < count; axis++)
        if (isnan(o->held.of[o->varied[axis]])) {
            o->bounds[o->varied_count] = o->bounds[axis];
            o->varied[o->varied_count++] = o->varied[axis];
        }
}

/* A parameter that no preset gives is usually at its held value, or in the middle of its bounds. */
static void settle_parameters(fit_options *o) {
    for (int field = 0; field < fit_field_count(); field++) {
        if (!is_own_parameter(field))
            continue;
        double usual = isnan(o->held.of[field]) ? usual_values().of[field] : o->held.of[field];
        for (int axis = 0; axis < o->varied_count && isnan(usual); axis++)
            usual = o->varied[axis] == field ? value_at(o, axis, 0.5) : usual;
        fit_set_usual(field, usual);
        o->unnamed.of[field] = usual;
    }
}

static bool check_laws(const fit_options *o, kerato_error *error) {
    fit_values middle = values_at(o, (fit_point){{0.4, 0.4, 0.4, 0.4, 0.4}});
    g_autoptr(json_t) given = values_as_spec(&middle);
    g_autoptr(kerato_spec) spec = spec_of(given, NULL);
    if (!check_spec_argument(spec, error))
        return false;
    for (int field = COEFFICIENT_COUNT; fields_of(&spec->problem)[field].name; field++)
        if (!laws_use_field(spec->problem.laws, field))
            return fail(error, KERATO_INVALID, "no law uses parameters.%s",
                        fields_of(&spec->problem)[field].name);
    const char *favoured = favoured_by_laws(&spec->problem);
    return !favoured ||
           fail(error, KERATO_INVALID, "the law favours %s, so it has no steady cell to fit", favoured);
}

bool fit_options_finish(fit_options *o, kerato_error *error) {
    if (!json_object_get(o->given, "vary"))
        leave_held_fields_out(o);
    if (o->varied_count == 0) {
        fail(error, KERATO_INVALID, "size, model.sigma0 and model.e are all held, so nothing is left to fit");
        return suggest(error, "Name a field with vary, as in vary=model.K.");
    }
    for (int axis = 0; axis < o->varied_count; axis++)
        if (!isnan(o->held.of[o->varied[axis]]))
            return fail(error, KERATO_INVALID, "%s is both held at a value and named in vary; keep one",
                        fit_field_names()[o->varied[axis]]);
    if (o->stack == STACK_CELLS && !isnan(o->import.frame_interval))
        return fail(error, KERATO_INVALID, "frame_interval has no effect with stack=cells; keep one");
    settle_parameters(o);
    for (int field = 0; field < fit_field_count(); field++)
        if (isnan(o->held.of[field]))
            o->held.of[field] = round_significant(o->unnamed.of[field], VALUE_DIGITS + 2);
    if (!(values_at(o, (fit_point){{0}}).of[word_index("model.edge_tension", fit_field_names())] > 0))
        return fail(error, KERATO_INVALID,
                    "model.edge_tension must be above 0 in a fit, which moves the edge with markers");
    return check_laws(o, error);
}

/* The scale is that of log(value + offset). The offset lets it begin at or below zero. */
static double offset_for(interval bounds) {
    return fmax((bounds.to - bounds.from) / 9 - bounds.from, 0);
}

double value_at(const fit_options *options, int axis, double share) {
    interval b = options->bounds[axis];
    if (share <= 0 || share >= 1)
        return share <= 0 ? b.from : b.to;
    double offset = offset_for(b),
           value = (b.from + offset) * pow((b.to + offset) / (b.from + offset), share) - offset;
    return CLAMP(round_significant(value, VALUE_DIGITS), b.from, b.to);
}

double share_of(interval b, double value) {
    double offset = offset_for(b), inside = CLAMP(value, b.from, b.to);
    return log((inside + offset) / (b.from + offset)) / log((b.to + offset) / (b.from + offset));
}

fit_values values_at(const fit_options *options, fit_point point) {
    fit_values values = options->held;
    for (int axis = 0; axis < options->varied_count; axis++)
        values.of[options->varied[axis]] = value_at(options, axis, point.share[axis]);
    return values;
}

double points_apart(fit_point a, fit_point b) {
    double sum = 0;
    for (int axis = 0; axis < MOST_VARIED; axis++)
        sum += (a.share[axis] - b.share[axis]) * (a.share[axis] - b.share[axis]);
    return sqrt(sum);
}
