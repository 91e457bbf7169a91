#include "core/analysis/summary.h"

#include "core/analysis/explanation.h"
#include "core/analysis/group.h"
#include "core/analysis/motion.h"

#include <kerato/kerato.h>

static void put(json_t *summary, const char *key, double value) {
    json_object_set_new(summary, key, json_rounded(value, 6));
}

static motion judge_window(const track_row *rows, int row_count, double duration, double reach,
                           const problem_spec *problem) {
    g_autofree motion_sample *samples = g_new(motion_sample, row_count);
    int count = 0;
    for (int k = 0; k < row_count; k++) {
        const double *row = rows[k].values;
        if (fabs(remainder(row[TRACK_T] * ROWS_PER_TIME, 1)) < 1e-4) /* the last row may fall between ticks */
            samples[count++] = (motion_sample){
                {row[TRACK_X], row[TRACK_Y]}, row[TRACK_HORN_LEFT], row[TRACK_HORN_RIGHT], row[TRACK_PIECES]};
    }
    double cycle = shortest_period(problem, rows[row_count / 2].values[TRACK_T]);
    return judge_motion(&(motion_record){samples, count, 1.0 / ROWS_PER_TIME, duration, reach,
                                         problem->spacing, cycle, problem->noise.amplitude,
                                         problem->noise.time});
}

static void put_shape(json_t *summary, const track_row *rows, int count) {
    static const track_column MEANS[] = {TRACK_AREA,   TRACK_PERIMETER,    TRACK_LENGTH,
                                         TRACK_WIDTH,  TRACK_ASPECT_RATIO, TRACK_TRACTION,
                                         TRACK_DIPOLE, TRACK_STRAIN_ENERGY};
    static const track_column FINALS[] = {TRACK_X, TRACK_Y, TRACK_HEADING, TRACK_PIECES, TRACK_HOLES};
    for (size_t column = 0; column < G_N_ELEMENTS(MEANS); column++) {
        double sum = 0;
        for (int k = 0; k < count; k++)
            sum += rows[k].values[MEANS[column]];
        put(summary, TRACK_NAMES[MEANS[column]], sum / count);
    }
    for (size_t column = 0; column < G_N_ELEMENTS(FINALS); column++)
        put(summary, TRACK_NAMES[FINALS[column]], rows[count - 1].values[FINALS[column]]);
}

/* The direction in which the cell got on, which its swings hardly change. NaN for a cell at rest. */
static double mean_heading(const track_row *rows, int count) {
    const double *first = rows[0].values, *last = rows[count - 1].values;
    vec2 way = {last[TRACK_X] - first[TRACK_X], last[TRACK_Y] - first[TRACK_Y]};
    bool moved = norm(way) > LEAST_SPEED * (last[TRACK_T] - first[TRACK_T]);
    return moved ? degrees(atan2(way.y, way.x)) : (double)NAN;
}

json_t *summarize_cell(const kerato_sim *sim, int cell) {
    const problem_spec *problem = &sim->problem;
    const track_record *record = &sim->records[cell];
    int count = 0;
    const track_row *window = record_since(record, window_start(problem, sim->t), &count);
    /* An extension counts as part of the longer run, as far as it can fill that run's window. */
    double duration = fmin(sim->t - problem->since, 2 * (sim->t - problem->begin));
    bool vanished = !(record->last.values[TRACK_AREA] > 0);
    motion m = vanished ? NO_MOTION : judge_window(window, count, duration, record->past.reach, problem);
    json_t *summary = json_pack("{ss}", "regime", REGIME_NAMES[m.regime]);
    put(summary, "speed", m.speed);
    put(summary, "period", m.period);
    put(summary, "lateral_amplitude", m.lateral_amplitude);
    put(summary, "horn_phase", m.horn_phase);
    put(summary, "turning_rate", m.turning_rate);
    put(summary, "pinch_off", record->past.pinch_off);
    put(summary, "path_length", record->past.path_length);
    put_shape(summary, window, count);
    put(summary, "stop_period", m.stop_period);
    put(summary, "mean_heading", vanished ? (double)NAN : mean_heading(window, count));
    explain_cell(sim, cell, &m, summary);
    return summary;
}

json_t *summarize(const kerato_sim *sim) {
    json_t *summary = json_pack("{ss?}", "ending", ending_name(sim->ending));
    json_object_update_new(summary, summarize_cell(sim, 0));
    json_object_update_new(summary,
                           json_pack("{so s[oo] sI si s{ss ss si si}}", "t", json_rounded(sim->t, 10),
                                     "window", json_rounded(window_start(&sim->problem, sim->t), 10),
                                     json_rounded(sim->t, 10), "steps", (json_int_t)sim->mover->steps,
                                     "frames", sim->frames, "versions", "kerato", KERATO_VERSION, "commit",
                                     kerato_commit(), "spec", sim->problem.version, "folder", FOLDER_FORMAT));
    summarize_group(sim, summary);
    explain_group(&sim->problem, summary);
    return summary;
}

char *kerato_sim_summary_json(const kerato_sim *sim, kerato_error *error) {
    if (!sim_is_usable(sim, error))
        return NULL;
    g_autoptr(json_t) summary = summarize(sim);
    return json_pretty(summary);
}
