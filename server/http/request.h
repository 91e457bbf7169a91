/* One request, and the ways to answer it. A handler calls exactly one reply function. */
#pragma once

#include "children/exports.h"
#include "children/previews.h"
#include "children/tools.h"
#include "core/base/text.h"
#include "scheduler/scheduler.h"
#include "store/accounts.h"

#include <microhttpd.h>
#include <stdatomic.h>

typedef struct pictures pictures;
typedef struct traffic traffic;

/* All that the routes work with. */
typedef struct {
    const config *config;
    store *store;
    accounts *accounts;
    scheduler *scheduler;
    pictures *pictures;
    tools *tools;
    previews *previews;
    exports *exports;
    lane *sweep_checks;
    traffic *traffic;
    atomic_bool stopping;
    bool exposed; /* reachable from other machines, directly or through a proxy: never without a login */
} service;

typedef struct route route;

enum { MOST_CAPTURES = 2 };

typedef struct {
    service *service;
    struct MHD_Connection *connection;
    char *method, *path;
    double began;

    const route *route;
    char *captures[MOST_CAPTURES]; /* what the route's wildcards matched */
    work_ref work;                 /* the route's subject, if that is work */
    member who;                    /* no name for an anonymous request */
    bool open;                     /* the server has no accounts, and everyone is its admin */

    GString *body;
    size_t received;

    unsigned status; /* 0 until there is a reply */
    struct MHD_Response *response;
} request;

bool has_hung_up(const request *r);

/* Fails with KERATO_STOPPED once the client has left or the server is stopping. */
bool is_awaited(const request *r, kerato_error *error);

/* The member behind the request, who waits for as long as it is awaited. */
asker asker_of(request *r);

/* NULL if absent. */
const char *header(const request *r, const char *name);

/* NULL if absent, and "" for a name without a value. */
const char *parameter(const request *r, const char *name);

/* Each leaves the value as it is if the parameter is absent. If it is wrong, they reply and return false. */
bool number_parameter(request *r, const char *name, double low, double high, double *value);
bool integer_parameter(request *r, const char *name, long low, long high, long *value);
bool flag_parameter(request *r, const char *name, bool *value);

/* Passes each parameter to `set`. Replies and returns false if that fails. `key` receives them as text,
 * unless it is NULL. */
bool each_parameter(request *r, option_setter *set, void *target, GString *key);

/* Adds each parameter's name and value to `words`, and to `key` as text unless that is NULL. */
void list_parameters(request *r, GStrvBuilder *words, GString *key);

/* The body as JSON, however it was saved. Otherwise NULL, with a kerato_fault added to `errors`. */
json_t *parse_body(const request *r, GArray *errors);

/* The body, checked against a small JSON Schema and with its defaults. Otherwise it replies and returns NULL.
 */
json_t *json_body(request *r, const char *schema);

void reply(request *r, unsigned status, struct MHD_Response *response, const char *type);
void reply_header(request *r, const char *name, const char *format, ...) G_GNUC_PRINTF(3, 4);
void reply_empty(request *r, unsigned status);

/* For a reply of unknown length that must have no body. libmicrohttpd 0.9.75 would send a last chunk all the
 * same, which the client takes for the start of the next reply. This closes the connection instead. */
void avoid_chunks(request *r);

/* These take over what they are given. */
void reply_text(request *r, unsigned status, const char *type, GString *text);
void reply_json(request *r, unsigned status, json_t *value);

/* An RFC 9457 problem document. */
void reply_problem(request *r, unsigned status, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same with `errors`, a list of {"pointer", "detail"}, which it takes over. */
void reply_faults(request *r, unsigned status, json_t *errors);

/* The same with a further member, which it takes over, unless that is NULL. */
void reply_document(request *r, unsigned status, const char *detail, const char *name, json_t *extra);

/* With the status that fits the error's code. */
void reply_error(request *r, const kerato_error *error);

#define JSON_TYPE "application/json"
#define CSV_TYPE "text/csv; charset=utf-8"
#define TEXT_TYPE "text/plain; charset=utf-8"
