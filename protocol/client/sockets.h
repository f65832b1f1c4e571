// libwebsockets on a libuv loop of ours. Call libwebsockets only from that loop's thread.
#pragma once

#include <libwebsockets.h>
#include <uv.h>

#include "common/error.h"

enum {
    SOCKETS_PIECE_SIZE = 32768 // the most that is written at once
};

struct sockets {
    struct lws_context *context;
    void *loops[1];
};

// Fills in the parts of `info` that tie it to `loop`. `sockets` must not move afterwards.
bool sockets_init(struct sockets *sockets, uv_loop_t *loop, struct lws_context_creation_info *info,
                  struct error *error);
// Closes every connection, after which the loop can run dry. Not from inside a libwebsockets callback.
void sockets_stop(struct sockets *sockets);
// After the loop has run dry.
void sockets_destroy(struct sockets *sockets);

// Writes the next piece of a message, and moves `*sent` on. `kind` is LWS_WRITE_TEXT or LWS_WRITE_BINARY.
// Pieces are small, so libwebsockets never buffers much for a slow reader. False means a dead connection.
bool sockets_write(struct lws *wsi, enum lws_write_protocol kind, const uint8_t *data, size_t size,
                   size_t *sent);
// The same for a message that is not all in one place.
bool sockets_write_piece(struct lws *wsi, enum lws_write_protocol kind, const uint8_t *data, size_t count,
                         bool is_first, bool is_last);
// For LWS_CALLBACK_WS_PEER_INITIATED_CLOSE, with the Close frame's bytes, which are then sent back.
// libwebsockets has turned any code that it does not know, such as 1012 and 1013, into "protocol error". This
// makes that a normal closure.
void sockets_accept_close(uint8_t *bytes, size_t size);
