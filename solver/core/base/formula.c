#include "core/base/formula.h"

#include "core/base/formula_words.h"

#include <dlfcn.h>
#include <math.h>
#include <muParserDLL.h>
#include <pthread.h>

// clang-format off
#define MUPARSER_FUNCTIONS(X) \
    X(Create) X(Release) X(SetExpr) X(Eval) X(ClearFun) X(ClearConst) X(DefineFun1) X(DefineFun2) \
    X(DefineMultFun) X(DefineConst) X(DefineVar) X(Error) X(GetErrorCode) X(GetErrorPos)
// clang-format on

#define DECLARE(name) __typeof__(mup##name) *name; // NOLINT(bugprone-macro-parentheses): it is a declaration
static struct { MUPARSER_FUNCTIONS(DECLARE) } mup;

static char load_failure[256];

/* muParser keeps some state of its own while it makes a parser and reads a formula. Evaluating needs no lock.
 */
static pthread_mutex_t parsing = PTHREAD_MUTEX_INITIALIZER;

static void *required(void *library, const char *name) {
    void *function = library ? dlsym(library, name) : NULL;
    if (!function && !*load_failure)
        g_strlcpy(load_failure, dlerror(), sizeof load_failure);
    return function;
}

/* It brings the C++ library with it, for which a plain run should not wait. */
static void load(void) {
    void *library = dlopen(MUPARSER_SONAME, RTLD_LAZY | RTLD_LOCAL);
#define LOAD(name) mup.name = required(library, "mup" #name);
    MUPARSER_FUNCTIONS(LOAD)
}

struct formula {
    char *text;
    GStrv variables;
    formula_survey survey;
    pthread_mutex_t lock; /* of `idle` */
    GPtrArray *idle;      /* of formula_call */
};

static void define_words(formula_call *call) {
    mup.ClearFun(call->parser);
    mup.ClearConst(call->parser);
    mup.DefineConst(call->parser, FORMULA_PI, M_PI);
    for (const formula_function *f = FORMULA_FUNCTIONS; f->name; f++) {
        if (!strstr(call->owner->text, f->name))
            continue;
        if (f->of_one)
            mup.DefineFun1(call->parser, f->name, f->of_one, true);
        else if (f->of_two)
            mup.DefineFun2(call->parser, f->name, f->of_two, true);
        else
            mup.DefineMultFun(call->parser, f->name, f->of_many, true);
    }
    for (int k = 0; call->owner->variables[k]; k++)
        if (formula_uses(call->owner, k))
            mup.DefineVar(call->parser, call->owner->variables[k], &call->values[k]);
}

/* muParser wants no space between a function and its bracket. Moving the bracket keeps all other columns. */
static char *as_muparser_reads(const char *text) {
    char *plain = g_strdelimit(g_strdup(text), "\t\r\n", ' ');
    for (char *at = plain + strlen(plain); at > plain; at--)
        if (at[0] == '(' && at[-1] == ' ') {
            at[0] = ' ';
            at[-1] = '(';
        }
    return plain;
}

/* The first evaluation reads the formula, so its parser then knows of any error. */
static formula_call *new_call(formula *owner) {
    g_autofree char *text = as_muparser_reads(owner->text);
    formula_call *call = g_new0(formula_call, 1);
    pthread_mutex_lock(&parsing);
    call->owner = owner;
    call->parser = mup.Create(muBASETYPE_FLOAT);
    define_words(call);
    mup.SetExpr(call->parser, text);
    mup.Eval(call->parser);
    pthread_mutex_unlock(&parsing);
    return call;
}

static void free_call(void *item) {
    mup.Release(((formula_call *)item)->parser);
    g_free(item);
}

/* By muParser's EErrorCodes, which its C interface does not name. */
static const char *flaw_of(int code) {
    switch (code) {
    case 2:
    case 25:
        return "it ends where a value should follow";
    case 5:
    case 6:
    case 12:
        return "two values stand side by side; put * between them to multiply";
    case 14:
        return "a function has too many arguments";
    case 15:
        return "a function has too few arguments";
    case 32:
    case 33:
    case 34:
        return "a choice must read CONDITION ? VALUE : OTHER";
    default:
        return "a value or an operator is missing, or out of place";
    }
}

formula *formula_new(const char *text, const char *const *variables, int *column, kerato_error *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    formula_survey survey;
    g_assert(g_strv_length((char **)variables) <= MOST_VARIABLES);
    if (!survey_formula(text, variables, &survey, column, error))
        return NULL;
    pthread_once(&once, load);
    if (*load_failure) {
        *column = 0;
        fail(error, KERATO_IO, "needs the library muParser, which cannot be loaded: %s", load_failure);
        return NULL;
    }
    formula *self = g_new(formula, 1);
    *self = (formula){g_strdup(text), g_strdupv((char **)variables), survey,
                      .idle = g_ptr_array_new_with_free_func(free_call)};
    pthread_mutex_init(&self->lock, NULL);
    formula_call *first = new_call(self);
    g_ptr_array_add(self->idle, first);
    if (!mup.Error(first->parser))
        return self;
    int place = mup.GetErrorPos(first->parser), length = MAX((int)strlen(text), 1);
    *column = place < 0 ? length : MIN(place + 1, length);
    fail(error, KERATO_INVALID, "cannot be read at column %d: %s", *column,
         flaw_of(mup.GetErrorCode(first->parser)));
    formula_free(self);
    return NULL;
}

void formula_free(formula *self) {
    if (!self)
        return;
    g_ptr_array_unref(self->idle);
    pthread_mutex_destroy(&self->lock);
    g_strfreev(self->variables);
    g_free(self->text);
    g_free(self);
}

bool formula_uses(const formula *self, int variable) {
    return self && (self->survey.used >> variable & 1);
}

int formula_length(const formula *self) {
    return (int)strlen(self->text);
}

bool formula_can_jump(const formula *self) {
    return self && self->survey.can_jump;
}

bool is_free_name(const char *name) {
    return !function_named(name) && !g_str_equal(name, FORMULA_PI);
}

formula_call *formula_borrow(formula *self) {
    pthread_mutex_lock(&self->lock);
    formula_call *call =
        self->idle->len > 0 ? g_ptr_array_steal_index(self->idle, self->idle->len - 1) : NULL;
    pthread_mutex_unlock(&self->lock);
    return call ? call : new_call(self);
}

void formula_return(formula_call *call) {
    if (!call)
        return;
    pthread_mutex_lock(&call->owner->lock);
    g_ptr_array_add(call->owner->idle, call);
    pthread_mutex_unlock(&call->owner->lock);
}

double formula_value(const formula_call *call) {
    return mup.Eval(call->parser);
}
