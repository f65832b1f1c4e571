#include "server/http/transport.h"

#include <errno.h>
#include <openssl/err.h>
#include <poll.h>
#include <unistd.h>
#include <uv.h>

enum {
    MOST_WRITTEN = 256 << 10 // in one call, so that a large answer takes turns with other connections
};

void transport_init(struct transport *transport, int socket, SSL_CTX *tls) {
    *transport = (struct transport){.socket = socket, .read_event = UV_READABLE, .write_event = UV_WRITABLE};
    if (!tls) {
        return;
    }
    transport->tls = SSL_new(tls);
    if (transport->tls && SSL_set_fd(transport->tls, socket) == 1) {
        SSL_set_accept_state(transport->tls);
    } else {
        shutdown(socket, SHUT_RDWR); // rather than speak in the clear
    }
}

static int plain_result(ssize_t count) {
    if (count >= 0) {
        return count ? (int)count : TRANSPORT_ENDED;
    }
    return errno == EAGAIN || errno == EINTR ? TRANSPORT_AGAIN : TRANSPORT_FAILED;
}

static int tls_result(struct transport *transport, int count, int *event) {
    switch (SSL_get_error(transport->tls, count)) {
    case SSL_ERROR_NONE:
        return count;
    case SSL_ERROR_WANT_READ:
        *event = UV_READABLE;
        return TRANSPORT_AGAIN;
    case SSL_ERROR_WANT_WRITE:
        *event = UV_WRITABLE;
        return TRANSPORT_AGAIN;
    case SSL_ERROR_ZERO_RETURN:
        return TRANSPORT_ENDED;
    default:
        transport->tls_failed = true;
        return TRANSPORT_FAILED;
    }
}

int transport_read(struct transport *transport, void *data, size_t size) {
    if (!transport->tls) {
        return plain_result(recv(transport->socket, data, size, 0));
    }
    ERR_clear_error();
    transport->read_event = UV_READABLE;
    return tls_result(transport, SSL_read(transport->tls, data, (int)size), &transport->read_event);
}

int transport_write(struct transport *transport, const void *data, size_t size) {
    int count = size < MOST_WRITTEN ? (int)size : MOST_WRITTEN;
    if (!transport->tls) {
        return plain_result(send(transport->socket, data, count, MSG_NOSIGNAL));
    }
    ERR_clear_error();
    transport->write_event = UV_WRITABLE;
    return tls_result(transport, SSL_write(transport->tls, data, count), &transport->write_event);
}

void transport_end(struct transport *transport) {
    if (transport->tls && !transport->tls_failed) {
        SSL_shutdown(transport->tls);
    }
    shutdown(transport->socket, SHUT_WR);
}

int transport_check(const struct transport *transport) {
    struct pollfd state = {.fd = transport->socket, .events = POLLRDHUP};
    poll(&state, 1, 0);
    if (state.revents & (POLLERR | POLLHUP)) {
        return TRANSPORT_FAILED;
    }
    return state.revents & POLLRDHUP ? TRANSPORT_ENDED : TRANSPORT_AGAIN;
}

void transport_destroy(struct transport *transport) {
    SSL_free(transport->tls);
    if (transport->socket >= 0) {
        close(transport->socket);
    }
    *transport = (struct transport){.socket = -1};
}
