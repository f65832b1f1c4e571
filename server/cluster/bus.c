#include "server/cluster/bus.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "common/buffer.h"
#include "common/mem.h"
#include "server/cluster/nats_worker.h"

enum {
    MAX_WAITING_BYTES = 64 << 20, // beyond which messages are dropped, as NATS itself may do
    MESSAGE_OVERHEAD = 256,
    SUBJECT_SIZE = 160,
    ANSWER_MS = 1000,
};

struct bus {
    struct bus_spec spec;
    natsConnection *connection; // until the worker has it
    struct nats_worker *worker;
    uv_async_t wake;
    uv_mutex_t mutex;      // guards the rest
    struct buffer waiting; // natsMsg pointers
    size_t waiting_bytes;
};

static const char *subject_of(const struct bus *bus, const char *topic, char subject[SUBJECT_SIZE]) {
    snprintf(subject, SUBJECT_SIZE, "millpond.%s.%s", bus->spec.options.pond, topic);
    return subject;
}

static void on_message(void *user, natsMsg *message) {
    struct bus *bus = user;
    uv_mutex_lock(&bus->mutex);
    if (bus->waiting_bytes > MAX_WAITING_BYTES) {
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

bool bus_create(struct bus **place, uv_loop_t *loop, const struct bus_spec *spec, struct error *error) {
    struct bus *bus = *place = mem_alloc(1, sizeof *bus);
    bus->spec = *spec;
    uv_mutex_init(&bus->mutex);
    uv_async_init(loop, &bus->wake, on_wake);
    bus->wake.data = bus;
    bus->connection = nats_connect(&spec->options, error);
    return bus->connection != NULL;
}

// The answer comes on one of the pond's own subjects, since a user of NATS may be allowed no others.
bool bus_is_answered(struct bus *bus, const char *topic) {
    uint64_t id = 0;
    uv_random(NULL, NULL, &id, sizeof id, 0, NULL);
    char reply_topic[sizeof "reply." + 2 * sizeof id];
    snprintf(reply_topic, sizeof reply_topic, "reply.%016" PRIx64, id);
    char subject[SUBJECT_SIZE];
    char reply[SUBJECT_SIZE];
    subject_of(bus, topic, subject);
    subject_of(bus, reply_topic, reply);
    natsSubscription *subscription = NULL;
    natsMsg *answer = NULL;
    bool answered = natsConnection_Status(bus->connection) == NATS_CONN_STATUS_CONNECTED &&
                    natsConnection_SubscribeSync(&subscription, bus->connection, reply) == NATS_OK &&
                    natsConnection_PublishRequestString(bus->connection, subject, reply, "") == NATS_OK &&
                    natsSubscription_NextMsg(&answer, subscription, ANSWER_MS) == NATS_OK;
    natsMsg_Destroy(answer);
    natsSubscription_Destroy(subscription);
    return answered;
}

void bus_start(struct bus *bus) {
    bus->worker =
        nats_worker_start(bus->connection, &(struct nats_worker_spec){&bus->spec.options, on_message, bus});
    bus->connection = NULL;
}

void bus_listen(struct bus *bus, const char *topic, bool listen) {
    char subject[SUBJECT_SIZE];
    if (bus->worker) {
        nats_worker_send(bus->worker, listen ? OPERATION_SUBSCRIBE : OPERATION_UNSUBSCRIBE,
                         subject_of(bus, topic, subject), NULL, 0);
    }
}

void bus_reply(struct bus *bus, const char *subject, const void *data, size_t size) {
    if (bus->worker && nats_worker_send(bus->worker, OPERATION_PUBLISH, subject, data, size)) {
        *bus->spec.sent_bytes += size;
    }
}

void bus_publish(struct bus *bus, const char *topic, const void *data, size_t size) {
    char subject[SUBJECT_SIZE];
    bus_reply(bus, subject_of(bus, topic, subject), data, size);
}

size_t bus_max_size(const struct bus *bus) {
    return bus->worker ? nats_worker_max_size(bus->worker) : SIZE_MAX;
}

void bus_stop(struct bus *bus) {
    if (bus->worker) {
        nats_worker_stop(bus->worker);
        bus->worker = NULL;
    }
    natsConnection_Destroy(bus->connection);
    take_waiting(bus, true);
    uv_close((uv_handle_t *)&bus->wake, NULL);
}

// libnats itself is left open, as the process is ending. Closing it races with its own threads' last frees.
void bus_destroy(struct bus *bus) {
    uv_mutex_destroy(&bus->mutex);
    free(bus);
}
