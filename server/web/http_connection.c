#include "server/web/http_connection.h"

#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "server/http/handshake.h"
#include "server/peers/incoming.h"
#include "server/web/routes.h"

enum {
    HEAD_MS = 10000,
    BODY_MS = 20000,
    WRITE_MS = 20000, // for the client to take any more of the answer
    IDLE_MS = 75000,  // longer than proxies keep a connection, so that it is they who close it
    LINGER_MS = 2000,
    CHECK_MS = 200, // between looks at whether a waiting client is still there
    // A body over the limit is still read, up to this, since many clients hear nothing while they send.
    MAX_DRAINED_BYTES = 64 << 20,
    SMALL_BODY_BYTES = 8192,        // is sent in one piece with its head
    OPENING_PIECE_BYTES = 64 << 10, // that are made at a time
    STATUS_HEAD_TOO_LARGE = 431,
};

enum stage {
    STAGE_IDLE, // between requests
    STAGE_READING,
    STAGE_WAITING, // for the request's job
    STAGE_WRITING,
    STAGE_LINGERING, // closing with bytes unread would reset the connection, and could lose the last answer
    STAGE_CLOSED,
};

struct http_connection {
    struct peer *peer;
    struct http_spec spec;
    struct transport transport;
    uv_poll_t poll;
    uv_timer_t timer;
    int events, open_handles;
    enum stage stage;
    bool is_last; // the connection closes after this answer
    struct http_request request;
    struct http_response response;
    struct buffer in, out; // not yet parsed; and not yet sent, before the response's body
    size_t opening_made, body_sent;
    int sent_early, checks_since_end; // see check_client
};

static void on_ready(uv_poll_t *poll, int status, int events);
static void on_timer(uv_timer_t *timer);

static void set_timer(struct http_connection *http, int milliseconds) {
    uv_timer_start(&http->timer, on_timer, milliseconds, 0);
}

static void on_closed(uv_handle_t *handle) {
    struct http_connection *http = handle->data;
    if (--http->open_handles == 0) {
        http_request_destroy(&http->request);
        http_response_destroy(&http->response);
        buffer_destroy(&http->in);
        buffer_destroy(&http->out);
        free(http);
    }
}

// Leaves the peer and the transport to the caller.
static void let_go(struct http_connection *http) {
    http->stage = STAGE_CLOSED;
    http->peer->http = NULL;
    http->peer->http_answer = NULL;
    uv_close((uv_handle_t *)&http->poll, on_closed);
    uv_close((uv_handle_t *)&http->timer, on_closed);
}

static void hang_up(struct http_connection *http) {
    let_go(http);
    transport_destroy(&http->transport);
    peer_close(http->peer);
}

static void on_body(void *user, const void *data, size_t size) {
    incoming_add(user, data, size);
}

static void begin_answer(struct http_connection *http) {
    struct http_response *response = &http->response;
    const struct http_request *request = &http->request;
    struct peer *peer = http->peer;
    peer->all->counters.refusals[response->refusal]++;
    incoming_drop(peer);
    http->is_last |= !request->keep_alive || peer->over_limit || request->method == HTTP_OPTIONS;
    if (http->is_last) {
        buffer_printf(&response->headers, "Connection: close\r\n");
    } else if (request->is_version_1_0) {
        buffer_printf(&response->headers, "Connection: keep-alive\r\n");
    }
    struct buffer head = {0};
    http_response_write_head(response, &head);
    buffer_append(&http->out, head.data + http->sent_early, head.size - http->sent_early);
    buffer_destroy(&head);
    if (request->method == HTTP_HEAD) {
        long_text_destroy(&response->opening);
        buffer_destroy(&response->body);
    } else if (!response->opening.size && response->body.size <= SMALL_BODY_BYTES) {
        buffer_append(&http->out, response->body.data, response->body.size);
        buffer_destroy(&response->body);
    }
    peer->http_answer = response;
    http->stage = STAGE_WRITING;
    set_timer(http, WRITE_MS);
}

static void end_answer(struct http_connection *http) {
    http_response_destroy(&http->response);
    buffer_destroy(&http->out);
    http_request_destroy(&http->request);
    http_request_init(&http->request, on_body, http->peer);
    http->opening_made = http->body_sent = 0;
    http->sent_early = http->checks_since_end = 0;
    if (http->is_last) {
        transport_end(&http->transport);
        buffer_destroy(&http->in);
    }
    http->stage = http->is_last ? STAGE_LINGERING : STAGE_IDLE;
    set_timer(http, http->is_last ? LINGER_MS : IDLE_MS);
}

static void upgrade(struct http_connection *http) {
    struct buffer received = {0};
    handshake_write(&http->request, &received);
    buffer_append(&received, http->in.data, http->in.size);
    let_go(http);
    http->spec.on_upgrade(http->spec.user, http->peer, &http->transport, &received, http->in.size);
    buffer_destroy(&received);
}

static void take_request(struct http_connection *http) {
    if (!http->response.status && handshake_is_wanted(&http->request)) {
        upgrade(http);
        return;
    }
    if (!http->response.status) {
        routes_dispatch(http->peer, &http->request, &http->response);
    }
    if (http->response.status) {
        begin_answer(http);
    } else {
        http->stage = STAGE_WAITING;
        set_timer(http, CHECK_MS);
    }
}

static bool will_be_refused(const struct http_connection *http) {
    return http->response.status || !routes_want_body(&http->request) ||
           http->request.length > incoming_limit(http->peer) || incoming_is_too_large(http->peer);
}

// Without the rest of the body, so no other request can follow.
static void refuse_early(struct http_connection *http) {
    http->is_last = true;
    if (http->request.length > http->peer->incoming_size) {
        http->peer->incoming_size = http->request.length;
    }
    take_request(http);
}

static void take_head(struct http_connection *http) {
    const struct http_request *request = &http->request;
    routes_admit(http->peer, request, &http->response);
    set_timer(http, BODY_MS);
    if (!request->has_body || request->is_version_1_0 ||
        !http_request_lists(request, HEADER_EXPECT, "100-continue")) {
        return;
    }
    if (will_be_refused(http)) {
        refuse_early(http);
    } else {
        buffer_printf(&http->out, "HTTP/1.1 100 Continue\r\n\r\n");
    }
}

// Up to the end of one request.
static void parse(struct http_connection *http) {
    if (http->stage == STAGE_IDLE) {
        http->stage = STAGE_READING;
        set_timer(http, HEAD_MS);
    }
    while (http->stage == STAGE_READING && http->in.size) {
        struct reader in = {.data = http->in.data, .left = http->in.size};
        struct error error;
        enum http_progress progress = http_request_parse(&http->request, &in, &error);
        buffer_drop_first(&http->in, http->in.size - in.left);
        if (progress == HTTP_MALFORMED) {
            http->is_last = true;
            http_response_refuse(&http->response, &error);
            if (error.code == ERROR_TOO_LARGE) {
                http->response.status = STATUS_HEAD_TOO_LARGE;
            }
            begin_answer(http);
        } else if (progress == HTTP_HEAD_DONE) {
            take_head(http);
        } else if (progress == HTTP_REQUEST_DONE) {
            take_request(http);
        } else if (incoming_is_too_large(http->peer) && http->peer->incoming_size > MAX_DRAINED_BYTES) {
            refuse_early(http);
        } else if (http->request.in_body && http->peer->role == ROLE_CONTROL &&
                   !incoming_is_too_large(http->peer)) {
            set_timer(http, BODY_MS); // an operator's picture may take longer, while it keeps coming
        }
    }
}

static bool wants_input(const struct http_connection *http) {
    return http->stage == STAGE_IDLE || http->stage == STAGE_READING || http->stage == STAGE_LINGERING;
}

// These two return false when the connection is over.
static bool receive(struct http_connection *http) {
    if (!http->in.size) {
        uint8_t piece[TRANSPORT_READ_SIZE];
        int count = transport_read(&http->transport, piece, sizeof piece);
        if (count <= 0 || http->stage == STAGE_LINGERING) {
            return count >= 0;
        }
        buffer_append(&http->in, piece, count);
    }
    parse(http);
    return true;
}

static bool transmit(struct http_connection *http) {
    const struct buffer *body = &http->response.body;
    int count = TRANSPORT_AGAIN;
    if (!http->out.size) {
        long_text_read(&http->response.opening, http->opening_made, OPENING_PIECE_BYTES, &http->out);
        http->opening_made += http->out.size;
    }
    if (http->out.size) {
        count = transport_write(&http->transport, http->out.data, http->out.size);
        buffer_drop_first(&http->out, count > 0 ? count : 0);
    } else if (http->stage == STAGE_WRITING) {
        count = transport_write(&http->transport, body->data + http->body_sent, body->size - http->body_sent);
        http->body_sent += count > 0 ? count : 0;
    }
    if (http->stage == STAGE_WRITING && !http->out.size &&
        http->opening_made == http->response.opening.size && http->body_sent == body->size) {
        end_answer(http);
    } else if (http->stage == STAGE_WRITING && count > 0) {
        set_timer(http, WRITE_MS);
    }
    return count >= 0;
}

static void watch(struct http_connection *http) {
    int events = 0;
    if (http->out.size || http->stage == STAGE_WRITING) {
        events = http->transport.write_event;
    } else if (wants_input(http)) {
        // A request that is already here waits for the loop's next turn, so that other connections get
        // theirs.
        events = http->in.size ? UV_WRITABLE : http->transport.read_event;
    }
    if (events != http->events) {
        http->events = events;
        uv_poll_start(&http->poll, events, on_ready);
    }
}

static void advance(struct http_connection *http) {
    bool ok = !wants_input(http) || http->out.size || receive(http);
    if (http->stage == STAGE_CLOSED) {
        return;
    }
    if (ok && transmit(http)) {
        watch(http);
    } else {
        hang_up(http);
    }
}

static void on_ready(uv_poll_t *poll, int status, int events) {
    (void)events;
    if (status < 0) {
        hang_up(poll->data);
    } else {
        advance(poll->data);
    }
}

// A client that has left looks like one that has only finished sending, until it is sent something. So it
// is sent the start that all answers share, a byte at a time and ever more seldom.
static void check_client(struct http_connection *http) {
    int state = transport_check(&http->transport);
    if (state == TRANSPORT_FAILED) {
        hang_up(http);
        return;
    }
    set_timer(http, CHECK_MS);
    if (state == TRANSPORT_ENDED && http->sent_early < (int)strlen(HTTP_RESPONSE_START) &&
        ++http->checks_since_end >= 1 << http->sent_early) {
        buffer_put_uint(&http->out, HTTP_RESPONSE_START[http->sent_early++], 1);
        advance(http);
    }
}

static void on_timer(uv_timer_t *timer) {
    struct http_connection *http = timer->data;
    if (http->stage == STAGE_WAITING) {
        check_client(http);
    } else if (http->stage == STAGE_READING && http->request.in_body && will_be_refused(http)) {
        refuse_early(http);
        advance(http);
    } else {
        hang_up(http);
    }
}

void http_connection_open(struct peer *peer, int socket, const struct http_spec *spec) {
    struct http_connection *http = peer->http = mem_alloc(1, sizeof *http);
    http->peer = peer;
    http->spec = *spec;
    http->stage = STAGE_READING;
    transport_init(&http->transport, socket, spec->tls);
    http_request_init(&http->request, on_body, peer);
    uv_poll_init_socket(spec->loop, &http->poll, socket);
    uv_timer_init(spec->loop, &http->timer);
    http->poll.data = http->timer.data = http;
    http->open_handles = 2;
    set_timer(http, HEAD_MS);
    watch(http);
}

void http_connection_answer(struct peer *peer, struct job *job) {
    struct http_connection *http = peer->http;
    routes_answer(job, &http->response);
    begin_answer(http);
    advance(http);
}

void http_connection_finish(struct peer *peer) {
    struct http_connection *http = peer->http;
    http->is_last = true;
    if (http->stage == STAGE_IDLE || http->stage == STAGE_READING) {
        hang_up(http);
    }
}

bool http_connection_is_idle(const struct peer *peer) {
    return peer->http->stage == STAGE_IDLE && !peer->http->in.size;
}

void http_connection_close(struct peer *peer) {
    hang_up(peer->http);
}
