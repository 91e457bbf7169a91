/* Any text is refused at one of its columns, or is a formula that changes nothing and always gives the same
 * value. */
#include "core/base/formula.h"
#include "target.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const VARIABLES[] = {"z", "beta", "sigma0", "e", "E", "ry", NULL};
    static const double VALUES[] = {-0.7, 2.5, 1, 0, 0.05, 3};
    g_autofree char *text = g_utf8_make_valid((const char *)data, (gssize)MIN(size, LONGEST_FORMULA));
    int column = 0;
    kerato_error error;
    formula *law = formula_new(text, VARIABLES, &column, &error);
    if (!law) {
        PROPERTY(column >= 1 && column <= MAX(g_utf8_strlen(text, -1), 1));
        PROPERTY(g_utf8_validate(error.message, -1, NULL));
        return 0;
    }
    formula_call *first = formula_borrow(law), *second = formula_borrow(law);
    memcpy(first->values, VALUES, sizeof VALUES);
    memcpy(second->values, VALUES, sizeof VALUES);
    double value = formula_value(first);
    PROPERTY(isnan(value) || (value == formula_value(first) && value == formula_value(second)));
    for (size_t k = 0; k < G_N_ELEMENTS(VALUES); k++)
        PROPERTY(first->values[k] == VALUES[k]);
    formula_return(first);
    formula_return(second);
    formula_free(law);
    return 0;
}
