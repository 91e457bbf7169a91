#include "http/server.h"

#include "common/clock.h"
#include "common/log.h"
#include "http/guard.h"
#include "http/traffic.h"
#include "io/system/files.h"

#include <errno.h>
#include <netinet/in.h>
#include <sys/resource.h>
#include <unistd.h>

enum { IDLE_SECONDS = 60, SPARE_CONNECTIONS = 100 };

/* A refused body up to this size is read and dropped, since many clients read no reply before they have sent
 * all. */
static const double LONGEST_DRAIN = 100 * MEGABYTE;

struct http_server {
    service *service;
    const route *routes;
    struct MHD_Daemon *daemon;
    char *certificate, *key;
    atomic_int answering;
};

static void count_connection(void *context, G_GNUC_UNUSED struct MHD_Connection *link, void **surplus,
                             enum MHD_ConnectionNotificationCode change) {
    const service *s = ((http_server *)context)->service;
    if (change == MHD_CONNECTION_NOTIFY_STARTED && (double)s->traffic->connections >= s->config->connections)
        *surplus = context;
    if (!*surplus)
        s->traffic->connections += change == MHD_CONNECTION_NOTIFY_STARTED ? 1 : -1;
}

static double body_limit(const request *r) {
    return (r->route->takes_files ? r->service->config->upload_mb : r->service->config->body_mb) * MEGABYTE;
}

static void refuse_body(request *r) {
    reply_problem(r, MHD_HTTP_CONTENT_TOO_LARGE, "the body is larger than limits.%s_mb, %g MB",
                  r->route->takes_files ? "upload" : "body", body_limit(r) / MEGABYTE);
}

static double declared_length(const request *r) {
    const char *length = header(r, MHD_HTTP_HEADER_CONTENT_LENGTH);
    return length ? g_ascii_strtod(length, NULL) : 0;
}

/* All that the headers can decide. */
static void admit(const http_server *server, request *r) {
    if (MHD_get_connection_info(r->connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context) {
        reply_problem(r, MHD_HTTP_SERVICE_UNAVAILABLE,
                      "the server has as many connections as limits.connections allows, %g",
                      r->service->config->connections);
        reply_header(r, MHD_HTTP_HEADER_RETRY_AFTER, "1");
        reply_header(r, MHD_HTTP_HEADER_CONNECTION, "close");
    } else if (identify(r) && check_site(r) && find_route(r, server->routes) && authorize(r) &&
               check_parameters(r) && declared_length(r) > body_limit(r)) {
        refuse_body(r);
    }
}

static enum MHD_Result send_reply(request *r) {
    if (!MHD_get_response_header(r->response, MHD_HTTP_HEADER_CACHE_CONTROL))
        reply_header(r, MHD_HTTP_HEADER_CACHE_CONTROL, "no-store");
    MHD_add_response_header(r->response, "X-Content-Type-Options", "nosniff");
    MHD_add_response_header(
        r->response, "Content-Security-Policy",
        "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'; base-uri 'none'");
    double seconds = steady_clock() - r->began;
    count_reply(r->service->traffic, r->status, seconds);
    log_line("%.20s %.200s %u %.1f ms %s", r->method, r->path, r->status, 1000 * seconds,
             *r->who.name ? r->who.name : "-");
    return MHD_queue_response(r->connection, r->status, r->response);
}

/* libmicrohttpd calls this once for the headers, once for each piece of the body, and once at its end. A
 * reply at the first call closes the connection, and none is possible in the middle. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *link, const char *path,
                                  const char *method, G_GNUC_UNUSED const char *version, const char *piece,
                                  size_t *size, void **state) {
    http_server *server = context;
    request *r = *state;
    if (!r) {
        server->answering++;
        *state = r = g_new(request, 1);
        *r = (request){.service = server->service,
                       .connection = link,
                       .method = g_strdup(method),
                       .path = g_strdup(path),
                       .began = steady_clock(),
                       .body = g_string_new(NULL)};
        admit(server, r);
        return r->response && (header(r, MHD_HTTP_HEADER_EXPECT) || declared_length(r) > LONGEST_DRAIN)
                   ? send_reply(r)
                   : MHD_YES;
    }
    if (*size > 0) {
        r->received += *size;
        if (!r->response && (double)r->received > body_limit(r))
            refuse_body(r);
        if (!r->response)
            g_string_append_len(r->body, piece, (gssize)*size);
        *size = 0;
        return r->response && (double)r->received > LONGEST_DRAIN ? MHD_NO : MHD_YES;
    }
    if (!r->response)
        follow_route(r);
    return send_reply(r);
}

static void on_completion(void *context, G_GNUC_UNUSED struct MHD_Connection *link, void **state,
                          G_GNUC_UNUSED enum MHD_RequestTerminationCode why) {
    request *r = g_steal_pointer(state);
    if (!r)
        return;
    if (r->response)
        MHD_destroy_response(r->response);
    for (int k = 0; k < MOST_CAPTURES; k++)
        g_free(r->captures[k]);
    g_string_free(r->body, TRUE);
    g_free(r->method);
    g_free(r->path);
    g_free(r);
    ((http_server *)context)->answering--;
}

int open_listener(struct sockaddr_storage *address, kerato_error *error) {
    socklen_t size =
        address->ss_family == AF_INET6 ? sizeof(struct sockaddr_in6) : sizeof(struct sockaddr_in);
    int listener = socket(address->ss_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0), yes = 1;
    if (listener >= 0 && setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) == 0 &&
        bind(listener, (struct sockaddr *)address, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, (struct sockaddr *)address, &size) == 0)
        return listener;
    fail(error, KERATO_IO, "cannot listen on port %d: %s", ntohs(((struct sockaddr_in *)address)->sin_port),
         g_strerror(errno));
    suggest(error, "Choose another address with --listen HOST:PORT.");
    if (listener >= 0)
        close(listener);
    return -1;
}

static bool read_tls(http_server *server, const config *settings, kerato_error *error) {
    if (!*settings->tls_certificate != !*settings->tls_key)
        return fail(error, KERATO_INVALID,
                    "server.tls_certificate and server.tls_key go together; one is missing");
    g_autofree char *certificate = g_canonicalize_filename(settings->tls_certificate, settings->data);
    g_autofree char *key = g_canonicalize_filename(settings->tls_key, settings->data);
    if (!*settings->tls_key)
        return true;
    server->certificate = read_file(certificate, NULL, error);
    server->key = server->certificate ? read_file(key, NULL, error) : NULL;
    return server->key;
}

/* A connection takes up to three descriptors: its socket, its wake-up and a file. */
static void allow_descriptors(void) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
}

static void release(http_server *server) {
    g_free(server->certificate);
    g_free(server->key);
    g_free(server);
}

http_server *http_start(service *s, const route *routes, int listener, kerato_error *error) {
    for (const route *row = routes; row->method; row++)
        g_assert(is_well_formed(row));
    http_server *server = g_new(http_server, 1);
    *server = (http_server){.service = s, .routes = routes};
    if (!read_tls(server, s->config, error)) {
        release(server);
        return NULL;
    }
    allow_descriptors();
    struct MHD_OptionItem tls[] = {{MHD_OPTION_HTTPS_MEM_CERT, 0, server->certificate},
                                   {MHD_OPTION_HTTPS_MEM_KEY, 0, server->key},
                                   {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
                                   {MHD_OPTION_END, 0, NULL}};
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_INTERNAL_POLLING_THREAD | MHD_USE_POLL |
                     MHD_USE_ITC | (server->key ? MHD_USE_TLS : 0);
    server->daemon =
        MHD_start_daemon(flags, 0, NULL, NULL, on_request, server, MHD_OPTION_LISTEN_SOCKET, listener,
                         MHD_OPTION_CONNECTION_LIMIT, (unsigned)s->config->connections + SPARE_CONNECTIONS,
                         MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_NOTIFY_CONNECTION,
                         count_connection, server, MHD_OPTION_NOTIFY_COMPLETED, on_completion, server,
                         MHD_OPTION_ARRAY, server->key ? tls : &tls[G_N_ELEMENTS(tls) - 1], MHD_OPTION_END);
    if (server->daemon)
        return server;
    fail(
        error, KERATO_INVALID,
        server->key
            ? "cannot serve HTTPS: server.tls_certificate and server.tls_key must be a matching pair in PEM, without a password"
            : "the HTTP server does not start");
    release(server);
    return NULL;
}

void http_stop(http_server *server) {
    for (double deadline = steady_clock() + 1; server->answering > 0 && steady_clock() < deadline;)
        g_usleep(5000);
    MHD_stop_daemon(server->daemon);
    release(server);
}
