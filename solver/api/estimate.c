/* The cost of a run, from how its parts scale. The coefficients are seconds on one core of a recent server.
 */
#include "api/spec.h"
#include "elasticity/material.h"
#include "shape/initial.h"

kerato_estimate kerato_spec_estimate(const kerato_spec *spec) {
    if (!spec->text)
        return (kerato_estimate){0};
    const job_spec *job = &spec->job;
    const model_spec *m = &job->model;
    g_auto(outline) shape = {0};
    initial_outline(job_cell(job), job->spacing, &shape);
    outline_measures cell = outline_measure(&shape);
    bool paper = job->scheme == SCHEME_PAPER,
         corrected = job->substrate.boxed || !is_uniform(&job->substrate.stiffness);
    double h = job->spacing, radius = sqrt(cell.area / M_PI), stages = paper ? 1 : 2;
    double points = 1.3 * fmax(cell.perimeter * 0.8, 9 * radius) / h;

    double fastest =
        2 * m->beta + m->gamma * radius * (1 + m->e / 2) * 1.5 + 2 * m->beta * m->K / (3 * m->sigma0 + m->K);
    double rate = fmax((fastest + 2 * m->edge_tension / h) / h / (paper ? 0.5 : 0.9),
                       2 * m->Lambda * cell.perimeter / cell.area);
    double steps = ceil(job->end * (rate + ROWS_PER_TIME / 2.0)),
           frames = ceil(job->end / job->frame_interval) + 1;

    double stage = 1.2e-7 * points,
           memory = 15e6 + 2000 * points + 10 * pow(2 * norm(box_size(cell.bounds)) / h, 2), fixed = 0.02;
    if (job->grid_elasticity) {
        double nodes = box_size(job->substrate.box).x * box_size(job->substrate.box).y / (h * h);
        stage += 1.5e-8 * nodes * log2(nodes);
        fixed += 3e-8 * pow(nodes, 1.5);
        memory += 190 * nodes * log2(nodes);
    } else {
        stage += 2.5e-10 * points * points * (paper ? 12 : 1);
        fixed += corrected ? job->end * 0.006 / h * fmax(0.08 / h, 1) : 0;
        memory += corrected ? 50e6 * fmax(0.08 / h, 1) : 0;
    }
    return (kerato_estimate){.seconds = fixed + steps * stages * stage,
                             .memory_bytes = round(memory),
                             .disk_bytes =
                                 round(job->end * ROWS_PER_TIME * 270 + frames * (points * 30 + 150)),
                             .steps = steps,
                             .frames = frames};
}
