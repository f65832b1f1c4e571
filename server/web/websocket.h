// /ws: commands and replies as text, frames as binary.
#pragma once

#include "server/peers/peer.h"

enum {
    CLOSE_GOING_AWAY = 1001,
    CLOSE_PROTOCOL_ERROR = 1002,
    CLOSE_BAD_TEXT = 1007,
    CLOSE_TOO_SLOW = 1008,
    CLOSE_TRY_AGAIN = 1013,
};

// libwebsockets' callback, for a peer that has asked to upgrade.
int websocket_event(struct peer *peer, int reason, const void *data, size_t size);
// Sends a Close frame with this code, and hangs up within seconds, whether or not the peer reads it.
void websocket_close(struct peer *peer, int code);
// A first_frame_handler.
void websocket_take_first_frame(struct peer *peer, bool is_masked);
void websocket_reply(struct peer *peer, struct job *job);
// Hands a frame to every peer that can use it. One that has no room skips to a later keyframe.
void websocket_broadcast(struct peers *peers, struct job *frame);
// Hands an event to its sender, or to every peer that hears its kind.
void websocket_tell(struct peers *peers, struct job *job);
