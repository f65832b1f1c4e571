#include "server/http/listener.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    ACCEPTS_PER_TURN = 64,
    REST_MS = 100,
    // What the kernel may hold unsent. More would hide a slow viewer behind minutes of old frames.
    UNSENT_BYTES = 32768,
};

static bool explain(const char *host, int port, int cause, struct error *error) {
    const char *advice = "check --listen and --port";
    if (cause == EADDRINUSE) {
        advice = "stop the program that is using it, or choose another with --port";
    } else if (cause == EACCES) {
        advice = "choose a --port above 1023, or give the server CAP_NET_BIND_SERVICE";
    } else if (cause == EADDRNOTAVAIL) {
        advice = "give --listen an address of this machine, or 0.0.0.0 for all";
    }
    return error_set(error, ERROR_UNAVAILABLE, "cannot listen on %s port %d (%s): %s", host, port,
                     strerror(cause), advice);
}

static void learn_address(struct listener *listener) {
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    char host[INET6_ADDRSTRLEN] = "";
    char port[8] = "";
    getsockname(listener->socket, (struct sockaddr *)&address, &size);
    getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(listener->address, sizeof listener->address, address.ss_family == AF_INET6 ? "[%s]" : "%s",
             host);
    listener->port = (int)strtol(port, NULL, 10);
    memcpy(listener->host, host, sizeof host);
    listener->loopback = strncmp(host, "127.", 4) == 0 || strcmp(host, "::1") == 0;
}

bool listener_init(struct listener *listener, const char *host, int port, struct error *error) {
    char service[8];
    snprintf(service, sizeof service, "%d", port);
    struct addrinfo *found;
    // Clients default to 127.0.0.1, but the name may resolve to ::1 first.
    const char *name = strcmp(host, "localhost") == 0 ? "127.0.0.1" : host;
    if (getaddrinfo(name, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV},
                    &found) != 0) {
        return explain(host, port, EADDRNOTAVAIL, error);
    }
    int fd = socket(found->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    bool ok = fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
              bind(fd, found->ai_addr, found->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0;
    int cause = errno;
    freeaddrinfo(found);
    if (!ok) {
        if (fd >= 0) {
            close(fd);
        }
        return explain(host, port, cause, error);
    }
    *listener = (struct listener){.socket = fd};
    learn_address(listener);
    return true;
}

static void on_readable(uv_poll_t *poll, int status, int events);

static void on_rested(uv_timer_t *timer) {
    struct listener *listener = timer->data;
    uv_poll_start(&listener->poll, UV_READABLE, on_readable);
}

static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)status;
    (void)events;
    struct listener *listener = poll->data;
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        int fd = accept4(listener->socket, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (fd < 0) {
            if (errno != EAGAIN && errno != EINTR &&
                errno != ECONNABORTED) { // out of descriptors: do not spin
                uv_poll_stop(poll);
                uv_timer_start(&listener->rest, on_rested, REST_MS, 0);
            }
            return;
        }
        setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
        setsockopt(fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_BYTES}, sizeof(int));
        listener->on_accept(listener->user, fd);
    }
}

void listener_start(struct listener *listener, uv_loop_t *loop, void (*on_accept)(void *, int), void *user) {
    listener->on_accept = on_accept;
    listener->user = user;
    uv_timer_init(loop, &listener->rest);
    uv_poll_init_socket(loop, &listener->poll, listener->socket);
    listener->poll.data = listener->rest.data = listener;
    on_rested(&listener->rest);
}

void listener_stop(struct listener *listener) {
    uv_close((uv_handle_t *)&listener->poll, NULL);
    uv_close((uv_handle_t *)&listener->rest, NULL);
}

void listener_destroy(struct listener *listener) {
    close(listener->socket);
}
