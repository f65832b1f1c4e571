// Looks at the start of each WebSocket's first frame before libwebsockets reads it, since that takes frames
// that a client has not masked, and does not say so. Belongs to the network thread.
#pragma once

#include "server/peers/peer.h"

typedef void first_frame_handler(struct peer *peer, bool is_masked);

struct first_frames {
    first_frame_handler *handler;
    int epoll; // of its own, since a socket can be in the loop's only once
    uv_poll_t poll;
};

bool first_frames_init(struct first_frames *frames, uv_loop_t *loop, first_frame_handler *handler,
                       struct error *error);
// Sets the peer's `is_unseen` until the frame begins or the socket ends, and then calls the handler.
void first_frames_watch(struct first_frames *frames, struct peer *peer, int socket);
// Before a peer is closed.
void first_frames_forget(struct first_frames *frames, struct peer *peer);
// For a frame that came with the handshake.
bool first_frames_is_unmasked(const uint8_t *bytes, size_t size);
// It takes one that was never started too.
void first_frames_stop(struct first_frames *frames);
