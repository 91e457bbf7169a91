#include "core/sim/solutions.h"

#include "core/edge/markers/markers.h"
#include "core/sim/sim.h"

#include <pthread.h>

typedef struct {
    snapshot cells; /* empty until it is asked for */
    sheet *sheet;   /* or NULL */
} solution;

struct solutions {
    pthread_mutex_t lock;
    solution viewed, sampled;
};

solutions *solutions_new(void) {
    solutions *kept = g_new0(solutions, 1);
    pthread_mutex_init(&kept->lock, NULL);
    return kept;
}

static void solution_clear(solution *s) {
    g_clear_pointer(&s->sheet, sheet_free);
    snapshot_clear(&s->cells);
}

void solutions_forget(solutions *kept) {
    solution_clear(&kept->viewed);
    solution_clear(&kept->sampled);
}

void solutions_free(solutions *kept) {
    solutions_forget(kept);
    pthread_mutex_destroy(&kept->lock);
    g_free(kept);
}

static void find_curves(const kerato_sim *sim, snapshot *curves) {
    g_auto(snapshot) room = {0};
    snapshot_copy(sim_state(sim, &room), curves);
    for (cell_state *cell = curves->cells; cell < curves->cells + curves->cell_count; cell++)
        if (!cell->edge.smooth && cell->edge.count > 0)
            markers_on_traced_edge(cell, sim->problem.spacing);
}

/* With the lock held. */
static solution *with_cells(const kerato_sim *sim, sheet_purpose purpose) {
    solution *s = purpose == FOR_VIEWING ? &sim->solutions->viewed : &sim->solutions->sampled;
    if (s->cells.cell_count > 0)
        return s;
    if (purpose == FOR_VIEWING)
        sim_polygons(sim, &s->cells);
    else
        find_curves(sim, &s->cells);
    return s;
}

const snapshot *present_cells(const kerato_sim *sim, sheet_purpose purpose) {
    pthread_mutex_lock(&sim->solutions->lock);
    const snapshot *cells = &with_cells(sim, purpose)->cells;
    pthread_mutex_unlock(&sim->solutions->lock);
    return cells;
}

static sheet *solved_sheet(const kerato_sim *sim, sheet_purpose purpose, const snapshot *cells,
                           kerato_error *error) {
    g_autoptr(sheet) made = sheet_new(&sim->problem, purpose, 1);
    loading_set(&made->load, &sim->problem, cells, sim->t);
    if (purpose == FOR_SAMPLING && !sheet_refocus(made, error))
        return NULL;
    return sheet_solve(made, 0, error) ? g_steal_pointer(&made) : NULL;
}

const sheet *present_sheet(const kerato_sim *sim, sheet_purpose purpose, kerato_error *error) {
    pthread_mutex_lock(&sim->solutions->lock);
    solution *s = with_cells(sim, purpose);
    if (!s->sheet)
        s->sheet = solved_sheet(sim, purpose, &s->cells, error);
    const sheet *solved = s->sheet;
    pthread_mutex_unlock(&sim->solutions->lock);
    return solved;
}
