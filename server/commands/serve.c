#include "commands/commands.h"
#include "common/log.h"
#include "http/server.h"
#include "http/traffic.h"
#include "routes/pictures.h"
#include "routes/routes.h"
#include "scheduler/solver.h"
#include "store/opening.h"

#include <malloc.h>
#include <netdb.h>
#include <signal.h>

static bool check_exposure(const service *s, kerato_error *error) {
    member nobody;
    size_t members = 0;
    if (!accounts_find(s->accounts, NULL, &nobody, &members, error))
        return false;
    if (!s->exposed || members > 0)
        return true;
    g_autofree char *data = g_shell_quote(s->config->data);
    return fail(
        error, KERATO_INVALID,
        "%s lets other machines in, which needs accounts. Make one with: keratod user add NAME --admin --data %s",
        *s->config->public_url ? s->config->public_url : s->config->listen, data);
}

static void log_address(const service *s, const struct sockaddr_storage *address) {
    char host[NI_MAXHOST] = "", port[NI_MAXSERV] = "";
    getnameinfo((const struct sockaddr *)address, sizeof *address, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    bool six = address->ss_family == AF_INET6, secure = *s->config->tls_certificate;
    log_line("keratod %s serves %s://%s%s%s:%s/ from %s with %d %s", KERATO_VERSION,
             secure ? "https" : "http", six ? "[" : "", host, six ? "]" : "", port, s->config->data,
             scheduler_get_status(s->scheduler).workers,
             uses_slurm(s->config) ? "places on Slurm" : "workers");
    if (!is_loopback(address) && !secure && !*s->config->public_url)
        log_line("tokens cross the network unencrypted: set server.tls_certificate and server.tls_key");
}

/* Blocks the stopping signals in every thread that starts after this. */
static sigset_t prepare_process(void) {
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGINT);
    pthread_sigmask(SIG_BLOCK, &stops, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
    mallopt(M_ARENA_MAX, 4); /* or each connection's thread keeps a heap of its own */
    return stops;
}

/* Serves until a signal comes, and then stops all that a request could be waiting for. */
static bool serve_requests(service *s, int listener, const struct sockaddr_storage *address,
                           const sigset_t *stops, kerato_error *error) {
    http_server *server = http_start(s, ROUTES, listener, error);
    bool started = server;
    if (started) {
        int number = 0;
        log_address(s, address);
        sigwait(stops, &number);
        log_line("stopping; running jobs go on at the next start");
    }
    s->stopping = true;
    exports_stop(s->exports);
    scheduler_stop(s->scheduler);
    events_close(s->store->events);
    if (started)
        http_stop(server);
    return started;
}

static bool run_service(service *s, struct sockaddr_storage *address, const sigset_t *stops,
                        kerato_error *error) {
    g_autofree char *solver = find_solver(error);
    int listener = solver ? open_listener(address, error) : -1;
    if (listener < 0)
        return false;
    s->exports = exports_start(s->config, solver);
    s->scheduler = scheduler_start(s->store, s->exports, solver);
    s->pictures = pictures_new(s->config);
    s->tools = tools_new(s->config, solver);
    s->previews = previews_new(s->config, solver);
    s->sweep_checks = lane_new((int)s->config->renderers, "sweeps");
    bool served = serve_requests(s, listener, address, stops, error);
    lane_free(s->sweep_checks);
    previews_free(s->previews);
    tools_free(s->tools);
    pictures_free(s->pictures);
    scheduler_free(s->scheduler);
    exports_free(s->exports);
    return served;
}

bool serve(const config *settings, kerato_error *error) {
    sigset_t stops = prepare_process();
    struct sockaddr_storage address;
    if (!parse_address(settings->listen, &address, error))
        return false;
    g_autoptr(accounts) members = accounts_new(settings->data);
    traffic counts = {0};
    service s = {.config = settings,
                 .accounts = members,
                 .traffic = &counts,
                 .exposed = !is_loopback(&address) || *settings->public_url};
    g_autoptr(store) opened = check_exposure(&s, error) ? store_open(settings, error) : NULL;
    s.store = opened;
    return opened && run_service(&s, &address, &stops, error);
}
