#include "io/draw/protocol.h"

#include "core/base/text.h"
#include "core/spec/coefficients.h"

enum { MOST_LINES = 4 };

/* In points. */
static const double TEXT_SIZE = 11.5, LETTER_WIDTH = 0.6 * 11.5, LINE_HEIGHT = 16, PADDING = 6,
                    ARROW_REACH = 21;

static void append_name(GString *text, const problem_spec *problem, const protocol_change *change) {
    static const struct {
        const char *name, *symbol;
    } SYMBOLS[] = {{"beta", "β"}, {"gamma", "γ"}, {"Lambda", "Λ"}, {"sigma0", "σ0"}};
    const char *name = fields_of(problem)[change->field].name;
    for (size_t k = 0; k < G_N_ELEMENTS(SYMBOLS); k++)
        name = g_str_equal(name, SYMBOLS[k].name) ? SYMBOLS[k].symbol : name;
    g_autofree char *words = g_strdelimit(g_strdup(name), "_", ' ');
    g_string_append(text, words);
    if (change->cell != ALL_CELLS)
        g_string_append_printf(text, " of cell %d", change->cell);
}

/* Appends the principal value of the greatest magnitude, with its unit. */
static void append_stress(GString *text, const problem_spec *problem, sym2 stress) {
    principal2 values = principal(stress);
    quantity q = quantity_of(problem, "", SHEET_STRESS);
    double value = values.major >= -values.minor ? values.major : values.minor;
    g_string_append(text, value < -1e-9 ? "−" : "");
    append_number(text, "%.3g", fabs(value) > 1e-9 ? q.factor * fabs(value) : 0);
    g_string_append_printf(text, "%s%s", *q.symbol ? " " : "", q.symbol);
}

char *describe_change(const problem_spec *problem, const protocol_change *change) {
    GString *text = g_string_new(NULL);
    if (change->kind == SET_COEFFICIENT) {
        append_name(text, problem, change);
        append_number(g_string_append(text, " → "), "%.4g", change->value);
    } else if (change->kind == SET_PRESTRESS) {
        append_stress(g_string_append(text, "prestress → "), problem, change->stress);
    } else if (change->value > 0) {
        quantity time = quantity_of(problem, "", TIME);
        append_number(g_string_append(text, "cycle of period "), "%.4g", time.factor * change->value);
        g_string_append_printf(text, "%s%s", *time.symbol ? " " : "", time.symbol);
    } else {
        g_string_append(text, "no cycle");
    }
    return g_string_free(text, FALSE);
}

/* Free it. Where the cells differ, it gives the range of their values. */
static char *describe_coefficient(const scene *s, const protocol_change *change) {
    double least = INFINITY, most = -INFINITY;
    for (int cell = 0; cell < s->state.cell_count; cell++)
        if (change->cell == ALL_CELLS || change->cell == cell) {
            double value = *model_value(&s->state.cells[cell].model, &fields_of(s->problem)[change->field]);
            least = fmin(least, value);
            most = fmax(most, value);
        }
    GString *text = g_string_new(NULL);
    append_name(text, s->problem, change);
    append_number(g_string_append(text, " = "), "%.3g", least);
    if (most > least)
        append_number(g_string_append(text, " to "), "%.3g", most);
    return g_string_free(text, FALSE);
}

/* A bound on the prestress at any time, as the greatest magnitude of a principal value. */
static double strongest_prestress(const problem_spec *problem) {
    principal2 first = principal(problem->substrate.prestress);
    double steady = fmax(first.major, -first.minor), cycling = 0;
    for (const protocol_change *c = problem->changes; c < problem->changes + problem->change_count; c++) {
        principal2 values = principal(c->stress);
        if (c->kind == SET_PRESTRESS)
            steady = fmax(steady, fmax(values.major, -values.minor));
        if (c->kind == SET_CYCLE && c->value > 0)
            cycling = fmax(cycling, fmax(values.major, -values.minor));
    }
    return steady + cycling;
}

GPtrArray *describe_conditions(const scene *s) {
    const problem_spec *problem = s->problem;
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    for (int k = 0; k < problem->change_count && lines->len < MOST_LINES; k++) {
        if (problem->changes[k].kind != SET_COEFFICIENT)
            continue;
        g_autofree char *line = describe_coefficient(s, &problem->changes[k]);
        if (!g_ptr_array_find_with_equal_func(lines, line, g_str_equal, NULL))
            g_ptr_array_add(lines, g_steal_pointer(&line));
    }
    if (strongest_prestress(problem) > 0) {
        GString *line = g_string_new("prestress ");
        append_stress(line, problem, s->sheet->load.prestress);
        g_ptr_array_add(lines, g_string_free(line, FALSE));
    }
    return lines;
}

/* A pair of arrows along each principal axis: outward for tension, and inward for compression. */
static void draw_prestress(const canvas *c, vec2 middle, const scene *s) {
    principal2 now = principal(sym_scale(1 / strongest_prestress(s->problem), s->sheet->load.prestress));
    vec2 axis = {now.axis.x, -now.axis.y};
    for (int quarter = 0; quarter < 4; quarter++, axis = right_of(axis)) {
        double share = quarter % 2 == 0 ? now.major : now.minor;
        vec2 inner = add(middle, scale(3, axis)),
             outer = add(inner, scale((ARROW_REACH - 3) * fabs(share), axis));
        draw_arrow(c, share > 0 ? inner : outer, share > 0 ? outer : inner,
                   palette_color(DIVERGING, share > 0 ? 0.92 : 0.08), 1.6);
    }
    add_circle(c, middle, 1.3);
    set_color(c, INK, 1);
    cairo_fill(c->cr);
}

void draw_conditions(const plot *p, const scene *s) {
    g_autoptr(GPtrArray) lines = describe_conditions(s);
    bool stretched = sym_norm(s->sheet->load.prestress) > 1e-9;
    vec2 corner = add(p->area.low, (vec2){PADDING, PADDING}), size = {0, LINE_HEIGHT * lines->len};
    for (guint k = 0; k < lines->len; k++)
        size.x = fmax(size.x, LETTER_WIDTH * (double)g_utf8_strlen(lines->pdata[k], -1));
    size.y += stretched ? 2 * ARROW_REACH + 2 : 0;
    if (lines->len == 0 || box_depth(p->area, add(corner, size)) < 0)
        return;
    add_rectangle(p->canvas, box_grown((box2){corner, add(corner, size)}, PADDING / 2));
    set_color(p->canvas, WHITE, 0.85);
    cairo_fill(p->canvas->cr);
    for (guint k = 0; k < lines->len; k++)
        draw_text(p->canvas, add(corner, (vec2){0, LINE_HEIGHT * (k + 0.5)}),
                  (text_style){0, TEXT_SIZE, false}, "%s", (const char *)lines->pdata[k]);
    if (stretched)
        draw_prestress(p->canvas, add(corner, (vec2){2 * ARROW_REACH, size.y - ARROW_REACH}), s);
}
