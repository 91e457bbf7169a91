#include "core/base/formula_words.h"

#include "core/base/spelling.h"
#include "core/base/text.h"

#include <math.h>

static double sign_of(double x) {
    return isnan(x) ? x : (x > 0) - (x < 0);
}

/* Unlike fmin and fmax, these pass on a value that is no number. */
static double least_of(const double *values, int count) {
    double least = INFINITY;
    for (int k = 0; k < count; k++)
        least = values[k] < least || isnan(values[k]) ? values[k] : least;
    return least;
}

static double greatest_of(const double *values, int count) {
    double most = -INFINITY;
    for (int k = 0; k < count; k++)
        most = values[k] > most || isnan(values[k]) ? values[k] : most;
    return most;
}

const formula_function FORMULA_FUNCTIONS[] = {{"abs", .of_one = fabs},
                                              {"sqrt", .of_one = sqrt},
                                              {"exp", .of_one = exp},
                                              {"log", .of_one = log},
                                              {"log10", .of_one = log10},
                                              {"sin", .of_one = sin},
                                              {"cos", .of_one = cos},
                                              {"tan", .of_one = tan},
                                              {"asin", .of_one = asin},
                                              {"acos", .of_one = acos},
                                              {"atan", .of_one = atan},
                                              {"sinh", .of_one = sinh},
                                              {"cosh", .of_one = cosh},
                                              {"tanh", .of_one = tanh},
                                              {"erf", .of_one = erf},
                                              {"hypot", .of_two = hypot},
                                              {"pow", .of_two = pow},
                                              {"min", .of_many = least_of},
                                              {"max", .of_many = greatest_of},
                                              {"atan2", .of_two = atan2, .jumps = true},
                                              {"sign", .of_one = sign_of, .jumps = true},
                                              {"floor", .of_one = floor, .jumps = true},
                                              {0}};

const formula_function *function_named(const char *name) {
    for (const formula_function *function = FORMULA_FUNCTIONS; function->name; function++)
        if (g_str_equal(function->name, name))
            return function;
    return NULL;
}

enum { DEEPEST = 60 };

typedef struct {
    const char *text, *at;
    const char *const *variables;
    formula_survey *found;
    int depth;
    const char *opened[DEEPEST];
    bool is_call[DEEPEST]; /* of each open bracket */
    bool after_function;
    kerato_error *error;
} reader;

static int column_of(const reader *r) {
    return (int)g_utf8_pointer_to_offset(r->text, r->at) + 1;
}

static bool refuse(const reader *r, int length, const char *reason) {
    return fail(r->error, KERATO_INVALID, "has \"%.*s\" at column %d%s", MIN(length, 40), r->at, column_of(r),
                reason);
}

static bool refuse_name(const reader *r, const char *name, bool is_called) {
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    for (const formula_function *function = FORMULA_FUNCTIONS; is_called && function->name; function++)
        g_ptr_array_add(known, (void *)function->name);
    for (const char *const *variable = r->variables; !is_called && *variable; variable++)
        g_ptr_array_add(known, (void *)*variable);
    g_ptr_array_add(known, NULL);
    const char *const *names = (const char *const *)known->pdata;
    g_autofree char *guess = did_you_mean(name, names), *all = list_words(names);
    g_autofree char *reason =
        is_called ? g_strdup_printf(", which is no function%s It may call %s", guess, all)
                  : g_strdup_printf(", which it cannot use%s Name your own under parameters. It may use %s",
                                    guess, all);
    return refuse(r, (int)strlen(name), reason);
}

static bool is_assigned(const char *after_name) {
    const char *next = after_name + strspn(after_name, " \t\r\n");
    return next[0] == '=' && next[1] != '=';
}

static bool read_name(reader *r) {
    int length = 0;
    while (g_ascii_isalnum(r->at[length]) || r->at[length] == '_')
        length++;
    g_autofree char *name = g_strndup(r->at, (size_t)length);
    bool is_called = r->at[(size_t)length + strspn(r->at + length, " \t\r\n")] == '(';
    const formula_function *function = function_named(name);
    int variable = word_index(name, r->variables);
    if (function && !is_called)
        return refuse(r, length, ", which is a function; put its argument in brackets");
    if (is_called && variable >= 0)
        return refuse(r, length, ", and then a bracket; put * between them to multiply");
    if (is_assigned(r->at + length))
        return refuse(
            r, length,
            " before =, but a formula cannot assign. Give only its right side, and compare with ==");
    if (!function && (is_called || (variable < 0 && !g_str_equal(name, FORMULA_PI))))
        return refuse_name(r, name, is_called);
    r->found->can_jump |= function && function->jumps;
    r->found->used |= variable >= 0 ? UINT64_C(1) << variable : 0;
    r->after_function = function;
    r->at += length;
    return true;
}

static bool read_number_word(reader *r) {
    char *end = NULL;
    double value = g_ascii_strtod(r->at, &end);
    int length = MAX((int)(end - r->at), 1);
    if (end == r->at || !isfinite(value) || strspn(r->at, "0123456789.eE+-") < (size_t)length)
        return refuse(r, length, ", which is no number");
    if (g_ascii_isalpha(*end) || *end == '(')
        return refuse(r, length + 1, "; put * after the number to multiply");
    r->at = end;
    return true;
}

static bool read_bracket(reader *r) {
    if (*r->at == ')' && r->depth == 0)
        return refuse(r, 1, ", which closes no bracket");
    if (*r->at == '(' && r->depth == DEEPEST)
        return refuse(r, 1, ", within too many other brackets");
    if (*r->at == '(') {
        r->opened[r->depth] = r->at;
        r->is_call[r->depth] = r->after_function;
    }
    r->depth += *r->at == '(' ? 1 : -1;
    r->after_function = false;
    r->at++;
    return true;
}

static bool read_operator(reader *r) {
    static const char *const COMPARISONS[] = {"<=", ">=", "==", "!=", "&&", "||", "<", ">", "?", ":"};
    for (size_t k = 0; k < G_N_ELEMENTS(COMPARISONS); k++)
        if (g_str_has_prefix(r->at, COMPARISONS[k])) {
            r->found->can_jump = true;
            r->at += strlen(COMPARISONS[k]);
            return true;
        }
    if (g_str_has_prefix(r->at, "**"))
        return refuse(r, 2, "; write a power with ^");
    if (*r->at == '=')
        return refuse(r, 1, ", but a formula cannot assign. Give only its right side, and compare with ==");
    if (*r->at == '|')
        return refuse(r, 1, "; write a magnitude as abs(z)");
    if (*r->at == ',' && !(r->depth > 0 && r->is_call[r->depth - 1]))
        return refuse(r, 1, "; write decimals with a point");
    if (!strchr("+-*/^, \t\r\n", *r->at))
        return refuse(
            r, (int)(g_utf8_next_char(r->at) - r->at),
            ", which a formula cannot hold. Write names in plain letters, as beta, and operators as + - * / ^");
    r->at++;
    return true;
}

static bool read_word(reader *r) {
    if (g_ascii_isalpha(*r->at) || *r->at == '_')
        return read_name(r);
    if (g_ascii_isdigit(*r->at) || *r->at == '.')
        return read_number_word(r);
    return *r->at == '(' || *r->at == ')' ? read_bracket(r) : read_operator(r);
}

bool survey_formula(const char *text, const char *const *variables, formula_survey *found, int *column,
                    kerato_error *error) {
    *found = (formula_survey){0};
    reader r = {.text = text, .at = text, .variables = variables, .found = found, .error = error};
    bool sound = true;
    while (sound && *r.at)
        sound = read_word(&r);
    if (sound && r.depth > 0) {
        r.at = r.opened[r.depth - 1];
        sound = refuse(&r, 1, ", which is never closed");
    }
    *column = column_of(&r);
    return sound;
}
