#include "http/guard.h"

#include "core/base/text.h"
#include "store/logins.h"
#include "store/lookup.h"

#include <arpa/inet.h>
#include <limits.h>
#include <unistd.h>

static bool find_digest(request *r, char digest[DIGEST_SIZE], kerato_error *error) {
    const char *authorization = header(r, MHD_HTTP_HEADER_AUTHORIZATION);
    const char *cookie = MHD_lookup_connection_value(r->connection, MHD_COOKIE_KIND, LOGIN_COOKIE);
    if (authorization && g_ascii_strncasecmp(authorization, "Bearer ", strlen("Bearer ")) == 0) {
        g_autofree char *token = g_strdup(authorization + strlen("Bearer "));
        digest_secret(g_strstrip(token), digest);
        return true;
    }
    return !cookie || store_find_login(r->service->store, cookie, digest, error);
}

bool identify(request *r) {
    char digest[DIGEST_SIZE] = "";
    size_t members = 0;
    kerato_error error;
    if (!find_digest(r, digest, &error) ||
        !accounts_find(r->service->accounts, *digest ? digest : NULL, &r->who, &members, &error)) {
        reply_error(r, &error);
        return false;
    }
    r->open = members == 0 && !r->service->exposed;
    return true;
}

char *host_of(const char *authority) {
    bool bracketed = *authority == '[';
    const char *host = authority + bracketed;
    size_t length =
        strspn(host, bracketed ? "0123456789abcdefABCDEF:." : G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".-_");
    if (length == 0 || (bracketed && host[length] != ']'))
        return NULL;
    const char *rest = host + length + bracketed;
    if (*rest && (*rest != ':' || rest[1 + strspn(rest + 1, G_CSET_DIGITS)]))
        return NULL;
    return g_ascii_strdown(host, (gssize)length - (host[length - 1] == '.'));
}

/* No foreign page can have an address for its name, and none is served from localhost. */
static bool is_our_host(const request *r, const char *host) {
    unsigned char bytes[sizeof(struct in6_addr)];
    bool four = inet_pton(AF_INET, host, bytes) == 1;
    if (g_str_equal(host, "localhost") || g_str_equal(host, "::1") || (four && bytes[0] == IN_LOOPBACKNET))
        return true;
    const config *settings = r->service->config;
    char machine[HOST_NAME_MAX + 1] = "";
    gethostname(machine, HOST_NAME_MAX);
    g_autofree char *all = g_strjoin(" ", machine, settings->public_host, settings->hosts, NULL),
                    *lower = g_ascii_strdown(all, -1);
    g_auto(GStrv) names = g_strsplit_set(lower, " ,", -1);
    return !r->open && *host &&
           (four || inet_pton(AF_INET6, host, bytes) == 1 ||
            g_strv_contains((const char *const *)names, host));
}

static bool is_our_origin(const request *r, const char *origin, const char *authority) {
    const config *settings = r->service->config;
    g_autofree char *own =
        g_strconcat(*settings->tls_certificate ? "https://" : "http://", authority ? authority : "", NULL);
    return g_ascii_strcasecmp(origin, own) == 0 ||
           (*origin && g_ascii_strcasecmp(origin, settings->public_origin) == 0);
}

bool check_site(request *r) {
    const char *authority = header(r, MHD_HTTP_HEADER_HOST), *origin = header(r, MHD_HTTP_HEADER_ORIGIN),
               *site = header(r, "Sec-Fetch-Site");
    g_autofree char *host = authority ? host_of(authority) : NULL;
    bool reads = g_str_equal(r->method, "GET") || g_str_equal(r->method, "HEAD");
    if (authority && !(host && is_our_host(r, host)))
        reply_problem(r, MHD_HTTP_FORBIDDEN, "this server does not go by the name \"%.100s\". %s", authority,
                      r->open ? "Without accounts it answers to localhost alone."
                              : "An admin can add the name to server.hosts.");
    else if (origin && !is_our_origin(r, origin, authority))
        reply_problem(
            r, MHD_HTTP_FORBIDDEN,
            "a page from %.100s may not use this server. Behind a reverse proxy, set server.public_url.",
            origin);
    else if (!reads && site && !g_str_equal(site, "same-origin") && !g_str_equal(site, "none"))
        reply_problem(r, MHD_HTTP_FORBIDDEN, "a page from another site may not change anything here");
    return !r->response;
}

/* Finds the work that the path names. Replies and returns false if it is not there. */
static bool find_work(request *r, state_and_owner *found) {
    const kind_traits *kind = &KINDS[r->route->subject];
    long id = 0;
    kerato_error error;
    if (!parse_integer(r->captures[0], 1, G_MAXLONG, &id))
        reply_problem(r, MHD_HTTP_NOT_FOUND,
                      "there is no %s \"%.60s\"; a %s's id is the number that its submission returned",
                      kind->name, r->captures[0], kind->name);
    else if (!store_state_and_owner(r->service->store, (work_ref){(work_kind)r->route->subject, id}, found,
                                    &error))
        reply_error(r, &error);
    else if (!g_str_equal(KINDS[found->kind].collection, kind->collection))
        reply_problem(r, MHD_HTTP_NOT_FOUND, "there is no %s %ld; that is the id of a %s", kind->name, id,
                      KINDS[found->kind].name);
    else
        r->work = (work_ref){found->kind, id};
    return !r->response;
}

/* Finds the owner of what the path names: "" if it has none. Replies and returns false if it is not there. */
static bool find_subject(request *r, state_and_owner *found) {
    *found = (state_and_owner){0};
    if (r->route->subject == AN_ACCOUNT)
        g_strlcpy(found->owner, r->captures[0], sizeof found->owner);
    return r->route->subject >= WORK_KINDS || find_work(r, found);
}

bool admits(audience wanted, const member *who, const char *owner) {
    if (wanted == ANYONE || who->admin)
        return true;
    if (wanted == OWNER)
        return *owner && g_ascii_strcasecmp(owner, who->name) == 0;
    return wanted == MEMBERS && *who->name;
}

static void ask_for_login(request *r) {
    reply_problem(
        r, MHD_HTTP_UNAUTHORIZED,
        "%s Send the header \"Authorization: Bearer TOKEN\". An admin makes a token with `keratod user add NAME`.",
        header(r, MHD_HTTP_HEADER_AUTHORIZATION) ? "The token is not known here, or has been replaced."
                                                 : "This server needs a login.");
    reply_header(r, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer realm=\"kerato\"");
}

bool authorize(request *r) {
    audience wanted = r->route->audience;
    state_and_owner subject;
    if (wanted != ANYONE && !r->open && !*r->who.name) {
        ask_for_login(r);
        return false;
    }
    if (!find_subject(r, &subject))
        return false;
    if (r->open || admits(wanted, &r->who, subject.owner))
        return true;
    if (wanted == OWNER && *subject.owner)
        reply_problem(r, MHD_HTTP_FORBIDDEN, "only %s or an admin may change %s %.100s", subject.owner,
                      r->route->subject == AN_ACCOUNT ? "the account" : KINDS[r->work.kind].name,
                      r->captures[0]);
    else
        reply_problem(r, MHD_HTTP_FORBIDDEN, "only an admin may do this");
    return false;
}
