#include "server/bus.h"

#include <nats/nats.h>
#include <stdlib.h>
#include <string.h>

#include "common/buffer.h"
#include "common/log.h"
#include "common/mem.h"

enum {
    MAX_SERVERS = 16,
    MAX_WAITING_BYTES = 64 << 20, // beyond which messages are dropped, as NATS itself may do
    MESSAGE_OVERHEAD = 256,
    SUBJECT_SIZE = 160,
};

struct bus {
    struct bus_spec spec;
    natsConnection *connection;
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

// The URL is left out of these, since it may hold a password.
static void on_connected(natsConnection *connection, void *user) {
    (void)connection;
    (void)user;
    log_info("connected to NATS");
}

static void on_disconnected(natsConnection *connection, void *user) {
    (void)user;
    if (!natsConnection_IsClosed(connection)) {
        log_info("lost the connection to NATS: trying again");
    }
}

static void on_trouble(natsConnection *connection, natsSubscription *subscription, natsStatus status,
                       void *user) {
    (void)subscription;
    (void)user;
    const char *cause = NULL;
    natsConnection_GetLastError(connection, &cause);
    log_error("NATS: %s", cause && *cause ? cause : natsStatus_GetText(status));
}

static natsStatus set_servers(natsOptions *options, const char *urls) {
    char *copy = mem_copy(urls, strlen(urls) + 1);
    const char *servers[MAX_SERVERS];
    int count = 0;
    for (char *rest = copy, *url; count < MAX_SERVERS && (url = strtok_r(rest, ", ", &rest));) {
        servers[count++] = url;
    }
    natsStatus status = natsOptions_SetServers(options, servers, count);
    free(copy);
    return status;
}

static natsStatus set_options(natsOptions *options, const struct bus_options *given) {
    nats_SetMessageDeliveryPoolSize(1); // one thread keeps the order across subjects
    natsOptions_UseGlobalMessageDelivery(options, true);
    natsOptions_SetName(options, "millpond");
    natsOptions_SetNoEcho(options, true);
    natsOptions_SetSendAsap(options, true);
    natsOptions_SetMaxReconnect(options, -1);
    natsOptions_SetReconnectWait(options, 250);
    natsOptions_SetReconnectBufSize(options, 1);
    natsOptions_SetWriteDeadline(options, 1000);
    natsOptions_SetPingInterval(options, 1500);
    natsOptions_SetDisconnectedCB(options, on_disconnected, NULL);
    natsOptions_SetReconnectedCB(options, on_connected, NULL);
    natsOptions_SetErrorHandler(options, on_trouble, NULL);
    natsStatus status = set_servers(options, given->urls);
    if (!status && (given->ca || given->cert || strstr(given->urls, "tls://"))) {
        status = natsOptions_SetSecure(options, true);
    }
    if (!status && given->ca) {
        status = natsOptions_LoadCATrustedCertificates(options, given->ca);
    }
    if (!status && given->cert) {
        status = natsOptions_LoadCertificatesChain(options, given->cert, given->key);
    }
    return !status && given->credentials
               ? natsOptions_SetUserCredentialsFromFiles(options, given->credentials, NULL)
               : status;
}

bool bus_create(struct bus **bus, uv_loop_t *loop, const struct bus_spec *spec, struct error *error) {
    *bus = mem_alloc(1, sizeof **bus);
    (*bus)->spec = *spec;
    uv_mutex_init(&(*bus)->mutex);
    uv_cond_init(&(*bus)->fewer);
    uv_async_init(loop, &(*bus)->wake, on_wake);
    (*bus)->wake.data = *bus;
    natsOptions *options = NULL;
    natsStatus status = natsOptions_Create(&options);
    status = status ? status : set_options(options, &spec->options);
    status = status ? status : natsConnection_Connect(&(*bus)->connection, options);
    if (status == NATS_NO_SERVER || status == NATS_TIMEOUT || status == NATS_IO_ERROR ||
        status == NATS_SYS_ERROR) {
        log_info("NATS cannot be reached yet: trying again");
        natsOptions_SetRetryOnFailedConnect(options, true, on_connected, NULL);
        status = natsConnection_Connect(&(*bus)->connection, options);
    }
    natsOptions_Destroy(options);
    if (status == NATS_OK) {
        on_connected(NULL, NULL);
    }
    const char *cause = nats_GetLastError(NULL);
    return status == NATS_OK || status == NATS_NOT_YET_CONNECTED ||
           error_set(error, ERROR_UNAVAILABLE,
                     "cannot use NATS (%s): check --nats, and its credentials and certificates",
                     cause && status != NATS_INVALID_ARG ? cause : natsStatus_GetText(status));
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

void *bus_subscribe(struct bus *bus, const char *topic) {
    char subject[SUBJECT_SIZE];
    natsSubscription *subscription = NULL;
    natsConnection_Subscribe(&subscription, bus->connection, subject_of(bus, topic, subject), on_message,
                             bus);
    if (subscription && natsSubscription_SetOnCompleteCB(subscription, on_complete, bus) == NATS_OK) {
        count_subscription(bus, 1);
    }
    return subscription;
}

void bus_unsubscribe(void *subscription) {
    natsSubscription_Destroy(subscription);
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
