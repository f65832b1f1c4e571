// /ws: commands and replies as text, frames as binary.
#pragma once

#include "server/peer.h"

// libwebsockets' callback, for a peer that has asked to upgrade.
int websocket_event(struct peer *peer, enum lws_callback_reasons reason, const void *data, size_t size);
void websocket_reply(struct peer *peer, struct job *job);
// Hands a frame to every peer that can use it. One that has no room skips to a later keyframe.
void websocket_broadcast(struct peers *peers, struct job *frame);
// Hands an event to its visitor, or to every peer that hears its kind.
void websocket_tell(struct peers *peers, struct job *job);
