/* A row of the table of routes. */
#pragma once

#include "http/request.h"

/* What the first `*` of a route's pattern names: a work_kind, or one of these. */
enum { NO_SUBJECT = WORK_KINDS, AN_ACCOUNT };

typedef enum {
    ANYONE,
    MEMBERS,
    OWNER, /* of the route's subject, or an admin */
    ADMINS,
} audience;

struct route {
    const char *method;
    const char *pattern; /* `*` matches within one step of the path */
    int subject;
    audience audience;
    const char *parameters; /* those allowed, with spaces between; NULL if the handler checks them */
    void (*handle)(request *r);
    bool takes_files; /* so limits.upload_mb holds for its body */
};
