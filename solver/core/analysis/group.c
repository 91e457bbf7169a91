#include "core/analysis/group.h"

#include "core/analysis/regime.h"
#include "core/analysis/summary.h"

static json_t *list_contacts(const kerato_sim *sim) {
    json_t *list = json_array();
    int cells = sim->problem.cell_count;
    for (guint k = 0; k < sim->contacts->len; k++) {
        const contact *c = &g_array_index(sim->contacts, contact, k);
        json_array_append_new(list, json_pack("{si si so so so so}", "cell", c->cell,
                                              c->body < cells ? "other_cell" : "obstacle",
                                              c->body < cells ? c->body : c->body - cells, "first",
                                              json_rounded(c->first, 8), "last", json_rounded(c->last, 8),
                                              "duration", json_rounded(c->duration, 6), "least_gap",
                                              json_rounded(c->least_gap, 4)));
    }
    return list;
}

/* The mean over the window of |<exp(i harmonic θ)>|, where θ is the axis of each cell that moves. */
static double order_of_headings(const kerato_sim *sim, int harmonic) {
    int cells = sim->problem.cell_count, rows = 0, counted = 0;
    g_autofree const track_row **windows = g_new(const track_row *, cells);
    for (int cell = 0; cell < cells; cell++)
        windows[cell] = record_since(&sim->records[cell], window_start(&sim->problem, sim->t), &rows);
    double sum = 0;
    for (int row = 0; row < rows; row++) {
        vec2 resultant = {0, 0};
        int moving = 0;
        for (int cell = 0; cell < cells; cell++) {
            const double *values = windows[cell][row].values;
            if (values[TRACK_SPEED] < LEAST_SPEED)
                continue;
            resultant = add(resultant, direction(harmonic * radians(values[TRACK_AXIS])));
            moving++;
        }
        if (moving >= 2) {
            sum += norm(resultant) / moving;
            counted++;
        }
    }
    return counted > 0 ? sum / counted : (double)NAN;
}

/* A tie does not count as steady. */
static double weight_of(const json_t *cell, const json_t *regimes) {
    return number_at(regimes, string_at(cell, "regime")) - (regime_of(cell) == REGIME_STEADY ? 0.5 : 0);
}

/* The first cell of those with the commonest regime. `regimes` receives the count of each. */
static json_t *typical_cell(const json_t *cells, json_t *regimes) {
    for (size_t k = 0; k < json_array_size(cells); k++) {
        const char *name = string_at(json_array_get(cells, k), "regime");
        json_object_set_new(regimes, name, json_integer((json_int_t)number_at(regimes, name) + 1));
    }
    json_t *typical = json_array_get(cells, 0);
    for (size_t k = 1; k < json_array_size(cells); k++)
        if (weight_of(json_array_get(cells, k), regimes) > weight_of(typical, regimes))
            typical = json_array_get(cells, k);
    return typical;
}

static json_t *mean_of(const json_t *cells, const char *key) {
    double sum = 0, count = 0;
    for (size_t k = 0; k < json_array_size(cells); k++) {
        sum += number_at(json_array_get(cells, k), key);
        count += json_is_number(json_object_get(json_array_get(cells, k), key));
    }
    return count > 0 ? json_rounded(sum / count, 6) : json_null();
}

static json_t *mean_angle(const json_t *cells, const char *key) {
    vec2 sum = {0, 0};
    for (size_t k = 0; k < json_array_size(cells); k++) {
        const json_t *angle = json_object_get(json_array_get(cells, k), key);
        sum = json_is_number(angle) ? add(sum, direction(radians(json_number_value(angle)))) : sum;
    }
    return norm(sum) > 0 ? json_rounded(degrees(atan2(sum.y, sum.x)), 6) : json_null();
}

static void summarize_cells(const kerato_sim *sim, json_t *summary) {
    static const char *const MEANS[] = {"speed",
                                        "period",
                                        "lateral_amplitude",
                                        "turning_rate",
                                        "pinch_off",
                                        "path_length",
                                        "area",
                                        "perimeter",
                                        "length",
                                        "width",
                                        "aspect_ratio",
                                        "traction",
                                        "dipole",
                                        "strain_energy",
                                        "x",
                                        "y",
                                        "stop_period"};
    json_t *cells = json_array(), *regimes = json_object();
    g_autoptr(json_t) living = json_array();
    for (int k = 0; k < sim->problem.cell_count; k++) {
        json_t *cell = summarize_cell(sim, k);
        if (number_at(cell, "pieces") > 0)
            json_array_append(living, cell);
        json_array_append_new(cells, cell);
    }
    /* A vanished cell's zeros would pass for small, round cells. */
    const json_t *counted = json_array_size(living) > 0 ? living : cells;
    json_object_update(summary, typical_cell(counted, regimes));
    json_int_t vanished = (json_int_t)(json_array_size(cells) - json_array_size(living));
    if (vanished == sim->problem.cell_count)
        json_object_clear(regimes);
    if (vanished > 0)
        json_object_set_new(regimes, "vanished", json_integer(vanished));
    for (size_t k = 0; k < G_N_ELEMENTS(MEANS); k++)
        json_object_set_new(summary, MEANS[k], mean_of(counted, MEANS[k]));
    json_object_set_new(summary, "heading", mean_angle(counted, "heading"));
    json_object_set_new(summary, "mean_heading", mean_angle(counted, "mean_heading"));
    json_object_update_new(summary,
                           json_pack("{so so so so}", "alignment", json_rounded(order_of_headings(sim, 1), 4),
                                     "axis_alignment", json_rounded(order_of_headings(sim, 2), 4), "regimes",
                                     regimes, "cells", cells));
    json_object_set_new(json_object_get(summary, "versions"), "folder", json_integer(GROUP_FOLDER_FORMAT));
}

void summarize_group(const kerato_sim *sim, json_t *summary) {
    if (sim->problem.group)
        summarize_cells(sim, summary);
    if (sim->problem.group || has_contacts(&sim->problem))
        json_object_set_new(summary, "contacts", list_contacts(sim));
}
