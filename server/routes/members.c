/* The routes for logins and accounts. */
#include "common/log.h"
#include "http/guard.h"
#include "routes/handlers.h"
#include "store/logins.h"

static void reply_session(request *r) {
    reply_json(r, MHD_HTTP_OK,
               json_pack("{sb ss? sb}", "accounts", !r->open, "user", *r->who.name ? r->who.name : NULL,
                         "admin", r->open || r->who.admin));
}

void get_session(request *r) {
    reply_session(r);
}

/* Lax, so that a link to a picture works from a chat: no GET changes anything. */
static void set_cookie(request *r, const char *value, int seconds) {
    const config *settings = r->service->config;
    bool secure = *settings->tls_certificate || g_str_has_prefix(settings->public_origin, "https:");
    reply_header(r, MHD_HTTP_HEADER_SET_COOKIE,
                 LOGIN_COOKIE "=%s; Path=%s/; Max-Age=%d; HttpOnly; SameSite=Lax%s", value,
                 settings->base_path, seconds, secure ? "; Secure" : "");
}

void log_in(request *r) {
    g_autoptr(json_t) body =
        json_body(r, "{\"type\": \"object\", \"required\": [\"token\"],"
                     "\"properties\": {\"token\": {\"type\": \"string\", \"maxLength\": 200}}}");
    if (!body)
        return;
    g_autofree char *token = g_strdup(string_at(body, "token")), *cookie = NULL;
    char digest[DIGEST_SIZE];
    size_t members = 0;
    kerato_error error;
    digest_secret(g_strstrip(token), digest);
    bool ok = accounts_find(r->service->accounts, digest, &r->who, &members, &error);
    if (ok && *r->who.name) {
        cookie = store_log_in(r->service->store, &r->who, &error);
        ok = cookie;
    }
    if (!ok) {
        reply_error(r, &error);
    } else if (!cookie) {
        reply_problem(r, MHD_HTTP_UNAUTHORIZED, "The token is not known here, or has been replaced.");
        reply_header(r, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer realm=\"kerato\"");
    } else {
        reply_session(r);
        set_cookie(r, cookie, LOGIN_SECONDS);
    }
}

void log_out(request *r) {
    const char *cookie = MHD_lookup_connection_value(r->connection, MHD_COOKIE_KIND, LOGIN_COOKIE);
    kerato_error error;
    if (cookie && *r->who.name && !store_log_out(r->service->store, cookie, &error)) {
        reply_error(r, &error);
        return;
    }
    reply_empty(r, MHD_HTTP_NO_CONTENT);
    set_cookie(r, "", 0);
}

void list_members(request *r) {
    kerato_error error;
    json_t *users = accounts_list(r->service->accounts, &error);
    if (users)
        reply_json(r, MHD_HTTP_OK, json_pack("{so}", "users", users));
    else
        reply_error(r, &error);
}

/* On a server without accounts anyone on the machine is an admin, and could otherwise lock all others out. */
static bool require_accounts(request *r) {
    if (r->open)
        reply_problem(
            r, MHD_HTTP_CONFLICT,
            "this server has no accounts. Make the first on its machine, with `keratod user add NAME --admin`.");
    return !r->open;
}

static void reply_token(request *r, unsigned status, const char *name, const char *token,
                        const kerato_error *error) {
    if (token) {
        log_line("%s has made a new token for %s", r->who.name, name);
        reply_json(r, status, json_pack("{ss ss}", "name", name, "token", token));
    } else {
        reply_error(r, error);
    }
}

void add_member(request *r) {
    g_autoptr(json_t) body = json_body(
        r, "{\"type\": \"object\", \"required\": [\"name\"], \"properties\":"
           "{\"name\": {\"type\": \"string\", \"maxLength\": 63}, \"admin\": {\"type\": \"boolean\"}}}");
    if (!body || !require_accounts(r))
        return;
    kerato_error error;
    g_autofree char *token = accounts_add(r->service->accounts, string_at(body, "name"),
                                          json_is_true(json_object_get(body, "admin")), &error);
    reply_token(r, MHD_HTTP_CREATED, string_at(body, "name"), token, &error);
}

static bool names_self(const request *r) {
    return g_ascii_strcasecmp(r->captures[0], r->who.name) == 0;
}

void remove_member(request *r) {
    kerato_error error;
    if (!require_accounts(r))
        return;
    if (names_self(r))
        reply_problem(r, MHD_HTTP_CONFLICT,
                      "you cannot remove yourself, since the server might be left without accounts");
    else if (accounts_remove(r->service->accounts, r->captures[0], &error))
        reply_empty(r, MHD_HTTP_NO_CONTENT);
    else
        reply_error(r, &error);
}

void rotate_token(request *r) {
    if (!require_accounts(r))
        return;
    kerato_error error;
    g_autofree char *token = accounts_rotate(r->service->accounts, r->captures[0], &error);
    reply_token(r, MHD_HTTP_OK, r->captures[0], token, &error);
}
