#include "protocol/client/sockets.h"

#include <signal.h>

enum {
    PIECE_SIZE = 32768
};

bool sockets_init(struct sockets *sockets, uv_loop_t *loop, struct lws_context_creation_info *info,
                  struct error *error) {
    signal(SIGPIPE, SIG_IGN);
    lws_set_log_level(0, NULL);
    sockets->loops[0] = loop;
    info->options |= LWS_SERVER_OPTION_LIBUV | LWS_SERVER_OPTION_UV_NO_SIGSEGV_SIGFPE_SPIN;
    info->foreign_loops = sockets->loops;
    info->pcontext = &sockets->context;
    info->pt_serv_buf_size = PIECE_SIZE + 1024;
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

bool sockets_write(struct lws *wsi, enum lws_write_protocol kind, const uint8_t *data, size_t size,
                   size_t *sent) {
    // libwebsockets writes its header in front of the bytes, and masks them in place: it needs a copy.
    unsigned char piece[LWS_PRE + PIECE_SIZE];
    size_t count = size - *sent < PIECE_SIZE ? size - *sent : PIECE_SIZE;
    if (count) {
        memcpy(piece + LWS_PRE, data + *sent, count);
    }
    bool last = *sent + count == size;
    int flags = lws_write_ws_flags(kind, *sent == 0, last);
    *sent += count;
    return lws_write(wsi, piece + LWS_PRE, count, (enum lws_write_protocol)flags) >= 0;
}
