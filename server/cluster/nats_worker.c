#include "server/cluster/nats_worker.h"

#include <stdatomic.h>
#include <string.h>

#include "common/clock.h"
#include "common/mem.h"
#include "common/thread.h"

#define REDIAL_SECONDS 2.0
enum {
    MAX_WAITING_BYTES = 64 << 20,
    LOOK_NANOSECONDS = 250000000, // between looks at the connection, with nothing to send
    LEAST_MAX_SIZE = 1024,
};

struct order {
    struct order *next;
    enum errand errand;
    natsSubscription *subscription; // once a subscribing order is kept
    size_t size, data_at;           // of `bytes`
    char bytes[];                   // the subject, a NUL, and the data
};

struct courier {
    struct courier_spec spec;
    uv_thread_t thread;
    atomic_size_t max_size;
    atomic_bool connected;

    // The thread's own.
    natsConnection *connection;
    struct order *kept;
    double next_dial;
    bool refused; // when it last dialled

    uv_mutex_t mutex; // guards the rest
    uv_cond_t wake;
    struct order *first, **end;
    size_t waiting_bytes;
    int subscriptions; // that libnats has not done with
    bool stopping;
};

static void count_subscription(struct courier *courier, int change) {
    uv_mutex_lock(&courier->mutex);
    courier->subscriptions += change;
    uv_cond_signal(&courier->wake);
    uv_mutex_unlock(&courier->mutex);
}

static void on_complete(void *user) {
    count_subscription(user, -1);
}

static void learn_max_size(struct courier *courier, natsConnection *connection) {
    int64_t most = natsConnection_GetMaxPayload(connection);
    courier->max_size = most > LEAST_MAX_SIZE ? (size_t)most : LEAST_MAX_SIZE;
}

// The first message on a connection may come before the thread has looked at it, and its answer must fit.
static void on_message(natsConnection *connection, natsSubscription *subscription, natsMsg *message,
                       void *user) {
    (void)subscription;
    struct courier *courier = user;
    learn_max_size(courier, connection);
    courier->spec.on_message(courier->spec.user, message);
}

static void subscribe(struct courier *courier, struct order *order) {
    natsSubscription_Destroy(order->subscription);
    order->subscription = NULL;
    if (natsConnection_Subscribe(&order->subscription, courier->connection, order->bytes, on_message,
                                 courier) == NATS_OK &&
        natsSubscription_SetOnCompleteCB(order->subscription, on_complete, courier) == NATS_OK) {
        count_subscription(courier, 1);
    }
}

// From all subjects, if that is NULL.
static void unsubscribe(struct courier *courier, const char *subject) {
    for (struct order **link = &courier->kept, *order; (order = *link);) {
        if (subject && strcmp(order->bytes, subject) != 0) {
            link = &order->next;
        } else {
            *link = order->next;
            natsSubscription_Destroy(order->subscription);
            free(order);
        }
    }
}

static void carry_out(struct courier *courier, struct order *order) {
    if (order->errand == ERRAND_SUBSCRIBE) {
        subscribe(courier, order);
        order->next = courier->kept;
        courier->kept = order;
        return;
    }
    if (order->errand == ERRAND_UNSUBSCRIBE) {
        unsubscribe(courier, order->bytes);
    } else if (courier->connected) {
        natsStatus status =
            natsConnection_Publish(courier->connection, order->bytes, order->bytes + order->data_at,
                                   (int)(order->size - order->data_at));
        // Otherwise the connection is at fault, and each of the other messages would wait for it in turn.
        courier->connected =
            status == NATS_OK || status == NATS_MAX_PAYLOAD || status == NATS_INVALID_SUBJECT;
    }
    free(order);
}

// libnats gives up for good on some errors, such as credentials that are refused for a while.
static void dial_again(struct courier *courier) {
    struct error error;
    natsConnection *fresh = dial(courier->spec.options, &error);
    if (!fresh && !courier->refused) {
        log_error("%s; trying again", error.message);
    }
    courier->refused = !fresh;
    courier->next_dial = clock_now() + REDIAL_SECONDS;
    if (fresh) {
        natsConnection_Destroy(courier->connection);
        courier->connection = fresh;
        for (struct order *order = courier->kept; order; order = order->next) {
            subscribe(courier, order);
        }
    }
}

static void look_at_connection(struct courier *courier) {
    natsConnStatus status = natsConnection_Status(courier->connection);
    learn_max_size(courier, courier->connection);
    courier->connected = status == NATS_CONN_STATUS_CONNECTED;
    if (status == NATS_CONN_STATUS_CLOSED && clock_now() >= courier->next_dial) {
        dial_again(courier);
    }
}

static void thread_main(void *argument) {
    struct courier *courier = argument;
    size_t taken_bytes = 0;
    for (bool stopping = false; !stopping;) {
        uv_mutex_lock(&courier->mutex);
        courier->waiting_bytes -= taken_bytes;
        if (!courier->first && !courier->stopping) {
            uv_cond_timedwait(&courier->wake, &courier->mutex, LOOK_NANOSECONDS);
        }
        struct order *orders = courier->first;
        courier->first = NULL;
        courier->end = &courier->first;
        taken_bytes = courier->waiting_bytes;
        stopping = courier->stopping;
        uv_mutex_unlock(&courier->mutex);
        look_at_connection(courier);
        for (struct order *next; orders; orders = next) {
            next = orders->next;
            carry_out(courier, orders);
        }
    }
}

struct courier *courier_start(natsConnection *connection, const struct courier_spec *spec) {
    struct courier *courier = mem_alloc(1, sizeof *courier);
    courier->spec = *spec;
    courier->connection = connection;
    courier->end = &courier->first;
    uv_mutex_init(&courier->mutex);
    uv_cond_init(&courier->wake);
    courier->max_size = LEAST_MAX_SIZE; // until the thread has looked
    thread_start(&courier->thread, thread_main, courier);
    return courier;
}

bool courier_send(struct courier *courier, enum errand errand, const char *subject, const void *data,
                  size_t size) {
    size_t data_at = strlen(subject) + 1;
    struct order *order = mem_alloc(1, sizeof *order + data_at + size);
    *order = (struct order){.errand = errand, .size = data_at + size, .data_at = data_at};
    memcpy(order->bytes, subject, data_at);
    memcpy(order->bytes + data_at, size ? data : "", size);
    uv_mutex_lock(&courier->mutex);
    bool fits = errand != ERRAND_PUBLISH || courier->waiting_bytes <= MAX_WAITING_BYTES;
    if (fits) {
        courier->waiting_bytes += sizeof *order + order->size;
        *courier->end = order;
        courier->end = &order->next;
        uv_cond_signal(&courier->wake);
    } else {
        free(order);
    }
    uv_mutex_unlock(&courier->mutex);
    return fits && courier->connected;
}

size_t courier_max_size(const struct courier *courier) {
    return courier->max_size;
}

void courier_stop(struct courier *courier) {
    uv_mutex_lock(&courier->mutex);
    courier->stopping = true;
    uv_cond_signal(&courier->wake);
    uv_mutex_unlock(&courier->mutex);
    uv_thread_join(&courier->thread);
    unsubscribe(courier, NULL);
    natsConnection_Destroy(courier->connection);
    // This also spares a leak: libnats loses what its delivery thread lets go of once it is closing.
    uv_mutex_lock(&courier->mutex);
    while (courier->subscriptions) {
        uv_cond_wait(&courier->wake, &courier->mutex);
    }
    uv_mutex_unlock(&courier->mutex);
    uv_cond_destroy(&courier->wake);
    uv_mutex_destroy(&courier->mutex);
    free(courier);
}
