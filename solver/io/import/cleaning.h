/* From a record to one smooth piece with its holes, still in the file's coordinates. */
#pragma once

#include "io/import/findings.h"

/* `shape` gets the outer contour first, and has the area that the record fills. */
bool clean_record(findings *f, const record *chosen, outline *shape, kerato_error *error);
