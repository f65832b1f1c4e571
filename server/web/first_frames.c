#include "server/web/first_frames.h"

#include <errno.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

enum {
    HEAD_BYTES = 2,
    MASKED = 0x80, // in the second
};

static void look(struct first_frames *frames, struct peer *peer, bool has_ended) {
    uint8_t head[HEAD_BYTES] = {0};
    bool has_head = recv(peer->ws.socket, head, sizeof head, MSG_PEEK) == HEAD_BYTES;
    if (has_head || has_ended) {
        first_frames_forget(frames, peer);
        frames->handler(peer, !has_head || (head[1] & MASKED));
    }
}

static void on_ready(uv_poll_t *poll, int status, int events) {
    (void)status;
    (void)events;
    struct first_frames *frames = poll->data;
    for (struct epoll_event event; epoll_wait(frames->epoll, &event, 1, 0) == 1;) {
        look(frames, event.data.ptr, event.events & (EPOLLRDHUP | EPOLLHUP | EPOLLERR));
    }
}

bool first_frames_init(struct first_frames *frames, uv_loop_t *loop, first_frame_handler *handler,
                       struct error *error) {
    frames->handler = handler;
    frames->epoll = epoll_create1(EPOLL_CLOEXEC);
    if (frames->epoll < 0) {
        return error_set(error, ERROR_UNAVAILABLE, "cannot watch sockets: %s", strerror(errno));
    }
    uv_poll_init(loop, &frames->poll, frames->epoll);
    frames->poll.data = frames;
    uv_poll_start(&frames->poll, UV_READABLE, on_ready);
    return true;
}

void first_frames_watch(struct first_frames *frames, struct peer *peer, int socket) {
    peer->ws.socket = socket;
    struct epoll_event event = {.events = EPOLLIN | EPOLLRDHUP | EPOLLET, .data.ptr = peer};
    peer->ws.is_unseen = epoll_ctl(frames->epoll, EPOLL_CTL_ADD, socket, &event) == 0;
}

void first_frames_forget(struct first_frames *frames, struct peer *peer) {
    if (peer->ws.is_unseen && frames->poll.data) {
        epoll_ctl(frames->epoll, EPOLL_CTL_DEL, peer->ws.socket, NULL);
    }
    peer->ws.is_unseen = false;
}

bool first_frames_is_unmasked(const uint8_t *bytes, size_t size) {
    return size >= HEAD_BYTES && !(bytes[1] & MASKED);
}

void first_frames_stop(struct first_frames *frames) {
    if (frames->poll.data) {
        uv_close((uv_handle_t *)&frames->poll, NULL);
        close(frames->epoll);
        frames->poll.data = NULL;
    }
}
