/* The handlers, by their files. Only the table in routes.c calls them. */
#pragma once

#include "http/router.h"

/* specs.c */
void submit_job(request *r);
void validate_spec(request *r);
void preview_spec(request *r);
void branch_job(request *r);
void extend_job(request *r);

/* studies.c */
void submit_sweep(request *r);
void validate_sweep(request *r);
void check_job(request *r);

/* jobs.c */
void list_work(request *r);
void get_queue(request *r);
void get_work(request *r);
void cancel_job(request *r);
void retry_job(request *r);
void delete_job(request *r);

/* labels.c */
void change_labels(request *r);

/* sweeps.c */
void cancel_sweep(request *r);
void retry_sweep(request *r);
void delete_sweep(request *r);
void get_results(request *r);
void get_chart(request *r);
void get_population(request *r);

/* file_intake.c */
void submit_files(request *r);
void repeat_work(request *r);

/* figures.c */
void get_result_table(request *r);
void get_figure(request *r);
void get_state_spec(request *r);

/* methods.c */
void get_job_methods(request *r);
void get_sweep_methods(request *r);
void get_diagram_methods(request *r);

/* fits.c */
void get_fitted_cell(request *r);

/* results.c */
void get_file(request *r);
void get_spec(request *r);
void get_result_file(request *r);
void get_log(request *r);
void list_frames(request *r);
void get_outlines(request *r);
void get_track(request *r);

/* views.c */
void get_frame(request *r);
void get_strip(request *r);
void get_overview(request *r);
void get_kymograph(request *r);

/* downloads.c */
void get_export(request *r);
void cancel_export(request *r);
void get_sweep_archive(request *r);
void cancel_sweep_archive(request *r);

/* shapes.c */
void read_shape(request *r);

/* stream.c */
void stream_events(request *r);

/* members.c */
void get_session(request *r);
void log_in(request *r);
void log_out(request *r);
void list_members(request *r);
void add_member(request *r);
void remove_member(request *r);
void rotate_token(request *r);

/* health.c */
void get_health(request *r);
void get_status(request *r);
void get_metrics(request *r);

/* embedded.c */
void get_presets(request *r);
void get_schema(request *r);
void get_openapi(request *r);
void get_page(request *r);
void go_to_manual(request *r);
void get_manual_page(request *r);
void get_manual_file(request *r);
