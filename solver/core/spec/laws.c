#include "core/spec/laws.h"

#include "core/base/text.h"
#include "core/spec/resolution.h"

#define FIELD(name) {"model", #name, offsetof(model_spec, name)},
const model_field MODEL_FIELDS[] = {EACH_COEFFICIENT(FIELD){0}};

static const char *const CELL_NAMES[OF_FIELDS + 1] = {"t", "area", "cx", "cy", "px", "py", "mu"};
static const char *const POINT_NAMES[POINT_VARIABLES + 1] = {"z",  "z_along", "strain", "x", "y",
                                                             "rx", "ry",      "nx",     "ny"};

G_STATIC_ASSERT(OF_FIELDS + COEFFICIENT_COUNT + MOST_PARAMETERS + POINT_VARIABLES <= MOST_VARIABLES);

/* Why a parameter cannot have this name, or NULL. */
static const char *flaw_of_name(const char *name) {
    if (!g_regex_match_simple("^[A-Za-z][A-Za-z0-9_]{0,31}$", name, G_REGEX_DOLLAR_ENDONLY, 0))
        return "is no name for a parameter; give a plain letter, and then up to 31 letters, digits or _";
    for (const model_field *field = MODEL_FIELDS; field->name; field++)
        if (g_str_equal(field->name, name))
            return "has the name of a coefficient; set that under model, or choose another name";
    bool is_taken =
        word_index(name, CELL_NAMES) >= 0 || word_index(name, POINT_NAMES) >= 0 || !is_free_name(name);
    return is_taken ? "has a name that means something else in a formula; choose another" : NULL;
}

static void name_parameters(own_laws *laws, json_t *parameters, faults *errors) {
    memcpy(laws->fields, MODEL_FIELDS, COEFFICIENT_COUNT * sizeof *MODEL_FIELDS);
    laws->field_count = COEFFICIENT_COUNT;
    for (void *at = json_object_iter(parameters); at; at = json_object_iter_next(parameters, at)) {
        const char *name = json_object_iter_key(at), *flaw = flaw_of_name(name);
        size_t index = (size_t)(laws->field_count - COEFFICIENT_COUNT);
        g_autoptr(GString) pointer = g_string_new("/parameters");
        pointer_append(pointer, name);
        if (index == MOST_PARAMETERS) {
            fault_at(errors, "/parameters", "are %zu; there may be %d", json_object_size(parameters),
                     MOST_PARAMETERS);
            return;
        }
        if (flaw)
            fault_at(errors, pointer->str, "%s", flaw);
        else
            laws->fields[laws->field_count++] = (model_field){
                "parameters", g_strdup(name), offsetof(model_spec, parameters) + index * sizeof(double)};
    }
}

static formula *read_law(const own_laws *laws, const json_t *texts, const char *name, faults *errors) {
    const char *variables[MOST_VARIABLES + 1] = {0};
    if (!string_at(texts, name))
        return NULL;
    for (int k = 0; k < OF_FIELDS; k++)
        variables[k] = CELL_NAMES[k];
    for (int k = 0; k < laws->field_count; k++)
        variables[OF_FIELDS + k] = laws->fields[k].name;
    for (int k = 0; k < POINT_VARIABLES && g_str_equal(name, "protrusion"); k++)
        variables[point_variable(laws, k)] = POINT_NAMES[k];
    int column = 0;
    kerato_error error;
    formula *law = formula_new(string_at(texts, name), variables, &column, &error);
    if (!law) {
        g_autofree char *pointer = g_strconcat("/laws/", name, NULL),
                        *detail = g_strdup_printf("laws.%s %s", name, error.message);
        fault_in_text(errors, pointer, 0, column, detail);
    }
    return law;
}

own_laws *laws_load(const json_t *filled, const problem_spec *problem, faults *errors) {
    const json_t *texts = json_object_get(filled, "laws");
    json_t *parameters = json_object_get(filled, "parameters");
    if (!string_at(texts, "protrusion") && !string_at(texts, "traction") && json_object_size(parameters) == 0)
        return NULL;
    own_laws *laws = g_atomic_rc_box_new0(own_laws);
    laws->substrate = problem->substrate;
    laws->blur = resolution_of(problem->spacing).blur;
    name_parameters(laws, parameters, errors);
    laws->protrusion = read_law(laws, texts, "protrusion", errors);
    laws->traction = read_law(laws, texts, "traction", errors);
    return laws;
}

own_laws *laws_share(own_laws *laws) {
    return laws ? g_atomic_rc_box_acquire(laws) : NULL;
}

static void clear_laws(void *item) {
    own_laws *laws = item;
    formula_free(laws->protrusion);
    formula_free(laws->traction);
    for (int k = COEFFICIENT_COUNT; k < laws->field_count; k++)
        g_free((char *)laws->fields[k].name);
}

void laws_release(own_laws *laws) {
    if (laws)
        g_atomic_rc_box_release_full(laws, clear_laws);
}

static bool is_used(const own_laws *laws, int variable) {
    return formula_uses(laws->protrusion, variable) || formula_uses(laws->traction, variable);
}

bool laws_name_directions(const own_laws *laws) {
    bool named = false;
    for (int k = OF_CX; laws && k <= OF_PY; k++)
        named |= is_used(laws, k);
    for (int k = AT_X; laws && k <= AT_NY; k++)
        named |= is_used(laws, point_variable(laws, k));
    return named;
}

bool laws_use_field(const own_laws *laws, int field) {
    return laws && is_used(laws, OF_FIELDS + field);
}
