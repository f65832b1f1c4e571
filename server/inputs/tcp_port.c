#include "server/inputs/tcp_port.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "server/inputs/framing.h"

#define REDIAL_SECONDS 1.0
enum {
    KEEP_ALIVE_SECONDS = 10
};

struct tcp_tracker {
    uv_tcp_t socket;
    uv_connect_t connect;
    struct tcp_port *port;
    struct tcp_tracker **place; // that holds it, or NULL
    struct input_origin origin;
    struct framing framing;
};

static void on_closed(uv_handle_t *handle) {
    struct tcp_tracker *tracker = handle->data;
    buffer_destroy(&tracker->framing.packet);
    free(tracker);
}

static void close_tracker(struct tcp_tracker *tracker) {
    if (tracker->place) {
        *tracker->place = NULL;
    }
    uv_close((uv_handle_t *)&tracker->socket, on_closed);
}

static struct tcp_tracker *create_tracker(struct tcp_port *port, struct tcp_tracker **place) {
    struct tcp_tracker *tracker = mem_alloc(1, sizeof *tracker);
    uv_tcp_init(port->loop, &tracker->socket);
    tracker->socket.data = tracker;
    tracker->port = port;
    tracker->place = place;
    tracker->origin = (struct input_origin){.is_tracker = true, .connection = tracker};
    if (place) {
        *place = tracker;
    }
    return tracker;
}

static void on_space(uv_handle_t *socket, size_t wanted, uv_buf_t *space) {
    (void)wanted;
    struct tcp_tracker *tracker = socket->data;
    *space = uv_buf_init((char *)tracker->port->space, sizeof tracker->port->space);
}

static void on_packet(void *user, const uint8_t *data, size_t size) {
    struct tcp_tracker *tracker = user;
    input_senders_take(tracker->port->senders, &tracker->origin, data, size);
}

static void on_read(uv_stream_t *socket, ssize_t size, const uv_buf_t *space) {
    struct tcp_tracker *tracker = socket->data;
    struct error error;
    if (size >= 0 &&
        framing_take(&tracker->framing, (const uint8_t *)space->base, size, on_packet, tracker, &error)) {
        return;
    }
    if (size >= 0) {
        input_senders_refuse(tracker->port->senders, &tracker->origin, &error);
    }
    input_senders_disconnect(tracker->port->senders, tracker);
    close_tracker(tracker);
}

static void start_reading(struct tcp_tracker *tracker) {
    uv_tcp_getpeername(&tracker->socket, (struct sockaddr *)&tracker->origin.from,
                       &(int){sizeof tracker->origin.from});
    uv_tcp_keepalive(&tracker->socket, true, KEEP_ALIVE_SECONDS);
    uv_read_start((uv_stream_t *)&tracker->socket, on_space, on_read);
}

static void on_connection(uv_stream_t *listener, int status) {
    struct tcp_port *port = listener->data;
    if (status < 0) {
        return;
    }
    struct tcp_tracker **place = NULL;
    for (int i = 0; i < MAX_TCP_TRACKERS; i++) {
        place = port->accepted[i] ? place : &port->accepted[i];
    }
    struct tcp_tracker *tracker = create_tracker(port, place);
    uv_accept(listener, (uv_stream_t *)&tracker->socket);
    start_reading(tracker);
    if (!place) {
        struct error error;
        error_format(&error, ERROR_LIMIT, "%d trackers may connect at once", MAX_TCP_TRACKERS);
        input_senders_refuse(port->senders, &tracker->origin, &error);
        close_tracker(tracker);
    }
}

bool tcp_port_listen(struct tcp_port *port, const struct sockaddr *address, int *number,
                     struct error *error) {
    uv_tcp_t *listener = &port->listeners[port->listener_count++];
    uv_tcp_init(port->loop, listener);
    listener->data = port;
    int failure = uv_tcp_bind(listener, address, 0);
    failure = failure ? failure : uv_listen((uv_stream_t *)listener, MAX_TCP_TRACKERS, on_connection);
    if (failure) {
        return error_set(
            error, ERROR_UNAVAILABLE,
            "cannot take TCP port %d (%s): if the tracker listens there itself, use --tuio-connect",
            input_port_of(address), uv_strerror(failure));
    }
    struct sockaddr_storage bound;
    uv_tcp_getsockname(listener, (struct sockaddr *)&bound, &(int){sizeof bound});
    *number = input_port_of(&bound);
    return true;
}

static void end_dial(struct tcp_dial *dial, int status) {
    char address[INET6_ADDRSTRLEN] = "";
    uv_ip_name((const struct sockaddr *)&dial->address, address, sizeof address);
    if (status == 0) {
        log_info("connected to the tracker at %s, port %d", address, input_port_of(&dial->address));
        start_reading(dial->tracker);
    } else {
        if (!dial->has_complained) {
            log_info("waiting for the tracker at %s, port %d: %s", address, input_port_of(&dial->address),
                     uv_strerror(status));
        }
        close_tracker(dial->tracker);
    }
    dial->has_complained = status != 0;
}

static void on_connect(uv_connect_t *request, int status) {
    if (status != UV_ECANCELED) {
        end_dial(request->data, status);
    }
}

void tcp_port_dial(struct tcp_port *port) {
    for (struct tcp_dial *dial = port->dials; dial < port->dials + port->dial_count; dial++) {
        if (dial->tracker || clock_now() < dial->next_try) {
            continue;
        }
        dial->next_try = clock_now() + REDIAL_SECONDS;
        struct tcp_tracker *tracker = create_tracker(port, &dial->tracker);
        tracker->connect.data = dial;
        int failure = uv_tcp_connect(&tracker->connect, &tracker->socket,
                                     (const struct sockaddr *)&dial->address, on_connect);
        if (failure) {
            end_dial(dial, failure);
        }
    }
}

void tcp_port_close(struct tcp_port *port) {
    for (int i = 0; i < port->listener_count; i++) {
        uv_close((uv_handle_t *)&port->listeners[i], NULL);
    }
    for (int i = 0; i < MAX_TCP_TRACKERS; i++) {
        if (port->accepted[i]) {
            close_tracker(port->accepted[i]);
        }
    }
    for (int i = 0; i < port->dial_count; i++) {
        if (port->dials[i].tracker) {
            close_tracker(port->dials[i].tracker);
        }
    }
}
