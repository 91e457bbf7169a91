#include "study/tracks/report.h"

#include "core/base/text.h"
#include "study/csv.h"

/* A pair of points takes about 2 ns, and a point 3 µs to read and write. */
static const double MOST_PAIRS = 2e9, PAIR_SECONDS = 2e-9, POINT_SECONDS = 3e-6, FIGURE_SECONDS = 0.7;

enum { DIGITS = 7, ROSE_BINS = 12 };

/* The figures show so many of a group's cells, and so many points of each path. */
enum { MOST_DRAWN_CELLS = 200, MOST_DRAWN_POINTS = 120 };

static int control_of(const path_groups *all, const track_options *options) {
    const char *wanted = string_at(options->given, "control");
    long number = wanted ? 0 : 1;
    for (guint k = 0; wanted && k < all->groups->len; k++)
        if (g_str_equal(group_at(all, k)->name, wanted))
            return (int)k;
    return !wanted || parse_integer(wanted, 1, all->groups->len, &number) ? (int)number - 1 : -1;
}

bool check_tracks(const path_groups *all, const track_options *options, double *seconds,
                  kerato_error *error) {
    double pairs = 0;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint k = 0; k < all->groups->len; k++) {
        pairs += pairs_within(group_at(all, k), options->lags);
        if (names->len < 200)
            g_string_append_printf(names, "%s%u for \"%.60s\"", k > 0 ? ", " : "", k + 1,
                                   group_at(all, k)->name);
    }
    *seconds = FIGURE_SECONDS + PAIR_SECONDS * pairs + POINT_SECONDS * all->points;
    if (control_of(all, options) < 0) {
        fail(error, KERATO_INVALID, "control is \"%.60s\", which is no group",
             string_at(options->given, "control"));
        return suggest(error, "Give %s.", names->str);
    }
    if (pairs <= MOST_PAIRS)
        return true;
    fail(error, KERATO_INVALID, "%u points at up to %d lags are too much work", all->points, options->lags);
    return suggest(error, "Lower lags to %.0f.", fmax(floor(options->lags * MOST_PAIRS / pairs / 2), 1));
}

static void add_number(json_t *lists, const char *name, double value) {
    if (!json_object_get(lists, name))
        json_object_set_new(lists, name, json_array());
    json_array_append_new(json_object_get(lists, name), json_rounded(value, DIGITS));
}

static void add_mean(json_t *curve, const char *name, const moments *m) {
    double margin = margin_of(m);
    add_number(curve, name, mean_of(m));
    add_number(curve, "low", mean_of(m) - margin);
    add_number(curve, "high", mean_of(m) + margin);
    add_number(curve, "cells", m->count);
}

static json_t *curves_json(const group_measures *m) {
    json_t *msd = json_object(), *autocorrelation = json_object(), *directedness = json_object();
    for (int lag = 0; lag <= m->lags; lag++) {
        if (lag > 0 && m->windows[lag] > 0) {
            add_number(msd, "lag", lag * m->group->interval);
            add_number(msd, "pooled", m->squares[lag] / m->windows[lag]);
            add_mean(msd, "by_cell", &m->msd[lag]);
            add_number(msd, "windows", m->windows[lag]);
        }
        if (m->autocorrelation[lag].count > 0) {
            add_number(autocorrelation, "lag", lag * m->group->interval);
            add_mean(autocorrelation, "mean", &m->autocorrelation[lag]);
        }
    }
    for (int bin = 0; bin < m->bins; bin++)
        if (m->directedness[bin].count > 0) {
            add_number(directedness, "t", m->first_time + (bin + 0.5) * m->bin_width);
            add_mean(directedness, "mean", &m->directedness[bin]);
        }
    return json_pack("{so so so}", "msd", msd, "autocorrelation", autocorrelation, "directedness",
                     directedness);
}

static moments moments_of(const group_measures *m, int measure) {
    moments all = {0};
    for (guint k = 0; k < m->group->paths->len; k++)
        moments_add(&all, m->cells[k].of[measure]);
    return all;
}

/* Rayleigh's test, and the rose, of the net displacements. The rose's first bin is centred on 0°. */
static json_t *directions_json(const group_measures *m) {
    double n = 0;
    int bins[ROSE_BINS] = {0};
    vec2 sum = {0, 0};
    for (guint k = 0; k < m->group->paths->len; k++) {
        double angle = m->cells[k].of[PATH_DIRECTION];
        if (isnan(angle))
            continue;
        n++;
        sum = add(sum, direction(radians(angle)));
        bins[(lround(angle * ROSE_BINS / 360) + ROSE_BINS) % ROSE_BINS]++;
    }
    json_t *rose = json_array();
    for (int bin = 0; bin < ROSE_BINS; bin++)
        json_array_append_new(rose, json_integer(bins[bin]));
    double p = n > 1 ? exp(sqrt(1 + 4 * n + 4 * (n * n - dot(sum, sum))) - (1 + 2 * n)) : (double)NAN;
    return json_pack("{so so so}", "rayleigh_p", json_rounded(p, 4), "mean_direction",
                     json_rounded(n > 0 ? degrees(atan2(sum.y, sum.x)) : (double)NAN, 5), "rose", rose);
}

static json_t *drawn_json(const group_measures *m) {
    json_t *paths = json_array(), *values = json_object();
    guint count = m->group->paths->len, drawn = MIN(count, MOST_DRAWN_CELLS);
    for (guint n = 0; n < drawn; n++) {
        guint k = (guint)((guint64)n * count / drawn);
        const cell_path *path = path_at(m->group, k);
        const path_point *p = points_of(m->group, path);
        json_t *flat = json_array();
        for (guint i = 0, shown = MIN(path->count, MOST_DRAWN_POINTS); i < shown; i++) {
            vec2 x = sub(p[i * (path->count - 1) / (shown - 1)].x, p->x);
            json_array_append_new(flat, json_rounded(x.x, 4));
            json_array_append_new(flat, json_rounded(x.y, 4));
        }
        json_array_append_new(paths, flat);
        for (int measure = 0; measure < AVERAGED_MEASURES; measure++)
            add_number(values, PATH_MEASURE_NAMES[measure], m->cells[k].of[measure]);
    }
    return json_pack("{so so}", "paths", paths, "values", values);
}

static json_t *bounded_json(bounded b) {
    return json_pack("{so so so}", "value", json_rounded(b.value, 5), "low", json_rounded(b.low, 3), "high",
                     json_rounded(b.high, 3));
}

static json_t *group_json(const group_measures *m, json_t *notes) {
    const path_group *g = m->group;
    json_t *measures = json_object();
    for (int measure = 0; measure < AVERAGED_MEASURES; measure++) {
        moments all = moments_of(m, measure);
        json_object_set_new(measures, PATH_MEASURE_NAMES[measure], moments_json(&all));
    }
    json_t *group =
        json_pack("{ss sb si so so so so so}", "name", g->name, "simulated", g->simulated, "cells",
                  (int)g->paths->len, "frame_interval", json_rounded(g->interval, DIGITS), "measures",
                  measures, "persistence", bounded_json(m->persistence), "diffusion",
                  bounded_json(m->diffusion), "fit_to", json_rounded(m->fitted_lags * g->interval, DIGITS));
    json_object_update_new(group, directions_json(m));
    json_object_update_new(group, json_pack("{so so}", "curves", curves_json(m), "drawn", drawn_json(m)));
    if (m->doubt)
        say(notes, "%s: %s", g->name, m->doubt);
    else if (number_or(group, "rayleigh_p", 1) < 0.05)
        say(notes,
            "%s: The cells favour a direction, which the formula for persistence and diffusion leaves out.",
            g->name);
    if (m->gaps > 0)
        say(notes, "%s: %d tracks have gaps, across which the path is taken as straight.", g->name, m->gaps);
    if (m->longest_span > m->lags)
        say(notes, "The lags end at %d frames. The option lags gives more.", m->lags);
    return group;
}

/* For each path of `m`, the index of its replicate in `control`, or -1. NULL unless at least two have one.
 * Free it. */
static int *find_partners(const path_group *group, const path_group *control) {
    if (!group->pairing || g_strcmp0(group->pairing, control->pairing) != 0)
        return NULL;
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint k = 0; k < control->paths->len; k++)
        g_hash_table_insert(by_name, path_at(control, k)->name, (void *)path_at(control, k));
    g_autofree int *partners = g_new(int, group->paths->len);
    int found = 0;
    for (guint k = 0; k < group->paths->len; k++) {
        const cell_path *partner = g_hash_table_lookup(by_name, path_at(group, k)->name);
        partners[k] = partner ? (int)(partner - path_at(control, 0)) : -1;
        found += partner != NULL;
    }
    return found >= 2 ? g_steal_pointer(&partners) : NULL;
}

static void add_differences(const group_measures *m, const group_measures *control, json_t *differences) {
    g_autofree int *partners = find_partners(m->group, control->group);
    for (int measure = 0; measure < PATH_DURATION; measure++) {
        moments own = moments_of(m, measure), usual = moments_of(control, measure), pairs = {0};
        for (guint k = 0; partners && k < m->group->paths->len; k++)
            if (partners[k] >= 0)
                moments_add(&pairs, m->cells[k].of[measure] - control->cells[partners[k]].of[measure]);
        double difference = partners ? mean_of(&pairs) : mean_of(&own) - mean_of(&usual);
        double margin = partners ? margin_of(&pairs) : margin_between(&own, &usual);
        json_array_append_new(
            differences,
            json_pack("{ss ss ss so so so sb}", "group", m->group->name, "control", control->group->name,
                      "measure", PATH_MEASURE_NAMES[measure], "difference", json_rounded(difference, DIGITS),
                      "low", json_rounded(difference - margin, DIGITS), "high",
                      json_rounded(difference + margin, DIGITS), "paired", partners != NULL));
    }
}

typedef struct {
    cell_tables *tables;
    guint first_id; /* of the present group */
} table_filler;

static void put_curves(void *context, const path_group *group, guint path, int lags, const double *msd,
                       const double *autocorrelation) {
    const table_filler *filler = context;
    GString *out = filler->tables->lags;
    for (int lag = 1; lag <= lags; lag++) {
        if (isnan(msd[lag]))
            continue;
        append_digits(out, filler->first_id + path, 1);
        csv_rounded(out, lag * group->interval);
        csv_rounded(out, msd[lag]);
        csv_rounded(out, autocorrelation[lag]);
        g_string_append_c(out, '\n');
    }
}

static void put_cells(const group_measures *m, const table_filler *filler) {
    GString *out = filler->tables->cells;
    for (guint k = 0; k < m->group->paths->len; k++) {
        append_digits(out, filler->first_id + k, 1);
        csv_text(out, m->group->name);
        csv_text(out, path_at(m->group, k)->name);
        csv_number(out, path_at(m->group, k)->count);
        for (int measure = 0; measure < PATH_MEASURES; measure++)
            csv_rounded(out, m->cells[k].of[measure]);
        g_string_append_c(out, '\n');
    }
}

static void begin_tables(cell_tables *tables) {
    *tables =
        (cell_tables){g_string_new("id,group,track,points"), g_string_new("id,lag,msd,autocorrelation\n")};
    for (int measure = 0; measure < PATH_MEASURES; measure++)
        csv_text(tables->cells, PATH_MEASURE_NAMES[measure]);
    g_string_append_c(tables->cells, '\n');
}

json_t *track_report(const path_groups *all, const track_options *options, cell_tables *tables) {
    guint count = all->groups->len;
    g_autofree group_measures *measured = g_new0(group_measures, count);
    json_t *groups = json_array(), *differences = json_array(), *notes = json_copy(all->notes);
    table_filler filler = {tables, 1};
    if (tables)
        begin_tables(tables);
    for (guint k = 0; k < count; k++) {
        measure_group(group_at(all, k), options, tables ? put_curves : NULL, &filler, &measured[k]);
        json_array_append_new(groups, group_json(&measured[k], notes));
        if (tables)
            put_cells(&measured[k], &filler);
        filler.first_id += group_at(all, k)->paths->len;
    }
    int control = MAX(control_of(all, options), 0);
    for (guint k = 0; k < count; k++)
        if ((int)k != control)
            add_differences(&measured[k], &measured[control], differences);
    for (guint k = 0; k < count; k++)
        group_measures_clear(&measured[k]);
    const path_group *first = group_at(all, 0);
    json_t *report =
        json_pack("{si ss s{ss ss} sO sf si si}", "format", TRACKS_FORMAT, "kerato", KERATO_VERSION, "units",
                  "length", PATH_UNIT_NAMES[first->length_unit], "time", PATH_UNIT_NAMES[first->time_unit],
                  "options", options->given, "direction", options->direction, "cells",
                  (int)filler.first_id - 1, "group_count", (int)count);
    json_object_update_new(report, json_pack("{sO sO so sO so so}", "requests", all->requests, "warnings",
                                             all->warnings, "notes", notes, "read", all->read, "differences",
                                             differences, "groups", groups));
    return report;
}
