#include "io/import/settling.h"

#include "core/base/decimal.h"
#include "io/import/branching.h"
#include "io/import/series.h"

static const double LARGEST_NUMBER = 1e20;

static sighting *sighting_at(const sightings *s, guint index) {
    return &g_array_index(s->all, sighting, index);
}

static int in_order(const void *a, const void *b) {
    const sighting *one = a, *other = b;
    if (one->track != other->track)
        return one->track - other->track;
    if (one->time != other->time)
        return compare_doubles(&one->time, &other->time);
    return one->x.x != other->x.x ? compare_doubles(&one->x.x, &other->x.x)
                                  : compare_doubles(&one->x.y, &other->x.y);
}

static void sort_sightings(sightings *s) {
    g_array_sort(s->all, in_order);
    guint kept = 0;
    for (guint k = 0; k < s->all->len; k++)
        if (k > 0 && in_order(sighting_at(s, k), sighting_at(s, kept - 1)) == 0)
            leave_out(s, "Rows that repeat another");
        else
            *sighting_at(s, kept++) = *sighting_at(s, k);
    g_array_set_size(s->all, kept);
}

/* The mean of the steps within tracks that are about as long as the median one. 0 if no track has two times.
 */
static double usual_step(const sightings *s) {
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint k = 1; k < s->all->len; k++) {
        double step = sighting_at(s, k)->time - sighting_at(s, k - 1)->time;
        if (sighting_at(s, k)->track == sighting_at(s, k - 1)->track && step > 0)
            g_array_append_val(steps, step);
    }
    g_array_sort(steps, compare_doubles);
    double sum = 0, count = 0;
    for (guint k = 0; k < steps->len; k++)
        if (fabs(g_array_index(steps, double, k) / g_array_index(steps, double, (steps->len - 1) / 2) - 1) <
            0.3) {
            sum += g_array_index(steps, double, k);
            count++;
        }
    return count > 0 ? round_significant(sum / count, 10) : 0;
}

typedef struct {
    bool has_times, has_frames;
    bool counts_frames;            /* its times are its frames' numbers */
    double first_frame, per_frame; /* the latter in the file's unit of time, or 0 */
} clock_survey;

static clock_survey survey_clock(const sightings *s) {
    clock_survey c = {true, true, true, INFINITY, 0};
    const sighting *first = sighting_at(s, 0), *last = first;
    for (guint k = 0; k < s->all->len; k++) {
        const sighting *seen = sighting_at(s, k);
        c.has_times &= !isnan(seen->time);
        c.has_frames &= !isnan(seen->frame);
        c.counts_frames &= seen->time - seen->frame == sighting_at(s, 0)->time - sighting_at(s, 0)->frame;
        first = seen->frame < first->frame ? seen : first;
        last = seen->frame > last->frame ? seen : last;
    }
    c.first_frame = first->frame;
    c.per_frame =
        c.has_times && last != first ? (last->time - first->time) / (last->frame - first->frame) : 0;
    c.has_times &= !c.has_frames || c.per_frame > 0;
    return c;
}

/* Gives each sighting its time, sorts them, and returns the scale. `*unit` is that of the times. */
static series_scale set_clock(sightings *s, const import_options *options, path_unit *unit,
                              json_t *warnings) {
    clock_survey c = survey_clock(s);
    bool is_given = !isnan(options->frame_interval), is_timed = c.has_times && s->time_unit > 0;
    bool by_frames = c.has_frames && (is_given || !is_timed);
    for (guint k = 0; k < s->all->len && by_frames; k++)
        sighting_at(s, k)->time = sighting_at(s, k)->frame - c.first_frame;
    sort_sightings(s);
    double step = by_frames ? 1 : usual_step(s);
    if (is_timed)
        s->facts.interval =
            (stated){s->time_unit * (c.has_frames ? c.per_frame : step), s->facts.time_source};
    if (is_timed && c.counts_frames && s->time_unit == 1)
        s->facts.doubt =
            "Its times only count the frames, though they are labelled as seconds. If the frames are not 1 s apart, give frame_interval.";
    if (s->facts.doubt && !is_given)
        say(warnings, "%s", s->facts.doubt);
    g_autoptr(GArray) no_places = g_array_new(FALSE, FALSE, sizeof(record_place));
    series_scale scale = scale_of(&s->facts, no_places, options, warnings);
    double factor = is_timed && !is_given ? s->time_unit : scale.interval.value / step;
    *unit = by_frames ? IN_FRAMES : IN_FILE_UNITS;
    if (factor > 0 && isfinite(factor))
        *unit = IN_SECONDS;
    for (guint k = 0; k < s->all->len && *unit == IN_SECONDS; k++)
        sighting_at(s, k)->time *= factor;
    return scale;
}

typedef struct {
    sightings *from;
    destination to;
    path_group like;
    path_group *group; /* of the last track */
    int paths, divided;
} settlement;

static bool add_track(settlement *work, guint first, guint end, path_groups *all, kerato_error *error) {
    int track = sighting_at(work->from, first)->track;
    const char *name = work->from->names->pdata[track], *own_group = work->from->groups->pdata[track];
    g_autoptr(GPtrArray) paths = split_into_paths(sighting_at(work->from, first), end - first);
    if (!paths) {
        fail(error, KERATO_INVALID, "track %.60s has very many points at one time", name);
        return suggest(error, "Give the columns of the track, the time, x and y, as in columns=1,2,3,4.");
    }
    if (own_group || !work->group || work->like.name != work->to.group) {
        work->like.name = (char *)(own_group ? own_group : work->to.group);
        work->group = enter_group(all, work->like, work->to.pooled || own_group || work->group, error);
    }
    work->divided += paths->len > 1;
    work->paths += (int)paths->len;
    for (guint k = 0; work->group && k < paths->len; k++) {
        const GArray *path = paths->pdata[k];
        g_autofree char *piece = paths->len > 1 ? g_strdup_printf("%s.%u", name, k + 1) : g_strdup(name);
        g_autofree char *whole = g_str_equal(work->to.file, work->to.group)
                                     ? g_strdup(piece)
                                     : g_strconcat(work->to.file, ": ", piece, NULL);
        if (!add_path(all, work->group, whole, (const path_point *)path->data, path->len, error))
            return false;
    }
    return work->group;
}

static void tell(const settlement *work, series_scale scale, bool y_down, path_groups *all) {
    const sightings *s = work->from;
    const char *file = work->to.file, *what = NULL;
    json_t *count = NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s is %s, with %d track%s and %u points.", file, s->format, work->paths,
                    work->paths == 1 ? "" : "s", s->all->len);
    if (scale.pixel.value > 0)
        g_string_append_printf(text, " A pixel or unit is %.5g µm, from %s.", scale.pixel.value,
                               scale.pixel.source);
    else
        g_string_append(text, " The size of a pixel in µm is not known.");
    if (work->like.time_unit == IN_SECONDS)
        g_string_append_printf(text, " The points are %.5g s apart, from %s.", work->like.interval,
                               scale.interval.source);
    else
        g_string_append(text, " The time between the points is not known in seconds.");
    say(all->notes, "%s %s", text->str,
        y_down ? "Its y points down, as in an image, and is turned up." : "Its y is taken to point up.");
    for (size_t k = 0; k < json_array_size(s->notes); k++)
        say(all->notes, "%s: %s", file, json_string_value(json_array_get(s->notes, k)));
    json_object_foreach (s->left_out, what, count)
        say(all->notes, "%s: %s are left out: there are %.0f.", file, what, json_number_value(count));
    if (work->divided > 0)
        say(all->warnings,
            "%s: %d of its tracks have several points at one time. They are taken to divide, and each branch counts as a cell.",
            file, work->divided);
    json_array_append_new(
        all->read,
        json_pack("{ss ss si si so ss? so ss? ss}", "file", file, "format", s->format, "tracks", work->paths,
                  "points", (int)s->all->len, "pixel_size",
                  json_rounded(scale.pixel.value > 0 ? scale.pixel.value : (double)NAN, 6), "pixel_size_from",
                  scale.pixel.value > 0 ? scale.pixel.source : NULL, "frame_interval",
                  json_rounded(work->like.time_unit == IN_SECONDS ? work->like.interval : (double)NAN, 6),
                  "frame_interval_from", work->like.time_unit == IN_SECONDS ? scale.interval.source : NULL,
                  "y", y_down ? "down" : "up"));
}

bool settle_sightings(sightings *s, const import_options *options, destination to, path_groups *all,
                      kerato_error *error) {
    if (s->all->len == 0)
        return fail(error, KERATO_INVALID, "it holds no point of a track");
    settlement work = {s, to, {0}, NULL, 0, 0};
    g_autoptr(json_t) warnings = json_array();
    series_scale scale = set_clock(s, options, &work.like.time_unit, warnings);
    work.like.interval = usual_step(s);
    if (!(work.like.interval > 0))
        return fail(error, KERATO_INVALID, "none of its cells is seen at two times");
    work.like.length_unit = s->y_down ? IN_PIXELS : IN_FILE_UNITS;
    if (scale.pixel.value > 0)
        work.like.length_unit = IN_MICROMETRES;
    bool y_down = options->y >= 0 ? options->y == Y_DOWN : s->y_down;
    double pixel = scale.pixel.value > 0 ? scale.pixel.value : 1;
    for (guint k = 0; k < s->all->len; k++) {
        sighting *seen = sighting_at(s, k);
        seen->x = (vec2){pixel * seen->x.x, (y_down ? -pixel : pixel) * seen->x.y};
        if (!(fabs(seen->time) + fabs(seen->x.x) + fabs(seen->x.y) < LARGEST_NUMBER))
            return fail(error, KERATO_INVALID,
                        "track %.60s has a time or a place that is missing or beyond %g",
                        (const char *)s->names->pdata[seen->track], LARGEST_NUMBER);
    }
    for (guint first = 0, end = 0; first < s->all->len; first = end) {
        while (end < s->all->len && sighting_at(s, end)->track == sighting_at(s, first)->track)
            end++;
        if (!add_track(&work, first, end, all, error))
            return false;
    }
    for (size_t k = 0; k < json_array_size(warnings); k++)
        say(all->warnings, "%s: %s", to.file, json_string_value(json_array_get(warnings, k)));
    tell(&work, scale, y_down, all);
    return true;
}
