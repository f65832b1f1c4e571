#include "server/http/listener.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/log.h"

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
    getsockname(listener->sockets[0], (struct sockaddr *)&address, &size);
    getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(listener->address, sizeof listener->address, address.ss_family == AF_INET6 ? "[%s]" : "%s",
             host);
    listener->port = (int)strtol(port, NULL, 10);
    memcpy(listener->hosts[0], host, sizeof host);
    listener->loopback = strncmp(host, "127.", 4) == 0 || strcmp(host, "::1") == 0;
}

// Returns 0, or why it cannot.
static int add_socket(struct listener *listener, const char *host, int port) {
    char service[8];
    snprintf(service, sizeof service, "%d", port);
    struct addrinfo *found;
    if (getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV},
                    &found) != 0) {
        return EADDRNOTAVAIL;
    }
    int fd = socket(found->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd >= 0 && found->ai_family == AF_INET6) { // so that :: takes IPv4 too, whatever the system's habit
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    }
    bool ok = fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
              bind(fd, found->ai_addr, found->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0;
    int cause = ok ? 0 : errno;
    freeaddrinfo(found);
    if (ok) {
        listener->sockets[listener->count++] = fd;
    } else if (fd >= 0) {
        close(fd);
    }
    return cause;
}

bool listener_init(struct listener *listener, const char *host, int port, struct error *error) {
    *listener = (struct listener){0};
    const bool is_localhost = strcmp(host, "localhost") == 0;
    int cause = add_socket(listener, is_localhost ? "127.0.0.1" : host, port);
    if (cause) {
        return explain(host, port, cause, error);
    }
    learn_address(listener);
    cause = is_localhost ? add_socket(listener, "::1", listener->port) : 0;
    if (cause) {
        log_info("not listening on ::1 (%s)", strerror(cause));
    }
    snprintf(listener->hosts[1], sizeof listener->hosts[1], "%s", listener->count > 1 ? "::1" : "");
    return true;
}

static void on_readable(uv_poll_t *poll, int status, int events);

static void on_rested(uv_timer_t *timer) {
    struct listener *listener = timer->data;
    for (int i = 0; i < listener->count; i++) {
        uv_poll_start(&listener->polls[i], UV_READABLE, on_readable);
    }
}

static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)status;
    (void)events;
    struct listener *listener = poll->data;
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        int fd = accept4(listener->sockets[poll - listener->polls], NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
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
    listener->rest.data = listener;
    for (int i = 0; i < listener->count; i++) {
        uv_poll_init_socket(loop, &listener->polls[i], listener->sockets[i]);
        listener->polls[i].data = listener;
    }
    on_rested(&listener->rest);
}

void listener_stop(struct listener *listener) {
    for (int i = 0; i < listener->count; i++) {
        uv_close((uv_handle_t *)&listener->polls[i], NULL);
    }
    uv_close((uv_handle_t *)&listener->rest, NULL);
}

void listener_destroy(struct listener *listener) {
    for (int i = 0; i < listener->count; i++) {
        close(listener->sockets[i]);
    }
}
