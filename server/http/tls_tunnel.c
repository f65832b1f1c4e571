#include "server/http/tls_tunnel.h"

#include <stdlib.h>

#include "common/buffer.h"
#include "common/mem.h"

enum {
    LAST_WORDS_MS = 1000,
    PAIR_BYTES = 4096, // that may wait in the pair. More would hide a slow viewer behind old frames
};

struct side {
    struct transport transport;
    uv_poll_t poll;
    int events;           // that `poll` waits for
    struct buffer unsent; // read from the other side, which is not read again until this has gone
    bool has_ended;       // it will send no more
};

struct tls_tunnel {
    struct side client, server;
    uv_timer_t deadline;
    int open_handles;
    bool stopped, released;
};

static void on_closed(uv_handle_t *handle) {
    struct tls_tunnel *tunnel = handle->data;
    if (--tunnel->open_handles == 0) {
        free(tunnel);
    }
}

static void close_side(struct side *side) {
    uv_close((uv_handle_t *)&side->poll, on_closed);
    transport_destroy(&side->transport);
    buffer_destroy(&side->unsent);
}

static void stop(struct tls_tunnel *tunnel) {
    if (!tunnel->stopped) {
        tunnel->stopped = true;
        close_side(&tunnel->client);
        close_side(&tunnel->server);
    }
    if (tunnel->released) {
        uv_close((uv_handle_t *)&tunnel->deadline, on_closed);
    }
}

// Moves one piece. Returns false if the way is broken.
static bool copy(struct side *from, struct side *to, int from_events) {
    if (!to->unsent.size && !from->has_ended && (from_events & from->transport.read_event)) {
        uint8_t piece[TRANSPORT_READ_SIZE];
        int count = transport_read(&from->transport, piece, sizeof piece);
        if (count > 0) {
            buffer_append(&to->unsent, piece, count);
        } else if (count != TRANSPORT_AGAIN) {
            from->has_ended = true;
            transport_end(&to->transport);
        }
    }
    if (!to->unsent.size) {
        return true;
    }
    int count = transport_write(&to->transport, to->unsent.data, to->unsent.size);
    buffer_drop_first(&to->unsent, count > 0 ? count : 0);
    return count >= 0;
}

static void on_ready(uv_poll_t *poll, int status, int events);

static void watch(struct side *side, const struct side *other) {
    int events = side->unsent.size ? side->transport.write_event : 0;
    if (!side->has_ended && !other->unsent.size) {
        events |= side->transport.read_event;
    }
    if (events != side->events) {
        side->events = events;
        uv_poll_start(&side->poll, events, on_ready);
    }
}

static void on_ready(uv_poll_t *poll, int status, int events) {
    struct tls_tunnel *tunnel = poll->data;
    struct side *client = &tunnel->client;
    struct side *server = &tunnel->server;
    bool is_client = poll == &client->poll;
    if (status < 0 && !is_client) {
        // The server closed with bytes unread. libuv has stopped watching, but its last words are still
        // there.
        server->events = 0;
        events = UV_READABLE;
    }
    if (!copy(client, server, is_client ? events : 0)) {
        buffer_destroy(&server->unsent); // likewise
    }
    bool ok = (status >= 0 || !is_client) && copy(server, client, is_client ? 0 : events);
    if (!ok || (client->has_ended && server->has_ended)) {
        stop(tunnel);
    } else {
        watch(client, server);
        watch(server, client);
    }
}

static void open_side(struct tls_tunnel *tunnel, uv_loop_t *loop, struct side *side) {
    uv_poll_init_socket(loop, &side->poll, side->transport.socket);
    side->poll.data = tunnel;
    tunnel->open_handles++;
}

struct tls_tunnel *tls_tunnel_create(uv_loop_t *loop, struct transport *client, int *inner_socket) {
    int pair[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, pair) != 0) {
        transport_destroy(client);
        return NULL;
    }
    struct tls_tunnel *tunnel = mem_alloc(1, sizeof *tunnel);
    tunnel->client.transport = *client;
    transport_init(&tunnel->server.transport, pair[0], NULL);
    *inner_socket = pair[1];
    setsockopt(pair[1], SOL_SOCKET, SO_SNDBUF, &(int){PAIR_BYTES}, sizeof(int));
    uv_timer_init(loop, &tunnel->deadline);
    tunnel->deadline.data = tunnel;
    tunnel->open_handles = 1;
    open_side(tunnel, loop, &tunnel->client);
    open_side(tunnel, loop, &tunnel->server);
    watch(&tunnel->client, &tunnel->server);
    watch(&tunnel->server, &tunnel->client);
    return tunnel;
}

static void on_deadline(uv_timer_t *timer) {
    stop(timer->data);
}

void tls_tunnel_release(struct tls_tunnel *tunnel) {
    tunnel->released = true;
    uv_timer_start(&tunnel->deadline, on_deadline, tunnel->stopped ? 0 : LAST_WORDS_MS, 0);
}
