#include "core/base/options.h"

const char *const FLAG_WORDS[] = {"false", "true", NULL};

const option_row *find_option(const option_row *table, unsigned uses, const char *name) {
    for (const option_row *row = table; row->name; row++)
        if (row->uses & uses && g_str_equal(row->name, name))
            return row;
    return NULL;
}

static bool read_whole_number(const option_row *row, const char *text, int *field, kerato_error *error) {
    double number = 0;
    if (parse_number(text, &number) && number >= row->low && number <= row->high && number == (int)number) {
        *field = (int)number;
        return true;
    }
    if (row->high >= G_MAXINT)
        return fail(error, KERATO_INVALID, "%s is \"%.60s\"; it must be a whole number from %g", row->name,
                    text, row->low);
    return fail(error, KERATO_INVALID, "%s is \"%.60s\"; it must be a whole number from %g to %g", row->name,
                text, row->low, row->high);
}

bool read_option(void *target, const option_row *row, const char *text, kerato_error *error) {
    if (row->read)
        return row->read(target, row, text, error);
    if (row->type == A_NUMBER)
        return read_number(row->name, text, row->low, row->high, option_field(target, row), error);
    if (row->type == A_WHOLE_NUMBER)
        return read_whole_number(row, text, option_field(target, row), error);
    g_assert(row->words);
    g_autofree char *what = g_strconcat("value of ", row->name, NULL);
    return choose_word(what, text, row->words, option_field(target, row), error);
}

void set_initial_options(void *target, const option_row *table) {
    for (const option_row *row = table; row->name; row++)
        if (row->initial && !read_option(target, row, row->initial, NULL))
            g_error("the option %s refuses its own initial value", row->name);
}

void add_option_names(GPtrArray *names, const option_row *table, unsigned uses) {
    for (const option_row *row = table; row->name; row++)
        if (row->uses & uses && !g_ptr_array_find_with_equal_func(names, row->name, g_str_equal, NULL))
            g_ptr_array_add(names, (void *)row->name);
}

bool fail_unknown_option(const char *name, unsigned uses, const option_row *const *tables,
                         const char *const *others, kerato_error *error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (; *tables; tables++)
        add_option_names(names, *tables, uses);
    for (; others && *others; others++)
        g_ptr_array_add(names, (void *)*others);
    g_ptr_array_add(names, NULL);
    return fail_unknown_word("option", name, (const char *const *)names->pdata, error);
}
