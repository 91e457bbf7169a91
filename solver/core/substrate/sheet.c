#include "core/substrate/sheet.h"

/* A finer mesh would change nothing that a picture shows. */
static const double FINEST_FOR_VIEWING = 0.04;

sheet *sheet_new(const problem_spec *problem, sheet_purpose purpose, int threads) {
    sheet_method method = choose_method(problem, purpose, 0);
    if (is_smooth_method(method))
        return smooth_sheet_new(problem, threads);
    if (method == BY_GRID)
        return grid_sheet_new(&problem->substrate, problem->spacing);
    if (purpose == FOR_VIEWING)
        return viewed_sheet_new(problem, fmax(problem->spacing, FINEST_FOR_VIEWING), threads);
    return contour_sheet_new(&problem->substrate, problem->spacing, threads);
}

void sheet_free(sheet *self) {
    if (!self)
        return;
    self->methods->release(self);
    g_free(self->load.cells);
    g_free(self);
}

/* The cell's work on its own Kelvin field is known well. The samples say what multiple of it the whole is. */
double sheet_sampled_energy(const sheet *self, int cell) {
    int samples_across = self->load.cell_count > 1 ? 6 : 12; /* neighbours add a small and smooth part */
    const cell_load *load = &self->load.cells[cell];
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(point_force));
    sample_cell(load, sqrt(outline_measure(load->edge).area) / samples_across, samples);
    const point_force *forces = (const point_force *)samples->data;
    int count = (int)samples->len;
    g_autofree vec2 *points = g_new0(vec2, count), *own = g_new0(vec2, count), *whole = g_new0(vec2, count);
    for (int k = 0; k < count; k++)
        points[k] = forces[k].position;
    kelvin_displacement(load, self->substrate.nu, 1, count, points, own);
    self->methods->displacement(self, count, points, whole);
    double own_work = 0, whole_work = 0;
    for (int k = 0; k < count; k++) {
        own_work += dot(forces[k].force, own[k]);
        whole_work += dot(forces[k].force, whole[k]);
    }
    return own_work > 0 ? kelvin_energy(load, self->substrate.nu, 1) * whole_work / own_work : 0;
}
