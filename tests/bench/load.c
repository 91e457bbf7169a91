/* load PORT CLIENTS SECONDS PAUSE_MS METHOD PATH [BODY]
 *
 * Sends requests to 127.0.0.1 over kept-alive connections, and prints their count and latencies as JSON. A #
 * in the path stands for a random number from 1 to 100,000. It is in C so that it leaves the cores to the
 * server. */
#include <arpa/inet.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MOST_CLIENTS = 200, MOST_SECONDS = 120, MOST_SAMPLES = 100000, BUFFER = 1 << 16 };

typedef struct {
    int port;
    double seconds, pause;
    const char *method, *path, *body;
} plan;

typedef struct {
    const plan *plan;
    pthread_t thread;
    unsigned seed;
    double *latencies;
    size_t count, failures;
} client;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static bool exchange(client *c, int link) {
    const plan *p = c->plan;
    char text[BUFFER], number[16] = "";
    size_t start = strcspn(p->path, "#");
    if (p->path[start])
        snprintf(number, sizeof number, "%d", 1 + rand_r(&c->seed) % 100000);
    int size = snprintf(
        text, sizeof text, "%s %.*s%s%s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %zu\r\n\r\n%s",
        p->method, (int)start, p->path, number, p->path + start + (*number != 0), strlen(p->body), p->body);
    ssize_t got = write(link, text, (size_t)size) == size ? read(link, text, sizeof text - 1) : 0;
    if (got <= 0)
        return false;
    text[got] = '\0';
    const char *length = strstr(text, "Content-Length: "), *body = strstr(text, "\r\n\r\n");
    if (!length || !body || strncmp(text, "HTTP/1.1 2", 10) != 0)
        return false;
    long left = strtol(length + 16, NULL, 10) - (text + got - body - 4);
    while (left > 0 && (got = read(link, text, sizeof text)) > 0)
        left -= got;
    return left == 0;
}

static void *work(void *argument) {
    client *c = argument;
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)c->plan->port),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int link = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(link, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = 30}, sizeof(struct timeval));
    c->failures = connect(link, (struct sockaddr *)&address, sizeof address) != 0;
    for (double end = now() + c->plan->seconds; !c->failures && now() < end && c->count < MOST_SAMPLES;) {
        if (c->plan->pause > 0)
            usleep((unsigned)(2000 * c->plan->pause * rand_r(&c->seed) / RAND_MAX));
        double began = now();
        c->failures += !exchange(c, link);
        c->latencies[c->count++] = now() - began;
    }
    close(link);
    return NULL;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
    size_t count = argc > 6 ? strtoul(argv[2], NULL, 10) : 0, total = 0, failures = 0;
    if (count == 0 || count > MOST_CLIENTS || strtod(argv[3], NULL) > MOST_SECONDS)
        return 2;
    plan p = {(int)strtol(argv[1], NULL, 10), strtod(argv[3], NULL), strtod(argv[4], NULL), argv[5], argv[6],
              argc > 7 ? argv[7] : ""};
    client clients[MOST_CLIENTS];
    double *all = calloc(count * MOST_SAMPLES, sizeof *all), began = now();
    for (size_t k = 0; k < count; k++) {
        clients[k] = (client){.plan = &p, .seed = (unsigned)k + 1, .latencies = all + k * MOST_SAMPLES};
        pthread_create(&clients[k].thread, NULL, work, &clients[k]);
    }
    for (size_t k = 0; k < count; k++) {
        pthread_join(clients[k].thread, NULL);
        memmove(all + total, clients[k].latencies, clients[k].count * sizeof *all);
        total += clients[k].count;
        failures += clients[k].failures;
    }
    double seconds = now() - began;
    qsort(all, total, sizeof *all, ascending);
    printf("{\"count\": %zu, \"failures\": %zu, \"rate\": %f, \"p50\": %f, \"p99\": %f}\n", total, failures,
           (double)total / seconds, 1000 * all[total / 2], 1000 * all[total * 99 / 100]);
    free(all);
    return 0;
}
