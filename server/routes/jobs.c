/* The routes that read and change work of any kind that is no group. */
#include "store/jobs.h"
#include "routes/folders.h"
#include "routes/handlers.h"
#include "routes/replies.h"
#include "store/lookup.h"
#include "store/queue.h"

enum { LONGEST_FORECAST = 500 };

void get_work(request *r) {
    double wait = 0;
    if (number_parameter(r, "wait", 0, LONGEST_WAIT, &wait))
        reply_work(r, MHD_HTTP_OK, r->work, wait);
}

void list_work(request *r) {
    reply_list(r, kind_of_collection(last_step(r)));
}

void get_queue(request *r) {
    kerato_error error;
    g_autoptr(GArray) order = store_forecast(r->service->store, LONGEST_FORECAST, &error);
    if (!order) {
        reply_error(r, &error);
        return;
    }
    json_t *jobs = json_array(), *all = json_array();
    for (guint k = 0; k < order->len; k++) {
        work_ref waiting = g_array_index(order, work_ref, k);
        json_t *id = json_sprintf("%" G_GINT64_FORMAT, waiting.id);
        if (waiting.kind == A_JOB)
            json_array_append(jobs, id);
        json_array_append_new(all, id);
    }
    reply_json(r, MHD_HTTP_OK, json_pack("{so so}", "next", jobs, "with_fits", all));
}

void retry_job(request *r) {
    double wait = 0;
    kerato_error error;
    if (!number_parameter(r, "wait", 0, LONGEST_WAIT, &wait))
        return;
    if (!store_retry(r->service->store, r->work.id, &error)) {
        reply_error(r, &error);
        return;
    }
    scheduler_wake(r->service->scheduler);
    reply_work(r, MHD_HTTP_OK, r->work, wait);
}

void cancel_job(request *r) {
    state_and_owner current;
    kerato_error error;
    if (!store_state_and_owner(r->service->store, r->work, &current, &error) ||
        !store_cancel(r->service->store, r->work.id, &error)) {
        reply_error(r, &error);
    } else if (current.state == SUCCEEDED || current.state == FAILED) {
        reply_problem(r, MHD_HTTP_CONFLICT, "%s %s has already %s", KINDS[current.kind].name, r->captures[0],
                      STATE_NAMES[current.state]);
    } else {
        scheduler_interrupt(r->service->scheduler, r->work.id);
        reply_work(r, MHD_HTTP_OK, r->work, CANCEL_SECONDS);
    }
}

void delete_job(request *r) {
    kerato_error error;
    if (!store_delete(r->service->store, r->work.id, &error)) {
        reply_error(r, &error);
        return;
    }
    scheduler_discard(r->service->scheduler, r->work.id, NULL); /* the janitor tries again if this fails */
    reply_empty(r, MHD_HTTP_NO_CONTENT);
}
