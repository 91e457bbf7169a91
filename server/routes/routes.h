/* The routes of the API. schema/openapi.json describes each. */
#pragma once

#include "http/router.h"

extern const route ROUTES[];

/* specs.c */
void submit_job(request *r);
void validate_spec(request *r);

/* jobs.c */
void list_jobs(request *r);
void get_job(request *r);
void change_job(request *r);
void cancel_job(request *r);
void delete_job(request *r);
void reply_job(request *r, unsigned status, job_id id, double wait);
enum { LONGEST_WAIT = 3600, HIGHEST_PRIORITY = 100 };

/* results.c */
void get_table(request *r);
void get_log(request *r);
void list_frames(request *r);
void get_frame(request *r);
void get_overview(request *r);
void get_kymograph(request *r);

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

/* fixed.c */
void get_presets(request *r);
void get_schema(request *r);
void get_openapi(request *r);
void get_page(request *r);
