/* What follows from a series and the options: its scale, its times, and an account of both. */
#pragma once

#include "io/import/findings.h"

/* Once a file is read: gives records their frames, drops times that cannot be right, and notes what is
 * hidden. */
void settle_records(findings *f);

typedef struct {
    stated pixel;    /* in micrometres */
    stated interval; /* in seconds; with `by_times`, the mean */
    bool by_times;   /* each record's own time counts */
} series_scale;

/* The file's own, unless an option overrides it. That adds a sentence to `warnings`. `places` are those of
 * the series' records. */
series_scale scale_of(const series *s, const GArray *places, const import_options *options, json_t *warnings);

/* The distinct frames among the record_place `places`. */
int count_frames(const GArray *places);

/* Whether the times rise with the frames. */
bool has_sound_times(const GArray *places);

/* {"format", "series", "outlines", "frames", "pixel_size", "pixel_size_from", "frame_interval",
 * "frame_interval_from"} */
json_t *describe_series(const char *format, const series *s, const GArray *places, series_scale scale);

/* The same as sentences, without the names. */
json_t *tell_reading(const json_t *described);
