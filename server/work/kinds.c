#include "work/kinds.h"

#include "config/config.h"
#include "study/convergence.h"

#define LIST(...)                                                                                            \
    (const char *const[]) {                                                                                  \
        __VA_ARGS__, NULL                                                                                    \
    }

static kerato_estimate estimate_run(const char *stored) {
    kerato_spec *spec = kerato_spec_parse(stored, strlen(stored));
    kerato_estimate cost = kerato_spec_estimate(spec);
    kerato_spec_free(spec);
    return cost;
}

static kerato_estimate estimate_request(const char *stored) {
    const double MEGABYTES = 200; /* enough for all but very large files */
    g_autoptr(json_t) request = json_parse(stored);
    return (kerato_estimate){.seconds = number_at(request, "seconds"), .memory_bytes = MEGABYTES * MEGABYTE};
}

static const process_traits RUN = {.command = "run",
                                   .input = "spec.json",
                                   .result = "summary.json",
                                   .runs_spec = true,
                                   .position_key = "t",
                                   .count_key = "frames",
                                   .position_format = "t = %g",
                                   .position_scale = 1,
                                   .items = "frames",
                                   .saved_work = "checkpoint.json",
                                   .kept_files =
                                       LIST("spec.json", "status.json", "summary.json", "checkpoint.json",
                                            "checkpoint-before.json", "frames.csv", "outlines.csv",
                                            "track.csv", "run.log", "labels.json"),
                                   .estimate = estimate_run,
                                   .if_too_long = "Lower time.end or raise numerics.spacing.",
                                   .if_too_large = "Raise numerics.spacing, or use the contour method.",
                                   .if_over_quota = "Delete some jobs, or raise output.frame_interval."};

static const process_traits FIT = {
    .command = "fit",
    .input = UPLOADS_FOLDER,
    .result = "fit.json",
    .most_files = 10000,
    .own_bytes = 1e5,
    .item_bytes = 1e5,
    .position_key = "progress",
    .count_key = "cells_done",
    .position_format = "%.0f%%",
    .position_scale = 100,
    .items = "cells",
    .saved_work = "journal.jsonl",
    .appends_saved_work = true,
    .kept_files = LIST(UPLOADS_FOLDER, OPTIONS_FILE, "inputs.json", "journal.jsonl", "run.log"),
    .estimate = estimate_request,
    .listed_members = LIST("overlap", "ellipse_overlap", "verdicts", "caveats"),
    .long_members = LIST("cells", "spec", "read"),
    .long_list = "cells",
    .long_item_members = LIST("spec", "outline", "model", "ellipse"),
    .if_too_long = "Retry it, and it goes on with the cells that are left.",
    .if_too_large = "Send smaller files, or fewer.",
    .if_over_quota = "Delete some jobs."};

static const process_traits ANALYSIS = {.command = "tracks",
                                        .input = UPLOADS_FOLDER,
                                        .result = "tracks.json",
                                        .most_files = 10000,
                                        .takes_runs = true,
                                        .own_bytes = 2e6,
                                        .item_bytes = 1e4,
                                        .position_key = "progress",
                                        .count_key = "cells_done",
                                        .position_format = "%.0f%%",
                                        .position_scale = 100,
                                        .items = "cells",
                                        .saved_work = "tracks.json",
                                        .kept_files =
                                            LIST(UPLOADS_FOLDER, OPTIONS_FILE, "inputs.json", "run.log"),
                                        .estimate = estimate_request,
                                        .listed_members = LIST("group_count"),
                                        .long_members = LIST("groups", "differences", "read", "notes"),
                                        .long_list = "groups",
                                        .long_item_members = LIST("curves", "drawn"),
                                        .if_too_long = "Take fewer tracks at a time.",
                                        .if_too_large = "Take fewer tracks at a time.",
                                        .if_over_quota = "Delete some jobs."};

static const process_traits DIAGRAM = {.command = "steady",
                                       .input = UPLOADS_FOLDER,
                                       .result = "steady.json",
                                       .most_files = 1,
                                       .own_bytes = 5e6,
                                       .item_bytes = 1e4,
                                       .position_key = "progress",
                                       .count_key = "parts_done",
                                       .position_format = "%.0f%%",
                                       .position_scale = 100,
                                       .items = "parts",
                                       .saved_work = "steady.json",
                                       .kept_files =
                                           LIST(UPLOADS_FOLDER, OPTIONS_FILE, "inputs.json", "run.log"),
                                       .estimate = estimate_request,
                                       .listed_members = LIST("verdict"),
                                       .long_members = LIST("states", "spec", "slices", "runs"),
                                       .long_list = "states",
                                       .long_item_members = LIST("outline", "mode"),
                                       .if_too_long = "Narrow the range, or take fewer runs or slices.",
                                       .if_too_large = "Raise numerics.spacing.",
                                       .if_over_quota = "Delete some jobs."};

static const work_link DIAGRAM_LINKS[] = {{"result", "/steady.json"},  {"states", "/states.csv"},
                                          {"diagram", "/diagram.png"}, {"log", "/log"},
                                          {"cancel", "/cancel"},       {0}};

static const work_link ANALYSIS_LINKS[] = {{"result", "/tracks.json"},
                                           {"cells", "/cells.csv"},
                                           {"groups", "/groups.csv"},
                                           {"msd", "/msd.csv"},
                                           {"origin", "/origin.png"},
                                           {"measures", "/measures.png"},
                                           {"log", "/log"},
                                           {"cancel", "/cancel"},
                                           {0}};

static const work_link JOB_LINKS[] = {{"latest", "/frames/latest.png"},
                                      {"frames", "/frames"},
                                      {"track", "/track.csv"},
                                      {"outlines", "/outlines.csv"},
                                      {"log", "/log"},
                                      {"overview", "/overview.png"},
                                      {"kymograph", "/kymograph.png"},
                                      {"movie", "/movie.gif"},
                                      {"archive", "/archive.zip"},
                                      {"cancel", "/cancel"},
                                      {0}};

static const work_link FIT_LINKS[] = {{"result", "/fit.json"}, {"results", "/results.csv"},
                                      {"spec", "/spec.json"},  {"overlay", "/overlay.png"},
                                      {"cells", "/cells.png"}, {"log", "/log"},
                                      {"cancel", "/cancel"},   {0}};

static const work_link SWEEP_LINKS[] = {
    {"results", "/results.csv"}, {"archive", "/archive.zip"},       {"plot", "/plot.png"},
    {"regimes", "/regimes.png"}, {"shapes", "/shapes.png"},         {"cancel", "/cancel"},
    {"retry", "/retry"},         {"conditions", "/conditions.csv"}, {0}};

/* To the API, a check is a sweep with a verdict. */
const kind_traits KINDS[WORK_KINDS] = {
    [A_JOB] = {"job", "jobs", JOB_LINKS, LIST("name", "tags", "notes", "priority", "pinned", "units"),
               .process = &RUN},
    [A_FIT] = {"fit", "fits", FIT_LINKS, LIST("name", "tags", "notes", "priority", "pinned"),
               .process = &FIT},
    [AN_ANALYSIS] = {"analysis", "tracks", ANALYSIS_LINKS,
                     LIST("name", "tags", "notes", "priority", "pinned"), .process = &ANALYSIS},
    [A_DIAGRAM] = {"diagram", "diagrams", DIAGRAM_LINKS, LIST("name", "tags", "notes", "priority", "pinned"),
                   .process = &DIAGRAM},
    [A_SWEEP] = {"sweep", "sweeps", SWEEP_LINKS, LIST("name", "tags", "notes", "units"), .judge = NULL},
    [A_CHECK] = {"sweep", "sweeps", SWEEP_LINKS, LIST("name", "tags", "notes", "units"),
                 .judge = judge_check}};

work_kind kind_named(const char *name) {
    for (int kind = 0; kind < WORK_KINDS; kind++)
        if (g_strcmp0(name, KINDS[kind].name) == 0)
            return (work_kind)kind;
    return A_JOB;
}

work_kind kind_of_collection(const char *collection) {
    int kind = 0;
    while (kind + 1 < WORK_KINDS && !g_str_equal(collection, KINDS[kind].collection))
        kind++;
    return (work_kind)kind;
}

void add_work_arguments(GStrvBuilder *arguments, work_kind kind, const char *folder,
                        double checkpoint_seconds) {
    const process_traits *process = KINDS[kind].process;
    g_autofree char *input = g_build_filename(folder, process->input, NULL);
    g_autofree char *own = process->runs_spec ? g_strdup_printf("--checkpoint-seconds=%g", checkpoint_seconds)
                                              : g_strdup_printf("--options=%s/" OPTIONS_FILE, folder);
    g_strv_builder_add_many(arguments, process->command, input, "-o", folder, "--resume", "--quiet", own,
                            NULL);
}
