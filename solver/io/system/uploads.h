/* What the server adds to a folder of uploaded files. No upload can have such a name. */
#pragma once

/* An object with the folder from which each file came. */
#define FOLDERS_FILE ".folders.json"

/* The runs whose tracks are wanted too: {"folders", "sources": [{"name", and the "id" of a job or the
 * "results" of a sweep}]} */
#define RUNS_FILE ".runs.json"
