#include "core/steady/follow.h"

#include "core/geometry/untangle.h"

/* Of a step, in traits that are scaled: the range is 1 long, and so is the first speed. */
static const double LONGEST_STRIDE = 0.07, SHORTEST_STRIDE = 2e-5, MOMENT_SCALE = 0.5;

/* The cosine of the most that the branch may bend in a step. */
static const double STRAIGHTNESS = 0.93;

/* Below this speed a cell has no heading to speak of. */
static const double SLOWEST = 0.01;

enum { MOST_STATES = 250, HALVINGS_TO_A_POINT = 4 };

typedef struct {
    const steady_range *range;
    double scales[TRAITS];
    GArray *branch; /* NULL where only the last shape is wanted */
} walk;

/* A state from which to step on. */
typedef struct {
    steady_state state;
    steady_aim aim;         /* by which it was found */
    double *tangent;        /* of the unknowns, for a unit of length */
    double heading[TRAITS]; /* of the scaled traits */
    bool is_doubtful;
} foothold;

static void foothold_clear(foothold *f) {
    steady_state_clear(&f->state);
    g_clear_pointer(&f->tangent, g_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(foothold, foothold_clear)

static void clear_branch_state(void *state) {
    steady_state_clear(&((branch_state *)state)->state);
}

GArray *branch_new(void) {
    GArray *branch = g_array_new(FALSE, TRUE, sizeof(branch_state));
    g_array_set_clear_func(branch, clear_branch_state);
    return branch;
}

static double value_at(const walk *w, const foothold *f) {
    return field_value(&f->state.shape.setting, &w->range->field);
}

/* The tangent points to where the level of the aim rises. */
static bool survey(const walk *w, foothold *f, linearization *l) {
    const steady_shape *shape = &f->state.shape;
    if (!linearize(shape, &f->aim, l))
        return false;
    int n = l->unknowns;
    g_free(f->tangent);
    f->tangent = g_new0(double, n);
    f->tangent[n - 1] = 1;
    dense_solve(n, l->factors, l->pivots, f->tangent);
    double length = 0;
    for (int k = 0; k < TRAITS; k++) {
        f->heading[k] = 0;
        for (int j = 0; j < n; j++)
            f->heading[k] += w->scales[k] * l->derivatives[(ptrdiff_t)j * count_results(shape) + n - 1 + k] *
                             f->tangent[j];
        length = hypot(length, f->heading[k]);
    }
    for (int k = 0; k < TRAITS; k++)
        f->heading[k] /= length;
    for (int j = 0; j < n; j++)
        f->tangent[j] /= length;
    return true;
}

static steady_aim aim_along(const walk *w, const foothold *from, double stride) {
    double traits[TRAITS];
    find_traits(&from->state.shape, &w->range->field, traits);
    steady_aim aim = {w->range->field, .level = stride};
    for (int k = 0; k < TRAITS; k++) {
        aim.weights[k] = w->scales[k] * from->heading[k];
        aim.level += aim.weights[k] * traits[k];
    }
    return aim;
}

/* `limit` is NaN, or the value at which the step must end. */
static bool step(const walk *w, const foothold *from, double stride, double limit, foothold *to) {
    g_auto(linearization) l = {0};
    steady_shape *shape = &to->state.shape;
    to->aim = aim_along(w, from, stride);
    if (!isnan(limit)) {
        double sign = copysign(1, limit - value_at(w, from));
        to->aim = (steady_aim){w->range->field, {[VALUE_TRAIT] = sign}, sign * limit};
    }
    if (!move_shape(&from->state.shape, &w->range->field, from->tangent, stride, shape) ||
        !solve_shape(shape, &to->aim, &l) || !survey(w, to, &l))
        return false;
    if (!isnan(limit))
        *value_in(&shape->setting, &w->range->field) = limit;
    double straightness = 0;
    for (int k = 0; k < TRAITS; k++)
        straightness += from->heading[k] * to->heading[k];
    return (straightness > STRAIGHTNESS || stride < 100 * SHORTEST_STRIDE) && straightness > 0 &&
           (!w->branch || find_modes(&to->state, &l));
}

static branch_state *keep(const walk *w, const foothold *f) {
    branch_state kept = {f->state, .is_doubtful = f->is_doubtful};
    kept.state.shape = (steady_shape){0};
    steady_shape_copy(&f->state.shape, &kept.state.shape);
    for (int k = 0; k < 2; k++)
        kept.state.mode[k] = g_memdup2(f->state.mode[k], (size_t)f->state.shape.edge.count * sizeof(vec2));
    g_array_append_val(w->branch, kept);
    return &g_array_index(w->branch, branch_state, w->branch->len - 1);
}

/* A part of the step from one foothold, with the spectra at its two ends. */
typedef struct {
    double low, high;
    const spectrum *at_low, *at_high;
} bracket;

/* Within a bracket so short that the eigenvalues move in straight lines. */
static void keep_points(const walk *w, const foothold *from, bracket b, symmetry kind) {
    const spectrum *low = &b.at_low[kind], *high = &b.at_high[kind];
    for (int k = MIN(low->unstable, high->unstable); k < MAX(low->unstable, high->unstable); k++) {
        double share = creal(low->values[k]) / creal(low->values[k] - high->values[k]);
        g_auto(foothold) at = {0};
        bool is_solved = step(w, from, b.low + share * (b.high - b.low), NAN, &at);
        double frequency = cimag(is_solved ? at.state.spectra[kind].values[k] : low->values[k]);
        if (frequency < 0) /* the partner of the last */
            continue;
        branch_state *point = keep(w, is_solved ? &at : from);
        *point = (branch_state){point->state, true, kind, frequency, !is_solved};
    }
}

static void locate(const walk *w, const foothold *from, bracket b, int halvings) {
    if (b.at_low[EVEN].unstable == b.at_high[EVEN].unstable &&
        b.at_low[ODD].unstable == b.at_high[ODD].unstable)
        return;
    g_auto(foothold) middle = {0};
    double stride = (b.low + b.high) / 2;
    if (halvings > 0 && step(w, from, stride, NAN, &middle)) {
        locate(w, from, (bracket){b.low, stride, b.at_low, middle.state.spectra}, halvings - 1);
        locate(w, from, (bracket){stride, b.high, middle.state.spectra, b.at_high}, halvings - 1);
        return;
    }
    keep_points(w, from, b, EVEN);
    keep_points(w, from, b, ODD);
}

/* Returns whether the state had to be refined. */
static bool confirm(const walk *w, foothold *f) {
    g_auto(linearization) l = {0};
    double spacing = f->state.shape.setting.spacing;
    f->is_doubtful = !confirm_modes(&f->state, &f->aim);
    if (f->state.shape.setting.spacing == spacing)
        return false;
    f->tangent = g_renew(double, f->tangent, count_unknowns(&f->state.shape));
    memset(f->tangent, 0, (size_t)count_unknowns(&f->state.shape) * sizeof *f->tangent);
    survey(w, f, &l);
    return true;
}

/* Finds a foothold again, at another spacing. It stays as it is if that fails. */
static void refine(const walk *w, foothold *f, double spacing) {
    g_auto(foothold) finer = {.aim = f->aim};
    g_auto(linearization) l = {0};
    steady_shape_copy(&f->state.shape, &finer.state.shape);
    finer.state.shape.setting.spacing = spacing;
    lay_out_markers(&finer.state.shape, (int)lround(wanted_half(&finer.state.shape)));
    if (!solve_shape(&finer.state.shape, &f->aim, &l) || !survey(w, &finer, &l) ||
        !find_modes(&finer.state, &l))
        return;
    foothold coarser = *f;
    *f = finer;
    finer = coarser;
}

static void record_step(const walk *w, foothold *from, foothold *to) {
    to->is_doubtful = from->is_doubtful && count_unstable(&to->state) > 0;
    if (count_unstable(&to->state) > count_unstable(&from->state) && confirm(w, to))
        refine(w, from, to->state.shape.setting.spacing);
    steady_aim along = aim_along(w, from, 0);
    double traits[TRAITS], stride = -along.level;
    find_traits(&to->state.shape, &w->range->field, traits);
    for (int k = 0; k < TRAITS; k++)
        stride += along.weights[k] * traits[k];
    guint first = w->branch->len;
    locate(w, from, (bracket){0, stride, from->state.spectra, to->state.spectra}, HALVINGS_TO_A_POINT);
    keep(w, to);
    for (guint k = first; k < w->branch->len; k++)
        g_array_index(w->branch, branch_state, k).is_doubtful |= to->is_doubtful;
}

/* Takes the longest step up to `*stride` that succeeds. It lands on a limit of the range, if it gets there.
 */
static branch_end advance(const walk *w, const foothold *from, double *stride, foothold *to) {
    double low = fmin(w->range->from, w->range->to), high = fmax(w->range->from, w->range->to);
    double here = value_at(w, from), rate = from->heading[VALUE_TRAIT] / w->scales[VALUE_TRAIT];
    double limit = rate > 0 ? high : low, to_limit = (limit - here) / rate;
    branch_end cause = wanted_half(&from->state.shape) > 0.9 * MOST_HALF ? TOO_FINE : NOT_CONVERGING;
    for (; *stride > SHORTEST_STRIDE; *stride /= 2) {
        bool lands = to_limit < 1.2 * *stride;
        if (!step(w, from, lands ? to_limit : *stride, lands ? limit : (double)NAN, to))
            continue;
        if (value_at(w, to) < low || value_at(w, to) > high) {
            to_limit = fmin(to_limit, *stride / 2);
            continue;
        }
        if (to->state.shape.speed > SLOWEST / 2 && !is_tangled(&to->state.shape.edge))
            return AT_THE_LIMIT;
        cause = to->state.shape.speed > SLOWEST / 2 ? TOUCHING_ITSELF : AT_REST;
        if (*stride < LONGEST_STRIDE / 16)
            break;
    }
    return cause;
}

static branch_end walk_on(const walk *w, foothold *here, const steady_watch *watch) {
    const steady_range *r = w->range;
    double stride = LONGEST_STRIDE / 2, longest = w->branch ? LONGEST_STRIDE : 3 * LONGEST_STRIDE;
    for (int states = 0; states < MOST_STATES; states++) {
        if (!may_go_on(watch, states / (states + 15.0)))
            return INTERRUPTED;
        g_auto(foothold) next = {0};
        double tried = stride;
        branch_end cause = advance(w, here, &stride, &next);
        if (cause != AT_THE_LIMIT)
            return cause;
        if (w->branch)
            record_step(w, here, &next);
        else if ((value_at(w, &next) - value_at(w, here)) * (r->to - r->from) < 0)
            return TURNED_BACK;
        foothold last = *here;
        *here = next;
        next = last;
        stride = stride == tried ? fmin(1.5 * stride, longest) : stride;
        if (fabs(value_at(w, here) - r->from) < 1e-9 || fabs(value_at(w, here) - r->to) < 1e-9)
            return AT_THE_LIMIT;
        if (here->state.shape.speed < SLOWEST)
            return AT_REST;
    }
    return TOO_LONG;
}

static branch_end walk_from(const steady_shape *first, const steady_range *r, const steady_watch *watch,
                            GArray *branch, foothold *here) {
    walk w = {
        r, {1 / fabs(r->to - r->from), 1 / fmax(first->speed, 0.2), MOMENT_SCALE, MOMENT_SCALE}, branch};
    g_auto(linearization) l = {0};
    double sign = copysign(1, r->to - r->from), value = field_value(&first->setting, &r->field);
    steady_shape_copy(first, &here->state.shape);
    here->aim = (steady_aim){r->field, {[VALUE_TRAIT] = sign}, sign * value};
    if (!survey(&w, here, &l) || (branch && !find_modes(&here->state, &l)))
        return NOT_CONVERGING;
    if (branch) {
        confirm(&w, here);
        keep(&w, here);
    }
    return value == r->to ? AT_THE_LIMIT : walk_on(&w, here, watch);
}

branch_end follow_branch(const steady_shape *first, const steady_range *range, const steady_watch *watch,
                         GArray *branch) {
    g_auto(foothold) here = {0};
    return walk_from(first, range, watch, branch, &here);
}

branch_end lead_shape(steady_shape *shape, const steady_range *range, const steady_watch *watch) {
    g_auto(foothold) here = {0};
    branch_end end = walk_from(shape, range, watch, NULL, &here);
    steady_shape_copy(&here.state.shape, shape);
    return end;
}
