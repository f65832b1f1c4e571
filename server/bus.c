#include "server/bus.h"

#include <stdlib.h>
#include <string.h>

#include "common/buffer.h"
#include "common/log.h"
#include "common/mem.h"
#include "server/dial.h"

enum {
    CHECK_MS = 2000,
    MAX_WAITING_BYTES = 64 << 20, // beyond which messages are dropped, as NATS itself may do
    MESSAGE_OVERHEAD = 256,
    SUBJECT_SIZE = 160,
};

struct bus_subscription {
    struct bus *bus;
    struct bus_subscription *next;
    char subject[SUBJECT_SIZE];
    natsSubscription *open;
};

struct bus {
    struct bus_spec spec;
    natsConnection *connection;
    bool refused; // when it last dialled
    struct bus_subscription *first;
    uv_timer_t check;
    uv_async_t wake;
    uv_mutex_t mutex;      // guards the rest
    struct buffer waiting; // natsMsg pointers
    size_t waiting_bytes;
    bool stopped;
    int subscriptions; // that libnats has not done with
    uv_cond_t fewer;
};

static const char *subject_of(const struct bus *bus, const char *topic, char subject[SUBJECT_SIZE]) {
    snprintf(subject, SUBJECT_SIZE, "millpond.%s.%s", bus->spec.options.pond, topic);
    return subject;
}

static void on_message(natsConnection *connection, natsSubscription *subscription, natsMsg *message,
                       void *user) {
    (void)connection;
    (void)subscription;
    struct bus *bus = user;
    uv_mutex_lock(&bus->mutex);
    if (bus->stopped || bus->waiting_bytes > MAX_WAITING_BYTES) {
        natsMsg_Destroy(message);
    } else {
        bus->waiting_bytes += natsMsg_GetDataLength(message) + MESSAGE_OVERHEAD;
        buffer_append(&bus->waiting, &message, sizeof(natsMsg *));
        uv_async_send(&bus->wake);
    }
    uv_mutex_unlock(&bus->mutex);
}

static void take_waiting(struct bus *bus, bool stop) {
    uv_mutex_lock(&bus->mutex);
    struct buffer waiting = bus->waiting;
    bus->waiting = (struct buffer){0};
    bus->waiting_bytes = 0;
    bus->stopped = stop;
    uv_mutex_unlock(&bus->mutex);
    char subject[SUBJECT_SIZE];
    size_t prefix = strlen(subject_of(bus, "", subject));
    for (size_t i = 0; i < waiting.size / sizeof(natsMsg *); i++) {
        natsMsg *message = ((natsMsg **)waiting.data)[i];
        if (!stop) {
            bus->spec.on_message(bus->spec.user,
                                 &(struct bus_message){natsMsg_GetSubject(message) + prefix,
                                                       natsMsg_GetReply(message),
                                                       (const uint8_t *)natsMsg_GetData(message),
                                                       natsMsg_GetDataLength(message)});
        }
        natsMsg_Destroy(message);
    }
    buffer_destroy(&waiting);
}

static void on_wake(uv_async_t *handle) {
    take_waiting(handle->data, false);
}

static void count_subscription(struct bus *bus, int change) {
    uv_mutex_lock(&bus->mutex);
    bus->subscriptions += change;
    uv_cond_signal(&bus->fewer);
    uv_mutex_unlock(&bus->mutex);
}

static void on_complete(void *user) {
    count_subscription(user, -1);
}

static void open_subscription(struct bus_subscription *each) {
    natsSubscription_Destroy(each->open);
    each->open = NULL;
    if (natsConnection_Subscribe(&each->open, each->bus->connection, each->subject, on_message, each->bus) ==
            NATS_OK &&
        natsSubscription_SetOnCompleteCB(each->open, on_complete, each->bus) == NATS_OK) {
        count_subscription(each->bus, 1);
    }
}

struct bus_subscription *bus_subscribe(struct bus *bus, const char *topic) {
    struct bus_subscription *added =
        mem_copy(&(struct bus_subscription){bus, .next = bus->first}, sizeof *added);
    subject_of(bus, topic, added->subject);
    open_subscription(added);
    return bus->first = added;
}

void bus_unsubscribe(struct bus_subscription *subscription) {
    if (subscription) {
        struct bus_subscription **link = &subscription->bus->first;
        while (*link != subscription) {
            link = &(*link)->next;
        }
        *link = subscription->next;
        natsSubscription_Destroy(subscription->open);
        free(subscription);
    }
}

// libnats gives up for good on some errors, such as credentials that are refused for a while.
static void on_check(uv_timer_t *timer) {
    struct bus *bus = timer->data;
    if (!natsConnection_IsClosed(bus->connection)) {
        return;
    }
    struct error error;
    natsConnection *fresh = dial(&bus->spec.options, &error);
    if (!fresh && !bus->refused) {
        log_error("%s; trying again", error.message);
    }
    bus->refused = !fresh;
    if (fresh) {
        natsConnection_Destroy(bus->connection);
        bus->connection = fresh;
        for (struct bus_subscription *each = bus->first; each; each = each->next) {
            open_subscription(each);
        }
    }
}

bool bus_create(struct bus **place, uv_loop_t *loop, const struct bus_spec *spec, struct error *error) {
    struct bus *bus = *place = mem_alloc(1, sizeof *bus);
    bus->spec = *spec;
    uv_mutex_init(&bus->mutex);
    uv_cond_init(&bus->fewer);
    uv_async_init(loop, &bus->wake, on_wake);
    uv_timer_init(loop, &bus->check);
    bus->wake.data = bus->check.data = bus;
    uv_timer_start(&bus->check, on_check, CHECK_MS, CHECK_MS);
    bus->connection = dial(&spec->options, error);
    return bus->connection != NULL;
}

void bus_reply(struct bus *bus, const char *subject, const void *data, size_t size) {
    if (natsConnection_Status(bus->connection) == NATS_CONN_STATUS_CONNECTED &&
        natsConnection_Publish(bus->connection, subject, data, (int)size) == NATS_OK) {
        *bus->spec.sent_bytes += size;
    }
}

void bus_publish(struct bus *bus, const char *topic, const void *data, size_t size) {
    char subject[SUBJECT_SIZE];
    bus_reply(bus, subject_of(bus, topic, subject), data, size);
}

bool bus_is_answered(struct bus *bus, const char *topic) {
    char subject[SUBJECT_SIZE];
    natsMsg *answer = NULL;
    bool answered = natsConnection_Status(bus->connection) == NATS_CONN_STATUS_CONNECTED &&
                    natsConnection_RequestString(&answer, bus->connection, subject_of(bus, topic, subject),
                                                 "", 1000) == NATS_OK;
    natsMsg_Destroy(answer);
    return answered;
}

size_t bus_max_size(const struct bus *bus) {
    int64_t most = natsConnection_GetMaxPayload(bus->connection);
    return most > 1024 ? (size_t)most : 1024;
}

void bus_stop(struct bus *bus) {
    take_waiting(bus, true);
    natsConnection_Destroy(bus->connection);
    uv_close((uv_handle_t *)&bus->wake, NULL);
    uv_close((uv_handle_t *)&bus->check, NULL);
}

void bus_destroy(struct bus *bus) {
    // libnats leaks what its delivery thread lets go of once closing has begun.
    uv_mutex_lock(&bus->mutex);
    while (bus->subscriptions && uv_cond_timedwait(&bus->fewer, &bus->mutex, 1000000000) == 0) {
    }
    uv_mutex_unlock(&bus->mutex);
    nats_CloseAndWait(3000);
    uv_cond_destroy(&bus->fewer);
    uv_mutex_destroy(&bus->mutex);
    free(bus);
}
