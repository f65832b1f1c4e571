#include "server/inputs/udp_port.h"

#include <string.h>

static void on_space(uv_handle_t *socket, size_t wanted, uv_buf_t *space) {
    (void)wanted;
    struct udp_port *port = socket->data;
    *space = uv_buf_init((char *)port->space, sizeof port->space);
}

static void on_datagram(uv_udp_t *socket, ssize_t size, const uv_buf_t *space, const struct sockaddr *from,
                        unsigned flags) {
    (void)space;
    (void)flags;
    struct udp_port *port = socket->data;
    if (size >= 0 && from) {
        struct input_origin origin = {.is_tracker = port->is_tracker, .socket = socket};
        memcpy(&origin.from, from,
               from->sa_family == AF_INET6 ? sizeof(struct sockaddr_in6) : sizeof(struct sockaddr_in));
        input_senders_take(port->senders, &origin, port->space, size);
    }
}

bool udp_port_open(struct udp_port *port, uv_loop_t *loop, const struct sockaddr *address, int *number,
                   struct error *error) {
    uv_udp_init(loop, &port->socket);
    port->socket.data = port;
    int failure = uv_udp_bind(&port->socket, address, 0);
    if (failure) {
        return error_set(error, ERROR_UNAVAILABLE,
                         "cannot take UDP port %d (%s): choose another with --%s-port",
                         input_port_of(address), uv_strerror(failure), port->is_tracker ? "tuio" : "osc");
    }
    struct sockaddr_storage bound;
    uv_udp_getsockname(&port->socket, (struct sockaddr *)&bound, &(int){sizeof bound});
    uv_udp_recv_start(&port->socket, on_space, on_datagram);
    *number = input_port_of(&bound);
    return true;
}

void udp_port_close(struct udp_port *port) {
    uv_close((uv_handle_t *)&port->socket, NULL);
}
