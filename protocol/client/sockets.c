#include "protocol/client/sockets.h"

#include <signal.h>

bool sockets_init(struct sockets *sockets, uv_loop_t *loop, struct lws_context_creation_info *info,
                  struct error *error) {
    signal(SIGPIPE, SIG_IGN);
    lws_set_log_level(0, NULL);
    sockets->loops[0] = loop;
    info->options |= LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_UV_NO_SIGSEGV_SIGFPE_SPIN;
    info->foreign_loops = sockets->loops;
    info->pcontext = &sockets->context;
    info->pt_serv_buf_size = SOCKETS_PIECE_SIZE + 1024;
    info->gid = info->uid = -1;
    sockets->context = lws_create_context(info);
    return sockets->context ||
           error_set(error, ERROR_UNAVAILABLE,
                     "libwebsockets cannot start on libuv: install the package libwebsockets-evlib-uv");
}

void sockets_stop(struct sockets *sockets) {
    if (sockets->context) {
        lws_context_destroy(sockets->context);
    }
}

// On a loop that is not its own, libwebsockets needs a second call to free what its handles held.
void sockets_destroy(struct sockets *sockets) {
    sockets_stop(sockets);
}

bool sockets_write_piece(struct lws *wsi, enum lws_write_protocol kind, const uint8_t *data, size_t count,
                         bool is_first, bool is_last) {
    // libwebsockets writes its header in front of the bytes, and masks them in place: it needs a copy.
    unsigned char piece[LWS_PRE + SOCKETS_PIECE_SIZE];
    if (count) {
        memcpy(piece + LWS_PRE, data, count);
    }
    int flags = lws_write_ws_flags(kind, is_first, is_last);
    return lws_write(wsi, piece + LWS_PRE, count, (enum lws_write_protocol)flags) >= 0;
}

bool sockets_write(struct lws *wsi, enum lws_write_protocol kind, const uint8_t *data, size_t size,
                   size_t *sent) {
    const size_t start = *sent;
    *sent = size - start < SOCKETS_PIECE_SIZE ? size : start + SOCKETS_PIECE_SIZE;
    return sockets_write_piece(wsi, kind, start ? data + start : data, *sent - start, start == 0,
                               *sent == size);
}

void sockets_accept_close(uint8_t *bytes, size_t size) {
    if (size >= 2 && (bytes[0] << 8 | bytes[1]) == LWS_CLOSE_STATUS_PROTOCOL_ERR) {
        bytes[0] = LWS_CLOSE_STATUS_NORMAL >> 8;
        bytes[1] = LWS_CLOSE_STATUS_NORMAL & 0xff;
    }
}
