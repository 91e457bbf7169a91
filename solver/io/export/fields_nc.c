/* The fields on one fixed grid, in NetCDF's classic 64-bit format, which every reader knows. */
#include "core/geometry/band.h"
#include "core/spec/barriers.h"
#include "core/spec/units.h"
#include "io/export/export.h"
#include "io/folder/scene.h"

#include <errno.h>
#include <netcdf.h>

enum {
    LEVEL_SET,
    DISPLACEMENT_X,
    DISPLACEMENT_Y,
    STRESS_XX,
    STRESS_XY,
    STRESS_YY,
    TRACTION_X,
    TRACTION_Y,
    FIELDS
};
enum { T, Y, X, AXES };

G_STATIC_ASSERT(FIELDS * sizeof(float) == FIELD_BYTES);

typedef struct {
    const char *name, *meaning;
    dimension kind;
} variable;

static const variable VARIABLES[FIELDS + AXES] = {
    {"level_set", "distance from the edge, positive inside the cell, clipped at five nodes", LENGTH},
    {"displacement_x", "displacement of the substrate along x", DISPLACEMENT},
    {"displacement_y", "displacement of the substrate along y", DISPLACEMENT},
    {"stress_xx", "stress in the substrate", SHEET_STRESS},
    {"stress_xy", "stress in the substrate", SHEET_STRESS},
    {"stress_yy", "stress in the substrate", SHEET_STRESS},
    {"traction_x", "force of the cell on the substrate along x, for each area", TRACTION},
    {"traction_y", "force of the cell on the substrate along y, for each area", TRACTION},
    {"time", "time", TIME},
    {"y", "y", LENGTH},
    {"x", "x", LENGTH}};

/* One value for each frame, in a run whose units give forces. */
enum { TOTAL_FORCE, STRAIN_ENERGY, TOTALS };

static const variable TOTAL_VARIABLES[TOTALS] = {
    {"force", "integral of the size of the traction over all cells", FORCE},
    {"strain_energy", "half the integral of traction times displacement over all cells", ENERGY}};

static const variable LABELS = {"label", "0 outside the cells, and within each its number plus 1", PLAIN},
                      FORBIDDEN = {"obstacle", "1 where no cell can go, and else 0", PLAIN};

static bool has_totals(const problem_spec *problem) {
    return *quantity_of(problem, "", FORCE).symbol;
}

/* The first failure sticks. */
typedef struct {
    int id, status, variables[FIELDS + AXES], totals[TOTALS], frame, labels, forbidden;
} netcdf_file;

static void check(netcdf_file *file, int status) {
    file->status = file->status != NC_NOERR ? file->status : status;
}

static void put_text(netcdf_file *file, int variable_id, const char *name, const char *text) {
    check(file, nc_put_att_text(file->id, variable_id, name, strlen(text), text));
}

static int add_variable(netcdf_file *file, const problem_spec *problem, const variable *v, nc_type type,
                        int rank, const int *axes) {
    int id = 0;
    quantity q = quantity_of(problem, "", as_shown(problem, v->kind));
    const char *note = as_shown(problem, v->kind) != v->kind ? ", on the gel" : "";
    if (!*q.symbol && v->kind == DISPLACEMENT)
        note = ", relative: for a shear modulus of 1";
    else if (!*q.symbol && v->kind != PLAIN && v->kind != LENGTH && v->kind != TIME)
        note = ", in model units";
    g_autofree char *meaning = g_strconcat(v->meaning, note, NULL);
    check(file, nc_def_var(file->id, v->name, type, rank, axes, &id));
    put_text(file, id, "long_name", meaning);
    put_text(file, id, "units", q.ascii);
    return id;
}

static vec2 node_at(const export_grid *grid, int column, int row) {
    return add(grid->low, scale(grid->spacing, (vec2){column + 0.5, row + 0.5}));
}

/* Each crossing of a row flips all nodes to its right. */
static void mark_barrier(const barrier *b, const export_grid *grid, int row, unsigned char *marks) {
    g_autofree bool *flips = g_new0(bool, grid->columns + 1);
    double y = node_at(grid, 0, row).y;
    for (int k = 0; k < b->edge.count; k++) {
        vec2 from = b->edge.points[k], to = b->edge.points[b->edge.next[k]];
        if ((from.y > y) == (to.y > y))
            continue;
        double column =
            ceil((lerp(from, to, (y - from.y) / (to.y - from.y)).x - grid->low.x) / grid->spacing - 0.5);
        flips[(int)CLAMP(column, 0, grid->columns)] ^= true;
    }
    bool within = b->inverse;
    for (int column = 0; column < grid->columns; column++) {
        within ^= flips[column];
        marks[column] |= within;
    }
}

static void put_obstacles(netcdf_file *file, const export_task *task) {
    const export_grid *grid = &task->grid;
    g_auto(barriers) list = barriers_of(&task->folder->problem);
    g_autofree unsigned char *marks = g_malloc0((size_t)grid->rows * (size_t)grid->columns);
    for (const barrier *b = list.all; b < list.all + list.count; b++)
        for (int row = 0; row < grid->rows; row++)
            mark_barrier(b, grid, row, marks + (ptrdiff_t)row * grid->columns);
    check(file, nc_put_var_uchar(file->id, file->forbidden, marks));
}

static void define(netcdf_file *file, const export_task *task) {
    const problem_spec *problem = &task->folder->problem;
    const size_t sizes[AXES] = {NC_UNLIMITED, (size_t)task->grid.rows, (size_t)task->grid.columns};
    int axes[AXES] = {0}, ignored = 0;
    check(file, nc_set_fill(file->id, NC_NOFILL, &ignored));
    for (int axis = 0; axis < AXES; axis++)
        check(file, nc_def_dim(file->id, VARIABLES[FIELDS + axis].name, sizes[axis], &axes[axis]));
    for (int axis = AXES - 1; axis >= 0; axis--)
        file->variables[FIELDS + axis] =
            add_variable(file, problem, &VARIABLES[FIELDS + axis], NC_DOUBLE, 1, &axes[axis]);
    for (int k = FIELDS - 1; k >= 0; k--)
        file->variables[k] = add_variable(file, problem, &VARIABLES[k], NC_FLOAT, AXES, axes);
    for (int k = 0; k < TOTALS && has_totals(problem); k++)
        file->totals[k] = add_variable(file, problem, &TOTAL_VARIABLES[k], NC_DOUBLE, 1, axes);
    if (problem->group)
        file->labels = add_variable(file, problem, &LABELS, NC_SHORT, AXES, axes);
    if (problem->obstacle_count > 0)
        file->forbidden = add_variable(file, problem, &FORBIDDEN, NC_BYTE, 2, &axes[Y]);
    check(file, nc_def_var(file->id, "frame", NC_INT, 1, axes, &file->frame));
    g_autofree char *spec = json_compact(task->folder->filled);
    put_text(file, NC_GLOBAL, "source", "Kerato " KERATO_VERSION);
    put_text(file, NC_GLOBAL, "spec", spec);
    check(file, nc_enddef(file->id));
    for (int axis = Y; axis <= X; axis++) {
        g_autofree double *places = g_new(double, sizes[axis]);
        for (size_t k = 0; k < sizes[axis]; k++)
            places[k] =
                quantity_of(problem, "", LENGTH).factor *
                ((axis == X ? task->grid.low.x : task->grid.low.y) + ((double)k + 0.5) * task->grid.spacing);
        check(file, nc_put_var_double(file->id, file->variables[FIELDS + axis], places));
    }
}

/* The sheet and the cells of one frame. */
typedef struct {
    const export_grid *grid;
    const scene *shown;
    const band *level;
    const unsigned char *labels; /* as label_pixels gives them */
} sampling;

static const unsigned char *labels_in_row(const sampling *from, int row) {
    return from->labels + (ptrdiff_t)(from->grid->rows - 1 - row) * from->grid->columns;
}

/* Rows of all fields, one field after another. Beyond a box there is no sheet, and its fields are NaN. */
static void sample_rows(const sampling *from, int first, int rows, float *values) {
    const export_grid *grid = from->grid;
    const scene *s = from->shown;
    int count = rows * grid->columns;
    const substrate_spec *substrate = &s->problem->substrate;
    g_autofree vec2 *points = g_new(vec2, count), *held = g_new(vec2, count), *u = g_new(vec2, count);
    g_autofree sym2 *stress = g_new(sym2, count);
    for (int k = 0; k < count; k++) {
        points[k] = node_at(grid, k % grid->columns, first + k / grid->columns);
        held[k] = substrate->boxed && box_depth(substrate->box, points[k]) < 0 ? box_center(substrate->box)
                                                                               : points[k];
    }
    scene_displacement(s, count, held, u);
    sheet_stress(s->sheet, count, held, stress);
    double factors[FIELDS];
    for (int field = 0; field < FIELDS; field++)
        factors[field] = quantity_of(s->problem, "", as_shown(s->problem, VARIABLES[field].kind)).factor;
    for (int k = 0; k < count; k++) {
        int label = labels_in_row(from, first + k / grid->columns)[k % grid->columns];
        vec2 b = label > 0 ? cell_traction(&s->sheet->load.cells[label - 1], points[k]) : (vec2){0, 0};
        const double all[FIELDS] = {band_value(from->level, points[k]) * grid->spacing,
                                    u[k].x,
                                    u[k].y,
                                    stress[k].xx,
                                    stress[k].xy,
                                    stress[k].yy,
                                    b.x,
                                    b.y};
        for (ptrdiff_t field = 0; field < FIELDS; field++)
            values[field * count + k] = field != LEVEL_SET && norm(sub(held[k], points[k])) > 0
                                            ? NAN
                                            : (float)(factors[field] * all[field]);
    }
}

static void put_grids(netcdf_file *file, const sampling *from, size_t record) {
    enum { NODES_AT_ONCE = 1 << 18 };
    const export_grid *grid = from->grid;
    int at_once = MAX(NODES_AT_ONCE / grid->columns, 1);
    g_autofree float *values = g_new(float, (size_t)at_once *(size_t)grid->columns *FIELDS);
    for (int first = 0; first < grid->rows; first += at_once) {
        const size_t start[] = {record, (size_t)first, 0},
                     count[] = {1, (size_t)MIN(at_once, grid->rows - first), (size_t)grid->columns};
        sample_rows(from, first, (int)count[Y], values);
        for (size_t field = 0; field < FIELDS; field++)
            check(file, nc_put_vara_float(file->id, file->variables[field], start, count,
                                          values + field * count[Y] * count[X]));
    }
    for (int row = 0; row < grid->rows && from->shown->problem->group; row++) {
        const size_t start[] = {record, (size_t)row, 0}, count[] = {1, 1, (size_t)grid->columns};
        check(file, nc_put_vara_uchar(file->id, file->labels, start, count, labels_in_row(from, row)));
    }
}

static void put_totals(netcdf_file *file, const scene *s, size_t record) {
    double totals[TOTALS] = {[STRAIN_ENERGY] = scene_energy(s)};
    for (int k = 0; k < s->state.cell_count; k++) {
        const cell_state *cell = &s->state.cells[k];
        if (cell->edge.count == 0)
            continue;
        totals[TOTAL_FORCE] +=
            outline_linear_norm(&cell->edge, contractility_of(cell), cell->measures.centroid);
    }
    for (int k = 0; k < TOTALS; k++) {
        double value =
            totals[k] * quantity_of(s->problem, "", as_shown(s->problem, TOTAL_VARIABLES[k].kind)).factor;
        check(file, nc_put_var1_double(file->id, file->totals[k], &record, &value));
    }
}

static bool put_frame(netcdf_file *file, const export_task *task, size_t record, kerato_error *error) {
    const export_grid *grid = &task->grid;
    int frame = reach_frame(task, (guint)record);
    g_auto(scene) s = {0};
    g_auto(band) level = {.spacing = grid->spacing, .threads = 1};
    g_autofree unsigned char *labels = g_malloc((size_t)grid->rows * (size_t)grid->columns);
    if (!scene_load(&s, task->folder, frame, error) || !scene_solve(&s, error) ||
        !label_pixels(task, frame, labels, error) || (s.edge.count > 0 && !band_fill(&level, &s.edge, error)))
        return false;
    double t = s.t * quantity_of(s.problem, "", TIME).factor;
    check(file, nc_put_var1_double(file->id, file->variables[FIELDS + T], &record, &t));
    check(file, nc_put_var1_int(file->id, file->frame, &record, &frame));
    put_grids(file, &(sampling){grid, &s, &level, labels}, record);
    if (has_totals(s.problem))
        put_totals(file, &s, record);
    return true;
}

bool write_fields(const export_task *task, kerato_error *error) {
    netcdf_file file = {0};
    check(&file, nc_create(task->path, NC_CLOBBER | NC_64BIT_OFFSET, &file.id));
    bool ok = true;
    if (file.status == NC_NOERR) {
        define(&file, task);
        if (task->folder->problem.obstacle_count > 0)
            put_obstacles(&file, task);
        for (size_t record = 0; ok && file.status == NC_NOERR && record < task->frames->len; record++)
            ok = put_frame(&file, task, record, error);
        check(&file, nc_close(file.id));
    }
    if (!ok || file.status == NC_NOERR)
        return ok;
    if (file.status < 0)
        return fail(error, KERATO_IO, "cannot write %s: %s", task->path, nc_strerror(file.status));
    errno = file.status; /* netCDF passes the system's errors on as they are */
    return fail_errno(error, "write", task->path);
}
