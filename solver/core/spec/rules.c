#include "core/spec/rules.h"

#include "core/spec/protocol.h"
#include "core/spec/resolution.h"

enum { MAX_FRAMES = 100000, MAX_GRID_NODES = 1000000, MIN_BOX_SPACINGS = 8 };

static const double SHORTEST_RUN = 1e-4;

static void check_box(const problem_spec *problem, faults *errors) {
    box2 box = problem->substrate.box;
    const double low[] = {box.low.x, box.low.y}, high[] = {box.high.x, box.high.y};
    const char *pointers[] = {"/substrate/box/x", "/substrate/box/y"};
    for (int axis = 0; axis < 2; axis++)
        if (is_sound(errors, pointers[axis]) && high[axis] - low[axis] < MIN_BOX_SPACINGS * problem->spacing)
            fault_at(errors, pointers[axis], "is [%g, %g]; the second must exceed the first by at least %g",
                     low[axis], high[axis], MIN_BOX_SPACINGS * problem->spacing);
}

static void check_grid(const problem_spec *problem, faults *errors) {
    vec2 size = box_size(problem->substrate.box);
    double nodes = size.x * size.y / (problem->spacing * problem->spacing);
    if (!problem->substrate.boxed)
        fault_at(errors, "/numerics/elasticity",
                 "is \"grid\", which needs a substrate.box; add one, or use \"contour\"");
    else if (nodes > MAX_GRID_NODES)
        fault_at(
            errors, "/numerics/elasticity",
            "is \"grid\", and the box has %.0f nodes at this spacing; at most %d are allowed. Shrink the box, raise "
            "numerics.spacing, or use \"contour\"",
            nodes, MAX_GRID_NODES);
}

static void check_waypoint(const problem_spec *problem, int index, int k, faults *errors) {
    const needle_spec *needle = &problem->needles[index];
    waypoint here = needle->path[k];
    g_autoptr(GString) pointer = g_string_new(NULL);
    g_string_printf(pointer, "/needles/%d", index);
    if (k > 0)
        g_string_append_printf(pointer, "/path/%d", k - 1);
    g_autofree char *time = g_strconcat(pointer->str, "/t", NULL);
    if (k > 0 && here.t <= needle->path[k - 1].t)
        fault_at(errors, time, "is %g; it must be later than %g, %s", here.t, needle->path[k - 1].t,
                 k == 1 ? "the needle's start" : "the waypoint before");
    bool moved = k == 0 || norm(sub(here.position, needle->path[k - 1].position)) > 0;
    if (moved && problem->substrate.boxed && is_sound(errors, "/substrate/box") &&
        box_depth(problem->substrate.box, here.position) < needle->radius)
        fault_at(errors, g_string_append(pointer, "/position")->str,
                 "is [%g, %g]; the needle's disc of radius %g must lie inside substrate.box", here.position.x,
                 here.position.y, needle->radius);
}

static void check_needle(const problem_spec *problem, int index, faults *errors, faults *warnings) {
    const needle_spec *needle = &problem->needles[index];
    g_autofree char *pointer = g_strdup_printf("/needles/%d", index);
    g_autofree char *start = g_strconcat(pointer, "/start", NULL), *end = g_strconcat(pointer, "/end", NULL);
    if (!is_sound(errors, pointer))
        return;
    if (needle->end <= needle->start)
        fault_at(errors, end, "is %g; it must be later than the needle's start, %g", needle->end,
                 needle->start);
    if (needle->start >= problem->end)
        fault_at(warnings, start, "is %g, but the run ends at %g: this needle never acts", needle->start,
                 problem->end);
    if (needle->start < needle->end && needle->end <= problem->begin)
        fault_at(warnings, end, "is %g, but this run begins at %g: the needle does not act in it",
                 needle->end, problem->begin);
    for (int k = 0; k < needle->count; k++)
        check_waypoint(problem, index, k, errors);
}

/* `ahead` are the needles, without the waypoints that earlier calls have passed: `t` may not decrease. */
static bool is_balanced(const problem_spec *problem, needle_spec *ahead, double t, faults *errors) {
    vec2 net = {0, 0};
    double total = 0;
    for (needle_spec *needle = ahead; needle < ahead + problem->needle_count; needle++) {
        while (needle->count > 1 && needle->path[1].t <= t) {
            needle->path++;
            needle->count--;
        }
        if (needle_acts(needle, t)) {
            vec2 force = needle_state(needle, t).force;
            net = add(net, force);
            total += norm(force);
        }
    }
    if (t < problem->begin || t >= problem->end || norm(net) <= 1e-6 * total)
        return true;
    fault_at(
        errors, "/needles",
        "put a net force of [%g, %g] on the sheet at t = %g, but all four sides of substrate.box are free, so "
        "nothing holds the sheet. Make a side rigid, or add a needle that pulls the other way",
        net.x, net.y, t);
    return false;
}

/* Between two times at which any needle changes course the net force is quadratic, so three samples decide.
 */
static void check_balance(const problem_spec *problem, faults *errors) {
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_val(times, problem->end);
    g_array_append_val(times, problem->begin);
    for (const needle_spec *needle = problem->needles; needle < problem->needles + problem->needle_count;
         needle++) {
        const double ends[] = {fmin(needle->end, problem->end), needle->start + needle->ramp};
        g_array_append_vals(times, ends, 2);
        for (int k = 0; k < needle->count; k++)
            g_array_append_val(times, needle->path[k].t);
    }
    g_array_sort(times, compare_doubles);
    g_autofree needle_spec *ahead =
        g_memdup2(problem->needles, (size_t)problem->needle_count * sizeof *ahead);
    const double *t = &g_array_index(times, double, 0);
    for (guint k = 0; k + 1 < times->len; k++)
        for (int third = 0; third < 3 && t[k + 1] > t[k]; third++)
            if (!is_balanced(problem, ahead, t[k] + third * (t[k + 1] - t[k]) / 3, errors))
                return;
}

static bool has_cell_without_tension(const problem_spec *problem) {
    for (int k = 0; k < problem->cell_count; k++)
        if (problem->cells[k].model.edge_tension == 0)
            return true;
    return false;
}

/* Edge tension and the lag give the equations a limit under refinement. */
static void check_small_terms(const problem_spec *problem, faults *errors, faults *warnings) {
    const model_spec least = least_model(problem), *model = &least;
    if (scheme_of(problem)->has_grid) {
        if (model->edge_tension == 0 || model->polarization_lag == 0)
            fault_at(
                warnings, model->edge_tension == 0 ? "/model/edge_tension" : "/model/polarization_lag",
                "is 0, as in the paper: the grid and the time step take its place, so results may change with the spacing");
        return;
    }
    marker_resolution resolution = resolution_of(problem->spacing);
    if (problem->grid_elasticity)
        fault_at(
            errors, "/numerics/scheme",
            "is \"markers\", which have no grid for numerics.elasticity \"grid\"; use weno5, paper or auto");
    if (model->edge_tension == 0 && problem->model.edge_tension > 0)
        fault_at(
            errors, has_cell_without_tension(problem) ? "/cells" : "/protocol",
            "sets edge_tension to 0, but needs markers, which cannot follow the sharp corners that this leaves; give at least %g",
            resolution.least_tension);
    else if (model->edge_tension == 0)
        fault_at(
            errors, "/numerics/scheme",
            "is \"markers\", which cannot follow the sharp corners that an edge_tension of 0 leaves; use weno5, paper or auto");
    else if (model->edge_tension < resolution.least_tension)
        fault_at(warnings, "/model/edge_tension",
                 "is %g, less than markers resolve at this spacing; they use %g", model->edge_tension,
                 resolution.least_tension);
    if (model->polarization_lag < resolution.least_lag)
        fault_at(warnings, "/model/polarization_lag",
                 "is %g; markers use at least %g at this spacing, so results may change with the spacing",
                 model->polarization_lag, resolution.least_lag);
}

/* Settings under which a cell runs away or is torn apart, which takes long and shows nothing. */
static void check_restraint(const problem_spec *problem, faults *warnings) {
    const model_spec *model = &problem->model;
    const double saturating = 2000 * model->sigma0; /* about 50 σ0 at the distance of a cell's radius */
    if (model->gamma == 0 && model->Lambda == 0 && model->beta > 0)
        fault_at(
            warnings, "/model/Lambda",
            "and model.gamma are both 0, so nothing holds the cell together: it may grow without bound or be torn apart");
    for (int k = 0; k < problem->needle_count; k++) {
        const needle_spec *needle = &problem->needles[k];
        double strongest = 0;
        for (int w = 0; w < needle->count; w++)
            strongest = fmax(strongest, norm(needle->path[w].force));
        if (strongest <= saturating)
            continue;
        g_autofree char *pointer = g_strdup_printf("/needles/%d/force", k);
        fault_at(
            warnings, pointer,
            "reaches %g, which swamps the cell's own stress; a force of 30 to 150 is enough to move a cell",
            strongest);
    }
}

/* Markers follow every detail of the edge, however fine it gets. */
static void check_fine_detail(const problem_spec *problem, faults *warnings) {
    const model_spec *model = &problem->model;
    if (model->beta >= 8 && model->beta >= 100 * model->edge_tension)
        fault_at(
            warnings, "/model/beta",
            "is %g, at which the edge may break into fine fingers. Markers then take up to a hundred times their estimate, or more; a larger model.edge_tension is quicker",
            model->beta);
    for (int k = 0; k < problem->needle_count; k++) {
        g_autofree char *pointer = g_strdup_printf("/needles/%d/radius", k);
        if (problem->needles[k].radius < 0.05)
            fault_at(
                warnings, pointer,
                "is %g. If the edge comes near so fine a tip, markers take up to a hundred times their estimate",
                problem->needles[k].radius);
    }
}

void check_rules(const problem_spec *problem, faults *errors, faults *warnings) {
    const stiffness_spec *stiffness = &problem->substrate.stiffness;
    if (problem->substrate.boxed)
        check_box(problem, errors);
    if (problem->grid_elasticity && is_sound(errors, "/substrate/box") &&
        is_sound(errors, "/numerics/spacing"))
        check_grid(problem, errors);
    if (stiffness->pattern == STRIPES && is_sound(errors, "/substrate/stiffness") &&
        stiffness->width > stiffness->period - 0.25)
        fault_at(errors, "/substrate/stiffness/width",
                 "is %g; it must be at most %g, to leave a gap of 0.25 in the period", stiffness->width,
                 stiffness->period - 0.25);
    for (int k = 0; k < problem->needle_count; k++)
        check_needle(problem, k, errors, warnings);
    if (problem->needle_count > 0 && is_floating(&problem->substrate) && is_sound(errors, "/needles"))
        check_balance(problem, errors);
    if (is_sound(errors, "/time") && is_sound(errors, "/output") &&
        (problem->end - problem->begin) / problem->frame_interval > MAX_FRAMES)
        fault_at(errors, "/output/frame_interval",
                 "is %g; it must be at least %g, since a run holds at most %d frames",
                 problem->frame_interval, (problem->end - problem->begin) / MAX_FRAMES, MAX_FRAMES);
    if (is_sound(errors, "/time") && problem->end < problem->begin + SHORTEST_RUN)
        fault_at(errors, "/time/end", "is %g; it must be later than start.t, %g", problem->end,
                 problem->begin);
    check_small_terms(problem, errors, warnings);
    check_restraint(problem, warnings);
    if (!scheme_of(problem)->has_grid)
        check_fine_detail(problem, warnings);
}
