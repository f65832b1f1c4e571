#include "server/http.h"

#include "server/gate.h"
#include "server/routes.h"

enum {
    BODY_SECONDS = 20,  // for a request's body to arrive
    WRITE_SECONDS = 20, // for the client to take each piece of the answer
    // A body over the limit is still read, up to this, since many clients hear nothing while they send.
    MAX_DRAINED_BYTES = 64 << 20,
};

void http_answer(struct peer *peer, int status, const char *type, struct buffer *body) {
    peer->http.status = status;
    peer->http.type = type;
    peer->http.body = *body;
    *body = (struct buffer){0};
    lws_set_timeout(peer->wsi, PENDING_TIMEOUT_USER_OK, WRITE_SECONDS);
    if (!peer->http.reading) {
        lws_callback_on_writable(peer->wsi);
    }
}

void http_refuse(struct peer *peer, const struct error *error) {
    struct job job = {.error = *error};
    job_reply(&job, 0);
    peer->all->counters.refusals[error->code]++;
    http_answer(peer, error_http_status(error->code), "application/json", &job.result);
}

static void end_body(struct peer *peer) {
    peer->http.reading = false;
    if (peer->http.status) {
        buffer_destroy(&peer->incoming);
        peer->incoming_size = 0;
        lws_callback_on_writable(peer->wsi);
    } else {
        lws_set_timeout(peer->wsi, NO_PENDING_TIMEOUT, 0); // a step may take minutes
        peer_submit_commands(peer);
    }
}

void http_take_commands(struct peer *peer) {
    if (!peer->http.reading) {
        end_body(peer);
    }
}

bool http_query(struct lws *wsi, const char *name, char *value, size_t size) {
    char pair[MAX_HEAD_BYTES];
    size_t length = strlen(name);
    for (int i = 0; lws_hdr_copy_fragment(wsi, pair, sizeof pair, WSI_TOKEN_HTTP_URI_ARGS, i) >= 0; i++) {
        if (strncmp(pair, name, length) == 0 && pair[length] == '=') {
            snprintf(value, size, "%s", pair + length + 1);
            return true;
        }
    }
    return false;
}

static bool header_is(struct lws *wsi, enum lws_token_indexes token, const char *value) {
    char text[32];
    return lws_hdr_copy(wsi, text, sizeof text, token) > 0 && strcasecmp(text, value) == 0;
}

static bool begin_request(struct peer *peer, const char *path) {
    struct lws *wsi = peer->wsi;
    char *uri;
    int uri_size;
    int method = lws_http_get_uri_and_method(wsi, &uri, &uri_size);
    bool has_length = lws_hdr_total_length(wsi, WSI_TOKEN_HTTP_CONTENT_LENGTH) > 0;
    buffer_destroy(&peer->http.body);
    buffer_destroy(&peer->http.headers);
    memset(&peer->http, 0, sizeof peer->http);
    peer->http.head_only = method == LWSHUMETH_HEAD;
    peer->http.chunked =
        method == LWSHUMETH_POST && header_is(wsi, WSI_TOKEN_HTTP_TRANSFER_ENCODING, "chunked");
    peer->http.reading =
        peer->http.chunked || (has_length && !header_is(wsi, WSI_TOKEN_HTTP_CONTENT_LENGTH, "0"));
    // After these, libwebsockets would go on waiting for a body, so the connection cannot be used again.
    peer->http.last = method != LWSHUMETH_GET && method != LWSHUMETH_HEAD &&
                      (method != LWSHUMETH_POST || peer->http.chunked || !peer->http.reading);
    lws_set_timeout(wsi, peer->http.reading ? PENDING_TIMEOUT_USER_OK : NO_PENDING_TIMEOUT, BODY_SECONDS);
    struct error error;
    if (gate_admit(peer, method != LWSHUMETH_GET && method != LWSHUMETH_HEAD, &error)) {
        routes_dispatch(peer, method == LWSHUMETH_HEAD ? LWSHUMETH_GET : method, path);
    } else {
        http_refuse(peer, &error);
    }
    if (peer->http.reading && header_is(wsi, WSI_TOKEN_HTTP_EXPECT, "100-continue")) {
        unsigned char line[LWS_PRE + 32];
        int size = snprintf((char *)line + LWS_PRE, 32, "HTTP/1.1 100 Continue\r\n\r\n");
        return lws_write(wsi, line + LWS_PRE, size, LWS_WRITE_HTTP_HEADERS) >= 0;
    }
    return true;
}

static void receive_body(struct peer *peer, struct reader in) {
    const struct chunks *chunks = &peer->http.chunks;
    if (!peer->http.chunked) {
        peer_receive(peer, in.data, in.left);
    }
    while (peer->http.chunked && in.left && chunks->state < CHUNKS_DONE) {
        struct reader piece = chunks_next(&peer->http.chunks, &in);
        peer_receive(peer, piece.data, piece.left);
    }
    if (chunks->state == CHUNKS_BROKEN && !peer->http.status) {
        http_refuse(peer, &(struct error){ERROR_BAD_REQUEST, "the body is not validly chunked"});
    }
    if (chunks->state >= CHUNKS_DONE || peer->incoming_size > MAX_DRAINED_BYTES) {
        peer->http.last = true;
        end_body(peer);
    }
}

static bool write_head(struct peer *peer) {
    struct buffer head = {0};
    int status = peer->http.status;
    buffer_extend(&head, LWS_PRE);
    buffer_printf(&head,
                  "HTTP/1.1 %d %s\r\nContent-Type: %s\r\nContent-Length: %zu\r\nCache-Control: no-store\r\n"
                  "X-Content-Type-Options: nosniff\r\n%s",
                  status, status == HTTP_STATUS_OK ? "OK" : "Refused", peer->http.type, peer->http.body.size,
                  peer->http.last ? "Connection: close\r\n" : "");
    buffer_printf(&head, "%s", status == HTTP_STATUS_UNAUTHORIZED ? "WWW-Authenticate: Bearer\r\n" : "");
    buffer_append(&head, peer->http.headers.data, peer->http.headers.size);
    buffer_printf(&head, "\r\n");
    bool ok = lws_write(peer->wsi, head.data + LWS_PRE, head.size - LWS_PRE, LWS_WRITE_HTTP_HEADERS) >= 0;
    buffer_destroy(&head);
    peer->http.head_sent = true;
    peer->http.sent = peer->http.head_only ? peer->http.body.size : 0;
    return ok;
}

// One piece a call. The last call writes nothing, so that all is sent before the connection may close.
static bool transmit(struct peer *peer) {
    struct buffer *body = &peer->http.body;
    if (!peer->http.status || peer->http.reading) {
        return true;
    }
    if (peer->http.head_sent && peer->http.sent == body->size) {
        buffer_destroy(body);
        peer->http.status = 0;
        return !peer->http.last && lws_http_transaction_completed(peer->wsi) == 0;
    }
    lws_set_timeout(peer->wsi, PENDING_TIMEOUT_USER_OK, WRITE_SECONDS);
    lws_callback_on_writable(peer->wsi);
    return peer->http.head_sent
               ? sockets_write(peer->wsi, LWS_WRITE_HTTP, body->data, body->size, &peer->http.sent)
               : write_head(peer);
}

int http_event(struct peer *peer, enum lws_callback_reasons reason, const void *data, size_t size) {
    switch (reason) {
    case LWS_CALLBACK_HTTP:
        return begin_request(peer, data) ? 0 : -1;
    case LWS_CALLBACK_HTTP_BODY:
        if (peer->http.reading) {
            receive_body(peer, (struct reader){.data = data, .left = size});
        }
        return 0;
    case LWS_CALLBACK_HTTP_BODY_COMPLETION:
        if (peer->http.reading) {
            end_body(peer);
        }
        return 0;
    case LWS_CALLBACK_HTTP_WRITEABLE:
        return transmit(peer) ? 0 : -1;
    default:
        return 0;
    }
}
