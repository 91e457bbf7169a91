/* The description of an OME-TIFF: its images with their calibration, and which page is which plane. */
#pragma once

#include "io/import/findings.h"

bool is_ome(const char *description);

/* Makes a series of each image, and fills the place of each of the file's `pages`. */
bool read_ome(findings *f, const char *description, record_place *places, int pages, kerato_error *error);
