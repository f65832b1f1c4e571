#include "server/cluster/nats_worker.h"

#include <stdatomic.h>
#include <string.h>

#include "common/clock.h"
#include "common/mem.h"
#include "common/thread.h"
#include "server/cluster/nats_probe.h"

#define RECONNECT_SECONDS 2.0
#define SILENT_SECONDS 4.0 // after which the server is probed. libnats's own pings are mostly sooner
enum {
    MAX_WAITING_BYTES = 64 << 20,
    LOOK_NANOSECONDS = 250000000, // between looks at the connection, with nothing to send
    LEAST_MAX_SIZE = 1024,
};

struct task {
    struct task *next;
    enum operation operation;
    natsSubscription *subscription; // once a subscribing task is kept
    size_t size, data_at;           // of `bytes`
    char bytes[];                   // the subject, a NUL, and the data
};

struct nats_worker {
    struct nats_worker_spec spec;
    uv_thread_t thread;
    atomic_size_t max_size;
    atomic_bool connected;
    _Atomic double last_heard;

    // The thread's own.
    natsConnection *connection;
    struct task *kept;
    double next_attempt;
    bool refused; // when it last connected

    uv_mutex_t mutex; // guards the rest
    uv_cond_t wake;
    struct task *first, **end;
    size_t waiting_bytes;
    int subscriptions; // that libnats has not done with
    bool stopping;
};

static void count_subscription(struct nats_worker *worker, int change) {
    uv_mutex_lock(&worker->mutex);
    worker->subscriptions += change;
    uv_cond_signal(&worker->wake);
    uv_mutex_unlock(&worker->mutex);
}

static void on_complete(void *user) {
    count_subscription(user, -1);
}

static void learn_max_size(struct nats_worker *worker, natsConnection *connection) {
    int64_t most = natsConnection_GetMaxPayload(connection);
    worker->max_size = most > LEAST_MAX_SIZE ? (size_t)most : LEAST_MAX_SIZE;
}

// The first message on a connection may come before the thread has looked at it, and its answer must fit.
static void on_message(natsConnection *connection, natsSubscription *subscription, natsMsg *message,
                       void *user) {
    (void)subscription;
    struct nats_worker *worker = user;
    learn_max_size(worker, connection);
    worker->last_heard = clock_now();
    worker->spec.on_message(worker->spec.user, message);
}

static void subscribe(struct nats_worker *worker, struct task *task) {
    natsSubscription_Destroy(task->subscription);
    task->subscription = NULL;
    if (natsConnection_Subscribe(&task->subscription, worker->connection, task->bytes, on_message, worker) ==
            NATS_OK &&
        natsSubscription_SetOnCompleteCB(task->subscription, on_complete, worker) == NATS_OK) {
        count_subscription(worker, 1);
    }
}

// From all subjects, if that is NULL.
static void unsubscribe(struct nats_worker *worker, const char *subject) {
    for (struct task **link = &worker->kept, *task; (task = *link);) {
        if (subject && strcmp(task->bytes, subject) != 0) {
            link = &task->next;
        } else {
            *link = task->next;
            natsSubscription_Destroy(task->subscription);
            free(task);
        }
    }
}

static void carry_out(struct nats_worker *worker, struct task *task) {
    if (task->operation == OPERATION_SUBSCRIBE) {
        subscribe(worker, task);
        task->next = worker->kept;
        worker->kept = task;
        return;
    }
    if (task->operation == OPERATION_UNSUBSCRIBE) {
        unsubscribe(worker, task->bytes);
    } else if (worker->connected) {
        natsStatus status = natsConnection_Publish(
            worker->connection, task->bytes, task->bytes + task->data_at, (int)(task->size - task->data_at));
        // Otherwise the connection is at fault, and each of the other messages would wait for it in turn.
        worker->connected = status == NATS_OK || status == NATS_MAX_PAYLOAD || status == NATS_INVALID_SUBJECT;
    }
    free(task);
}

// libnats gives up for good on some errors, such as credentials that are refused for a while.
static void reconnect(struct nats_worker *worker) {
    struct error error;
    natsConnection *fresh = nats_connect(worker->spec.options, &error);
    if (!fresh && !worker->refused) {
        log_error("%s; trying again", error.message);
    }
    worker->refused = !fresh;
    worker->next_attempt = clock_now() + RECONNECT_SECONDS;
    if (fresh) {
        natsConnection_Destroy(worker->connection);
        worker->connection = fresh;
        for (struct task *task = worker->kept; task; task = task->next) {
            subscribe(worker, task);
        }
    }
}

static void look_at_connection(struct nats_worker *worker) {
    if (!worker->connected) {
        worker->last_heard = clock_now();
    } else if (clock_now() > worker->last_heard + SILENT_SECONDS) {
        nats_probe(worker->connection);
        worker->last_heard = clock_now();
    }
    natsConnStatus status = natsConnection_Status(worker->connection);
    learn_max_size(worker, worker->connection);
    worker->connected = status == NATS_CONN_STATUS_CONNECTED;
    if (status == NATS_CONN_STATUS_CLOSED && clock_now() >= worker->next_attempt) {
        reconnect(worker);
    }
}

static void thread_main(void *argument) {
    struct nats_worker *worker = argument;
    size_t taken_bytes = 0;
    for (bool stopping = false; !stopping;) {
        uv_mutex_lock(&worker->mutex);
        worker->waiting_bytes -= taken_bytes;
        if (!worker->first && !worker->stopping) {
            uv_cond_timedwait(&worker->wake, &worker->mutex, LOOK_NANOSECONDS);
        }
        struct task *tasks = worker->first;
        worker->first = NULL;
        worker->end = &worker->first;
        taken_bytes = worker->waiting_bytes;
        stopping = worker->stopping;
        uv_mutex_unlock(&worker->mutex);
        look_at_connection(worker);
        for (struct task *next; tasks; tasks = next) {
            next = tasks->next;
            carry_out(worker, tasks);
        }
    }
}

struct nats_worker *nats_worker_start(natsConnection *connection, const struct nats_worker_spec *spec) {
    struct nats_worker *worker = mem_alloc(1, sizeof *worker);
    worker->spec = *spec;
    worker->connection = connection;
    worker->end = &worker->first;
    uv_mutex_init(&worker->mutex);
    uv_cond_init(&worker->wake);
    worker->max_size = LEAST_MAX_SIZE; // until the thread has looked
    thread_start(&worker->thread, thread_main, worker);
    return worker;
}

bool nats_worker_send(struct nats_worker *worker, enum operation operation, const char *subject,
                      const void *data, size_t size) {
    size_t data_at = strlen(subject) + 1;
    struct task *task = mem_alloc(1, sizeof *task + data_at + size);
    *task = (struct task){.operation = operation, .size = data_at + size, .data_at = data_at};
    memcpy(task->bytes, subject, data_at);
    memcpy(task->bytes + data_at, size ? data : "", size);
    uv_mutex_lock(&worker->mutex);
    bool fits = operation != OPERATION_PUBLISH || worker->waiting_bytes <= MAX_WAITING_BYTES;
    if (fits) {
        worker->waiting_bytes += sizeof *task + task->size;
        *worker->end = task;
        worker->end = &task->next;
        uv_cond_signal(&worker->wake);
    } else {
        free(task);
    }
    uv_mutex_unlock(&worker->mutex);
    return fits && worker->connected;
}

size_t nats_worker_max_size(const struct nats_worker *worker) {
    return worker->max_size;
}

void nats_worker_stop(struct nats_worker *worker) {
    uv_mutex_lock(&worker->mutex);
    worker->stopping = true;
    uv_cond_signal(&worker->wake);
    uv_mutex_unlock(&worker->mutex);
    uv_thread_join(&worker->thread);
    unsubscribe(worker, NULL);
    natsConnection_Destroy(worker->connection);
    // This also spares a leak: libnats loses what its delivery thread lets go of once it is closing.
    uv_mutex_lock(&worker->mutex);
    while (worker->subscriptions) {
        uv_cond_wait(&worker->wake, &worker->mutex);
    }
    uv_mutex_unlock(&worker->mutex);
    uv_cond_destroy(&worker->wake);
    uv_mutex_destroy(&worker->mutex);
    free(worker);
}
