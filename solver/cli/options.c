#include "cli/options.h"

#include "io/export/options.h"
#include "study/charts/chart.h"
#include "study/diagram/options.h"
#include "study/fit/options.h"
#include "study/local/bundle.h"
#include "study/tracks/options.h"

static const option_row *const TABLES[] = {EXPORT_OPTIONS, BUNDLE_OPTIONS, VIEW_OPTIONS,    CHART_OPTIONS,
                                           FIT_OPTIONS,    TRACK_OPTIONS,  DIAGRAM_OPTIONS, IMPORT_OPTIONS};

/* The `options` of a route in schema/api.json is one of these names. */
static const struct {
    option_use use;
    const char *name;
} USES[] = {{FOR_FRAME, "frame"},
            {FOR_STRIP, "strip"},
            {FOR_OVERVIEW, "overview"},
            {FOR_KYMOGRAPH, "kymograph"},
            {FOR_FRAME_DATA, "frame's JSON"},
            {FOR_KYMOGRAPH_DATA, "kymograph's JSON"},
            {FOR_MOVIE, "movies"},
            {FOR_GRID, "fields, ROIs, masks"},
            {FOR_SWEEP_ZIP, "sweep.zip"},
            {FOR_CURVES, "plot"},
            {FOR_REGIME_MAP, "regimes"},
            {FOR_CONTACT_SHEET, "shapes"},
            {FOR_SHAPE, "shape"},
            {FOR_FIT, "fit"},
            {FOR_TRACKS, "tracks"},
            {FOR_SWEEP_TRACKS, "a sweep's tracks"},
            {FOR_STEADY, "steady"},
            {FOR_FIGURE, "figures"}};

enum { LINE = 80, TEXT_COLUMN = 28 };

static json_t *names_of_uses(unsigned uses) {
    json_t *names = json_array();
    for (size_t k = 0; k < G_N_ELEMENTS(USES); k++)
        if (uses & USES[k].use)
            json_array_append_new(names, json_string(USES[k].name));
    return names;
}

/* What follows the name and its =. Free it. */
static char *value_of(const option_row *row) {
    return row->value ? g_strdup(row->value) : g_strjoinv("|", (char **)row->words);
}

/* The help with the range of a number. Free it. */
static char *text_of(const option_row *row) {
    if (row->high >= G_MAXINT && row->type == A_WHOLE_NUMBER)
        return g_strdup_printf("%s It counts from %g.", row->help, row->low);
    if (row->high > row->low && row->high < 1e4) /* a wider range only keeps out nonsense */
        return g_strdup_printf("%s From %g to %g.", row->help, row->low, row->high);
    return g_strdup(row->help);
}

/* Goes on from the end of `out`, and begins each further line at `indent`. */
static void append_wrapped(GString *out, const char *text, int indent) {
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    for (char **word = words; *word; word++) {
        const char *line = strrchr(out->str, '\n');
        int column = (int)g_utf8_strlen(line ? line + 1 : out->str, -1);
        if (column > indent && column + g_utf8_strlen(*word, -1) >= LINE)
            g_string_append_printf(out, "\n%*s", indent, "");
        else
            g_string_append_printf(out, "%*s", column <= indent ? indent - column : 1, "");
        g_string_append(out, *word);
    }
    g_string_append_c(out, '\n');
}

static void append_uses(GString *text, unsigned uses) {
    g_autoptr(json_t) names = names_of_uses(uses);
    for (size_t k = 0; k < json_array_size(names); k++)
        g_string_append_printf(text, "%s%s", k == 0 ? " For: " : ", ",
                               json_string_value(json_array_get(names, k)));
    g_string_append_c(text, '.');
}

static void append_option(GString *out, const option_row *row, unsigned uses) {
    g_autofree char *value = value_of(row), *meaning = text_of(row);
    g_autoptr(GString) text = g_string_new(meaning);
    if (row->initial || row->otherwise)
        g_string_append_printf(text, " Default: %s.", row->initial ? row->initial : row->otherwise);
    if ((row->uses & uses) != uses)
        append_uses(text, row->uses & uses);
    g_string_replace(text, "`", "", 0);
    g_string_append_printf(out, "  %s=%s", row->name, value);
    append_wrapped(out, text->str, TEXT_COLUMN);
}

static void append_list(GString *out, const char *title, const char *const *words) {
    g_autofree char *all = g_strjoinv(" ", (char **)words);
    g_string_append_printf(out, "\n%s:\n", title);
    append_wrapped(out, all, 2);
}

char *help_on_options(unsigned uses, const char *introduction, const char *examples) {
    GString *out = g_string_new(NULL);
    if (introduction) {
        append_wrapped(out, introduction, 0);
        g_string_append_c(out, '\n');
    }
    g_string_append(out, "Options of the form OPTION=VALUE:\n");
    for (size_t k = 0; k < G_N_ELEMENTS(TABLES); k++)
        for (const option_row *row = TABLES[k]; row->name; row++)
            if (row->uses & uses)
                append_option(out, row, uses);
    if (find_option(VIEW_OPTIONS, uses, "layers"))
        append_list(out, "The layers", LAYER_NAMES);
    if (uses & FOR_FIT)
        append_list(out, "The fields", fit_field_names());
    g_string_append_printf(out, "\nFor example:\n%s", examples);
    return g_string_free(out, FALSE);
}

static json_t *describe_option(const option_row *row) {
    static const char *const TYPES[] = {
        [A_NUMBER] = "number", [A_WHOLE_NUMBER] = "integer", [A_WORD] = "word", [A_FLAG] = "boolean",
        [A_SIDE] = "side",     [A_TEXT] = "string"};
    g_autofree char *value = value_of(row), *text = text_of(row);
    json_t *described = json_pack("{ss ss so ss ss ss* ss*}", "name", row->name, "value", value, "uses",
                                  names_of_uses(row->uses), "text", text, "type", TYPES[row->type], "initial",
                                  row->initial, "otherwise", row->otherwise);
    if (row->high > row->low)
        json_object_update_new(described, json_pack("{sf sf}", "low", row->low, "high", row->high));
    if (!row->words)
        return described;
    json_t *words = json_array();
    for (const char *const *word = row->words; *word; word++)
        json_array_append_new(words, json_string(*word));
    json_object_set_new(described, "words", words);
    return described;
}

json_t *describe_options(void) {
    json_t *all = json_array();
    for (size_t k = 0; k < G_N_ELEMENTS(TABLES); k++)
        for (const option_row *row = TABLES[k]; row->name; row++)
            json_array_append_new(all, describe_option(row));
    return all;
}
