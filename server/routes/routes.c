#include "routes/routes.h"

#include "routes/handlers.h"

#define API "/api/v1"

// clang-format off
#define PICTURE(path, subject, handler) \
    {"GET", API path ".png", subject, MEMBERS, NULL, .handle = (handler)}, \
    {"GET", API path ".svg", subject, MEMBERS, NULL, .handle = (handler)}, \
    {"GET", API path ".pdf", subject, MEMBERS, NULL, .handle = (handler)}

/* What each kind of work has whose input is uploaded. */
#define WORK_ON_FILES(path, kind) \
    {"POST", API path, NO_SUBJECT, MEMBERS, NULL, .handle = submit_files, .takes_files = true}, \
    {"GET", API path, NO_SUBJECT, MEMBERS, "state owner tag name pinned limit cursor", .handle = list_work}, \
    {"GET", API path "/*", kind, MEMBERS, "wait", .handle = get_work}, \
    {"PATCH", API path "/*", kind, OWNER, "", .handle = change_labels}, \
    {"DELETE", API path "/*", kind, OWNER, "", .handle = delete_job}, \
    {"POST", API path "/*/cancel", kind, OWNER, "", .handle = cancel_job}, \
    {"POST", API path "/*/retry", kind, OWNER, "wait", .handle = retry_job}, \
    {"POST", API path "/*/repeat", kind, MEMBERS, NULL, .handle = repeat_work}, \
    {"GET", API path "/*/log", kind, MEMBERS, "", .handle = get_log}
// clang-format on

const route ROUTES[] = {
    {"POST", API "/jobs", NO_SUBJECT, MEMBERS, "wait priority", .handle = submit_job},
    {"GET", API "/jobs", NO_SUBJECT, MEMBERS,
     "state owner tag preset name pinned sweep parent fold sort limit cursor", .handle = list_work},
    {"GET", API "/jobs/*", A_JOB, MEMBERS, "wait", .handle = get_work},
    {"PATCH", API "/jobs/*", A_JOB, OWNER, "", .handle = change_labels},
    {"DELETE", API "/jobs/*", A_JOB, OWNER, "", .handle = delete_job},
    {"POST", API "/jobs/*/cancel", A_JOB, OWNER, "", .handle = cancel_job},
    {"POST", API "/jobs/*/retry", A_JOB, OWNER, "wait", .handle = retry_job},
    {"POST", API "/jobs/*/branch", A_JOB, MEMBERS, "frame t wait priority", .handle = branch_job},
    {"POST", API "/jobs/*/extend", A_JOB, MEMBERS, "wait priority", .handle = extend_job},
    {"POST", API "/jobs/*/check", A_JOB, MEMBERS, "wait priority", .handle = check_job},
    {"GET", API "/jobs/*/spec.json", A_JOB, MEMBERS, "labels", .handle = get_spec},
    {"GET", API "/jobs/*/summary.json", A_JOB, MEMBERS, "", .handle = get_file},
    {"GET", API "/jobs/*/track.json", A_JOB, MEMBERS, "columns rows from to", .handle = get_track},
    {"GET", API "/jobs/*/outlines.json", A_JOB, MEMBERS, "first count", .handle = get_outlines},
    {"GET", API "/jobs/*/track.csv", A_JOB, MEMBERS, "units", .handle = get_file},
    {"GET", API "/jobs/*/outlines.csv", A_JOB, MEMBERS, "units", .handle = get_file},
    {"GET", API "/jobs/*/log", A_JOB, MEMBERS, "", .handle = get_log},
    {"GET", API "/jobs/*/methods", A_JOB, MEMBERS, "", .handle = get_job_methods},
    {"GET", API "/jobs/*/frames", A_JOB, MEMBERS, "", .handle = list_frames},
    PICTURE("/jobs/*/frames/*", A_JOB, get_frame),
    {"GET", API "/jobs/*/frames/*.json", A_JOB, MEMBERS, NULL, .handle = get_frame},
    PICTURE("/jobs/*/strip", A_JOB, get_strip),
    PICTURE("/jobs/*/overview", A_JOB, get_overview),
    PICTURE("/jobs/*/kymograph", A_JOB, get_kymograph),
    {"GET", API "/jobs/*/kymograph.json", A_JOB, MEMBERS, NULL, .handle = get_kymograph},
    {"GET", API "/jobs/*/movie.gif", A_JOB, MEMBERS, NULL, .handle = get_export},
    {"GET", API "/jobs/*/movie.mp4", A_JOB, MEMBERS, NULL, .handle = get_export},
    {"GET", API "/jobs/*/fields.nc", A_JOB, MEMBERS, NULL, .handle = get_export},
    {"GET", API "/jobs/*/rois.zip", A_JOB, MEMBERS, NULL, .handle = get_export},
    {"GET", API "/jobs/*/masks.tif", A_JOB, MEMBERS, NULL, .handle = get_export},
    {"GET", API "/jobs/*/archive.zip", A_JOB, MEMBERS, NULL, .handle = get_export},
    {"DELETE", API "/jobs/*/movie.gif", A_JOB, MEMBERS, NULL, .handle = cancel_export},
    {"DELETE", API "/jobs/*/movie.mp4", A_JOB, MEMBERS, NULL, .handle = cancel_export},
    {"DELETE", API "/jobs/*/fields.nc", A_JOB, MEMBERS, NULL, .handle = cancel_export},
    {"DELETE", API "/jobs/*/rois.zip", A_JOB, MEMBERS, NULL, .handle = cancel_export},
    {"DELETE", API "/jobs/*/masks.tif", A_JOB, MEMBERS, NULL, .handle = cancel_export},
    {"DELETE", API "/jobs/*/archive.zip", A_JOB, MEMBERS, NULL, .handle = cancel_export},
    {"POST", API "/sweeps", NO_SUBJECT, MEMBERS, "wait priority", .handle = submit_sweep},
    {"GET", API "/sweeps", NO_SUBJECT, MEMBERS, "owner tag name limit cursor", .handle = list_work},
    {"GET", API "/sweeps/*", A_SWEEP, MEMBERS, "wait", .handle = get_work},
    {"PATCH", API "/sweeps/*", A_SWEEP, OWNER, "", .handle = change_labels},
    {"DELETE", API "/sweeps/*", A_SWEEP, OWNER, "", .handle = delete_sweep},
    {"POST", API "/sweeps/*/cancel", A_SWEEP, OWNER, "", .handle = cancel_sweep},
    {"POST", API "/sweeps/*/retry", A_SWEEP, OWNER, "cancelled wait", .handle = retry_sweep},
    {"GET", API "/sweeps/*/results.csv", A_SWEEP, MEMBERS, "cell", .handle = get_results},
    {"GET", API "/sweeps/*/conditions.csv", A_SWEEP, MEMBERS, "cell", .handle = get_results},
    {"GET", API "/sweeps/*/results.json", A_SWEEP, MEMBERS, "cell", .handle = get_results},
    {"GET", API "/sweeps/*/archive.zip", A_SWEEP, MEMBERS, "units wait", .handle = get_sweep_archive},
    {"DELETE", API "/sweeps/*/archive.zip", A_SWEEP, MEMBERS, "units", .handle = cancel_sweep_archive},
    PICTURE("/sweeps/*/plot", A_SWEEP, get_chart),
    PICTURE("/sweeps/*/regimes", A_SWEEP, get_chart),
    PICTURE("/sweeps/*/shapes", A_SWEEP, get_chart),
    {"GET", API "/sweeps/*/methods", A_SWEEP, MEMBERS, "", .handle = get_sweep_methods},
    {"GET", API "/sweeps/*/tracks.json", A_SWEEP, MEMBERS, NULL, .handle = get_population},
    PICTURE("/sweeps/*/tracks/*", A_SWEEP, get_population),
    WORK_ON_FILES("/fits", A_FIT),
    {"GET", API "/fits/*/fit.json", A_FIT, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/fits/*/results.csv", A_FIT, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/fits/*/spec.json", A_FIT, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/fits/*/overlay.png", A_FIT, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/fits/*/overlay.svg", A_FIT, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/fits/*/overlay.pdf", A_FIT, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/fits/*/cells.png", A_FIT, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/fits/*/cells.svg", A_FIT, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/fits/*/cells.pdf", A_FIT, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/fits/*/cells/*.png", A_FIT, MEMBERS, "", .handle = get_fitted_cell},
    {"GET", API "/fits/*/cells/*.json", A_FIT, MEMBERS, "", .handle = get_fitted_cell},
    PICTURE("/fits/*/groups", A_FIT, get_figure),
    WORK_ON_FILES("/tracks", AN_ANALYSIS),
    {"GET", API "/tracks/*/tracks.json", AN_ANALYSIS, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/tracks/*/*.csv", AN_ANALYSIS, MEMBERS, "", .handle = get_result_table},
    PICTURE("/tracks/*/*", AN_ANALYSIS, get_figure),
    WORK_ON_FILES("/diagrams", A_DIAGRAM),
    {"GET", API "/diagrams/*/steady.json", A_DIAGRAM, MEMBERS, "", .handle = get_result_file},
    {"GET", API "/diagrams/*/methods", A_DIAGRAM, MEMBERS, "", .handle = get_diagram_methods},
    {"GET", API "/diagrams/*/states/*.json", A_DIAGRAM, MEMBERS, "", .handle = get_state_spec},
    {"GET", API "/diagrams/*/*.csv", A_DIAGRAM, MEMBERS, "", .handle = get_result_table},
    PICTURE("/diagrams/*/*", A_DIAGRAM, get_figure),
    {"POST", API "/shapes", NO_SUBJECT, MEMBERS, NULL, .handle = read_shape, .takes_files = true},
    {"GET", API "/queue", NO_SUBJECT, MEMBERS, "", .handle = get_queue},
    {"POST", API "/validate/sweep", NO_SUBJECT, MEMBERS, "", .handle = validate_sweep},
    {"POST", API "/validate", NO_SUBJECT, MEMBERS, "", .handle = validate_spec},
    {"POST", API "/preview", NO_SUBJECT, MEMBERS, "seconds rows frames channel", .handle = preview_spec},
    {"GET", API "/events", NO_SUBJECT, MEMBERS, "", .handle = stream_events},
    {"GET", API "/status", NO_SUBJECT, MEMBERS, "", .handle = get_status},
    {"GET", API "/session", NO_SUBJECT, ANYONE, "", .handle = get_session},
    {"POST", API "/session", NO_SUBJECT, ANYONE, "", .handle = log_in},
    {"DELETE", API "/session", NO_SUBJECT, ANYONE, "", .handle = log_out},
    {"GET", API "/users", NO_SUBJECT, ADMINS, "", .handle = list_members},
    {"POST", API "/users", NO_SUBJECT, ADMINS, "", .handle = add_member},
    {"DELETE", API "/users/*", AN_ACCOUNT, ADMINS, "", .handle = remove_member},
    {"POST", API "/users/*/token", AN_ACCOUNT, OWNER, "", .handle = rotate_token},
    {"GET", API "/presets", NO_SUBJECT, ANYONE, "", .handle = get_presets},
    {"GET", API "/schema", NO_SUBJECT, ANYONE, "", .handle = get_schema},
    {"GET", API "/openapi.json", NO_SUBJECT, ANYONE, "", .handle = get_openapi},
    {"GET", "/healthz", NO_SUBJECT, ANYONE, "", .handle = get_health},
    {"GET", "/metrics", NO_SUBJECT, MEMBERS, "", .handle = get_metrics},
    {"GET", "/", NO_SUBJECT, ANYONE, NULL, .handle = get_page},
    {"GET", "/assets/*", NO_SUBJECT, ANYONE, NULL, .handle = get_page},
    {"GET", "/manual", NO_SUBJECT, ANYONE, NULL, .handle = go_to_manual},
    {"GET", "/manual/", NO_SUBJECT, ANYONE, NULL, .handle = get_manual_page},
    {"GET", "/manual/*", NO_SUBJECT, ANYONE, NULL, .handle = get_manual_page},
    {"GET", "/manual/pictures/*", NO_SUBJECT, ANYONE, NULL, .handle = get_manual_file},
    {"GET", "/manual/files/*", NO_SUBJECT, ANYONE, NULL, .handle = get_manual_file},
    {0},
};
