#include "io/import/series.h"

/* Values that differ by less are the same, as a file rounds them. */
static const double ROUNDING = 1e-3;

static const record_place *place_at(const GArray *places, guint index) {
    return &g_array_index(places, record_place, index);
}

static int by_frame(const void *a, const void *b) {
    int one = ((const record_place *)a)->frame, other = ((const record_place *)b)->frame;
    return (one > other) - (one < other);
}

/* One place for each frame, in order. */
static GArray *one_of_each_frame(const GArray *places) {
    GArray *sorted = g_array_copy((GArray *)places);
    g_array_sort(sorted, by_frame);
    guint count = 0;
    for (guint k = 0; k < sorted->len; k++)
        if (k == 0 || place_at(sorted, k)->frame != place_at(sorted, count - 1)->frame)
            g_array_index(sorted, record_place, count++) = *place_at(sorted, k);
    return g_array_set_size(sorted, count);
}

int count_frames(const GArray *places) {
    g_autoptr(GArray) frames = one_of_each_frame(places);
    return (int)frames->len;
}

bool has_sound_times(const GArray *places) {
    for (guint k = 0; k < places->len; k++)
        if (!isfinite(place_at(places, k)->seconds))
            return false;
    g_autoptr(GArray) frames = one_of_each_frame(places);
    for (guint k = 1; k < frames->len; k++)
        if (place_at(frames, k)->seconds <= place_at(frames, k - 1)->seconds)
            return false;
    return true;
}

/* A film is often stored as a stack of depths. */
static void take_depths_as_frames(findings *f) {
    bool frames_differ = false, depths_differ = false;
    for (guint k = 1; k < f->records->len; k++) {
        frames_differ |= record_at(f, k)->place.frame != record_at(f, 0)->place.frame;
        depths_differ |= record_at(f, k)->place.depth != record_at(f, 0)->place.depth;
    }
    if (frames_differ || !depths_differ)
        return;
    note(f, "All outlines have the same time, so their z positions are taken as frames.");
    for (guint k = 0; k < f->records->len; k++)
        record_at(f, k)->place.frame = record_at(f, k)->place.depth;
}

static void note_hidden(findings *f) {
    g_autoptr(json_t) counts = json_object();
    for (guint k = 0; k < f->records->len; k++) {
        const char *hidden = record_at(f, k)->place.hidden;
        if (hidden && (int)k + 1 != f->options->cell)
            json_object_set_new(counts, hidden, json_real(number_or(counts, hidden, 0) + 1));
    }
    const char *what = NULL;
    json_t *count = NULL;
    json_object_foreach (counts, what, count)
        note_always(f, "%s are left out: there are %.0f.", what, json_number_value(count));
}

void settle_records(findings *f) {
    take_depths_as_frames(f);
    note_hidden(f);
    for (guint k = 0; k < f->series->len; k++) {
        series *s = &g_array_index(f->series, series, k);
        if (f->series->len == 1)
            name_series(s, "");
        else if (!*s->name)
            g_snprintf(s->name, sizeof s->name, "series %u", k + 1);
    }
}

static bool is_same(double a, double b) {
    return fabs(a - b) <= ROUNDING * a;
}

static stated choose_pixel(const series *s, double given, json_t *warnings) {
    if (isnan(given) || is_same(given, s->pixel.value))
        return s->pixel;
    if (s->has_lengths && is_same(given, s->image_pixel)) {
        json_array_append_new(
            warnings,
            json_string(
                "The option pixel_size is not applied, since the file's coordinates have been scaled by it already."));
        return s->pixel;
    }
    if (s->has_lengths)
        json_array_append_new(
            warnings,
            json_sprintf(
                "The file's coordinates are lengths already, by %s, and the option pixel_size scales them by a further %.4g. Leave it out unless that is meant.",
                s->pixel.source, given / s->pixel.value));
    else if (s->pixel.value > 0)
        json_array_append_new(warnings, json_sprintf("The option pixel_size overrides the %.5g µm from %s.",
                                                     s->pixel.value, s->pixel.source));
    return (stated){given, "the option pixel_size"};
}

static void take_own_times(const series *s, const GArray *places, series_scale *scale, json_t *warnings) {
    g_autoptr(GArray) frames = one_of_each_frame(places);
    if (!s->time_source || frames->len < 2)
        return;
    if (!has_sound_times(places)) {
        json_array_append_new(
            warnings, json_sprintf("The times from %s are not used, since some are missing or do not rise.",
                                   s->time_source));
        return;
    }
    const record_place *first = place_at(frames, 0), *last = place_at(frames, frames->len - 1);
    scale->interval =
        (stated){(last->seconds - first->seconds) / (last->frame - first->frame), s->time_source};
    scale->by_times = true;
}

series_scale scale_of(const series *s, const GArray *places, const import_options *options,
                      json_t *warnings) {
    series_scale scale = {choose_pixel(s, options->pixel_size, warnings), s->interval, false};
    take_own_times(s, places, &scale, warnings);
    double given = options->frame_interval;
    if (isnan(given) && s->doubt && count_frames(places) > 1)
        json_array_append_new(warnings, json_string(s->doubt));
    if (isnan(given))
        return scale;
    if (scale.interval.value > 0 && !s->doubt && !is_same(given, scale.interval.value))
        json_array_append_new(warnings,
                              json_sprintf("The option frame_interval overrides the %.5g s from %s.",
                                           scale.interval.value, scale.interval.source));
    return (series_scale){scale.pixel, {given, "the option frame_interval"}, false};
}

static void add_stated(json_t *described, const char *name, const char *source_name, stated number) {
    bool is_known = number.value > 0;
    json_object_set_new(described, name, is_known ? json_rounded(number.value, 6) : json_null());
    json_object_set_new(described, source_name, is_known ? json_string(number.source) : json_null());
}

json_t *describe_series(const char *format, const series *s, const GArray *places, series_scale scale) {
    json_t *described = json_pack("{ss ss? si si}", "format", format, "series", *s->name ? s->name : NULL,
                                  "outlines", (int)places->len, "frames", count_frames(places));
    add_stated(described, "pixel_size", "pixel_size_from", scale.pixel);
    add_stated(described, "frame_interval", "frame_interval_from", scale.interval);
    return described;
}

json_t *tell_reading(const json_t *described) {
    double outlines = number_at(described, "outlines"), frames = number_at(described, "frames");
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "Read %.0f outline%s in %.0f frame%s.", outlines, outlines == 1 ? "" : "s", frames,
                    frames == 1 ? "" : "s");
    if (string_at(described, "pixel_size_from"))
        g_string_append_printf(text, " A pixel or unit is %.5g µm, from %s.",
                               number_at(described, "pixel_size"), string_at(described, "pixel_size_from"));
    else
        g_string_append(text, " The size of a pixel in µm is not known.");
    if (frames > 1 && string_at(described, "frame_interval_from"))
        g_string_append_printf(text, " The frames are %.5g s apart on average, from %s.",
                               number_at(described, "frame_interval"),
                               string_at(described, "frame_interval_from"));
    else if (frames > 1)
        g_string_append(text, " The time between the frames is not known.");
    return json_string(text->str);
}
