/* A reader for each format. Each adds records and series to the findings, and draws no conclusions from them.
 */
#pragma once

#include "io/import/findings.h"
#include "io/import/sightings.h"

/* Reads any format. Fails unless it finds a record that may be chosen. */
bool read_file_of_cells(findings *f, const char *bytes, size_t size, kerato_error *error);

bool is_binary_format(const char *bytes, size_t size);
bool is_json(const char *text);
bool is_xml(const char *text);
bool is_quimp(const char *text);

/* These take decoded text, which ends with a zero. */
bool read_json_outlines(findings *f, const char *text, kerato_error *error);
bool read_trackmate(findings *f, const char *text, kerato_error *error);
bool read_quimp(findings *f, const char *text, kerato_error *error);
bool read_points(findings *f, const char *text, kerato_error *error);

bool read_roi(findings *f, const char *bytes, size_t size, kerato_error *error);
bool read_roi_set(findings *f, const char *bytes, size_t size, kerato_error *error);
bool read_png(findings *f, const char *bytes, size_t size, kerato_error *error);
bool read_tiff(findings *f, const char *bytes, size_t size, kerato_error *error);

/* The places of the spots, from TrackMate's whole file or from its export of tracks alone. */
bool read_trackmate_tracks(const char *text, const import_options *options, sightings *found,
                           kerato_error *error);
