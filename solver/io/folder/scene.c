#include "io/folder/scene.h"

static bool load_cell(scene *s, const kerato_folder *folder, int frame, int index, kerato_error *error) {
    cell_state *cell = &s->state.cells[index];
    const frame_entry *entry = folder_cell(folder, frame, index);
    g_auto(outline) first = {0};
    if (!folder_cell_outline(folder, frame, index, &cell->edge, error) ||
        !folder_cell_outline(folder, 0, index, &first, error))
        return false;
    cell->measures = outline_measure(&cell->edge);
    cell->measures.centroid = entry->centroid;
    cell->measures.bounds = entry->bounds;
    cell->polarization = entry->polarization;
    if (cell->reference_area == 0)
        cell->reference_area = outline_measure(&first).area;
    outline_join(&cell->edge, &s->edge);
    outline_join(&first, &s->initial);
    return cell->reference_area > 0 || cell->edge.count == 0 ||
           fail(error, KERATO_IO, "%s is damaged: its first frame holds no cell", folder->path);
}

bool scene_load(scene *s, const kerato_folder *folder, int frame, kerato_error *error) {
    const frame_entry *entry = &folder->frames[frame];
    s->problem = &folder->problem;
    s->frame = frame;
    s->t = entry->t;
    snapshot_init(&s->state, s->problem);
    snapshot_set_time(&s->state, s->problem, s->t);
    for (int cell = 0; cell < s->state.cell_count; cell++)
        if (!load_cell(s, folder, frame, cell, error))
            return false;

    s->measures = outline_measure(&s->edge);
    s->measures.centroid = entry->centroid;
    s->measures.bounds = entry->bounds;

    s->sheet = sheet_new(s->problem, FOR_VIEWING, 1);
    loading_set(&s->sheet->load, s->problem, &s->state, s->t);
    return true;
}

void scene_clear(scene *s) {
    sheet_free(s->sheet);
    gel_free(s->gel);
    snapshot_clear(&s->state);
    outline_clear(&s->edge);
    outline_clear(&s->initial);
}

bool scene_solve(scene *s, kerato_error *error) {
    if (has_gel(s->problem) && !s->gel)
        s->gel = gel_new(s->problem->units.gel.thickness, s->problem->units.gel.nu);
    return sheet_solve(s->sheet, 0, error);
}

void scene_displacement(const scene *s, int count, const vec2 *points, vec2 *u) {
    if (s->gel)
        gel_displacement(s->gel, &s->sheet->load, count, points, u);
    else
        sheet_displacement(s->sheet, count, points, u);
}

double scene_energy(const scene *s) {
    if (s->gel)
        return gel_energy(s->gel, &s->sheet->load);
    double energy = 0;
    for (int k = 0; k < s->state.cell_count; k++)
        if (s->state.cells[k].edge.count > 0)
            energy += sheet_energy(s->sheet, k);
    return energy;
}

dimension as_shown(const problem_spec *problem, dimension kind) {
    if (!has_gel(problem) || (kind != DISPLACEMENT && kind != ENERGY))
        return kind;
    return kind == ENERGY ? GEL_ENERGY : GEL_DISPLACEMENT;
}

vec2 forward_direction(const cell_spec *cell, vec2 motion) {
    return norm(motion) > 0.01 ? unit(motion) : direction(radians(cell->heading));
}
