#include "server/web/websocket.h"

#include "common/clock.h"
#include "protocol/client/sockets.h"
#include "protocol/formats/text.h"
#include "server/peers/incoming.h"
#include "server/peers/viewer_list.h"

#define SIGN_SECONDS 2.0

// Reading stops at this many unanswered messages, which slows the sender down without losing any.
enum {
    MAX_UNANSWERED = OUTBOX_MAX_REPLIES / 2,
    REST_MICROSECONDS = 100000, // after a message that came too fast, since even refusing takes time
    LOGIN_SECONDS = 5,          // in a reserved place
    PIECES_A_TURN = 32,         // so that a large answer takes turns with other connections
};

static void count_unanswered(struct peer *peer, int change) {
    peer->ws.unanswered += change;
    bool deaf = peer->ws.unanswered >= MAX_UNANSWERED || peer->ws.resting || peer->ws.is_unseen;
    if (deaf != peer->ws.deaf) {
        peer->ws.deaf = deaf;
        lws_rx_flow_control(peer->wsi, !deaf);
    }
}

// While a long message is coming, pings and their answers wait behind it. So its progress counts instead, and
// the client is told of that by pongs that it has not asked for.
static void note_progress(struct peer *peer) {
    const double now = clock_now();
    if (!peer->incoming_size) {
        peer->ws.next_sign = now + SIGN_SECONDS;
    } else if (now >= peer->ws.next_sign) {
        peer->ws.next_sign = now + SIGN_SECONDS;
        peer->ws.owes_sign = true;
        lws_validity_confirmed(peer->wsi);
        lws_callback_on_writable(peer->wsi);
    }
}

static bool has_bad_text(const struct peer *peer) {
    return !lws_frame_is_binary(peer->wsi) && !incoming_is_too_large(peer) &&
           !text_is_utf8(peer->incoming.data, peer->incoming.size);
}

static bool receive(struct peer *peer, const void *data, size_t size) {
    note_progress(peer);
    incoming_add(peer, data, size);
    if (lws_is_final_fragment(peer->wsi) && has_bad_text(peer)) {
        incoming_drop(peer);
        websocket_close(peer, CLOSE_BAD_TEXT);
    } else if (lws_is_final_fragment(peer->wsi)) {
        incoming_submit(peer, lws_frame_is_binary(peer->wsi));
        if (peer->over_limit && peer->role == ROLE_CONTROL) {
            lws_set_timeout(peer->wsi, NO_PENDING_TIMEOUT, 0);
        }
        if (peer->too_fast && !peer->ws.resting) {
            peer->ws.resting = true;
            lws_set_timer_usecs(peer->wsi, REST_MICROSECONDS);
        }
        count_unanswered(peer, 1);
    }
    return peer->ws.unanswered <= OUTBOX_MAX_REPLIES;
}

static bool write_piece(struct lws *wsi, const struct message *message, size_t *sent) {
    const enum lws_write_protocol kind = message->kind == MESSAGE_FRAME ? LWS_WRITE_BINARY : LWS_WRITE_TEXT;
    if (!message->opening.size) {
        return sockets_write(wsi, kind, message->bytes.data, message->bytes.size, sent);
    }
    const size_t start = *sent;
    const size_t size = message_size(message);
    *sent = size - start < SOCKETS_PIECE_SIZE ? size : start + SOCKETS_PIECE_SIZE;
    struct buffer piece = {0};
    long_text_read(&message->opening, start, *sent - start, &piece);
    const size_t next = start + piece.size;
    if (next < *sent) {
        buffer_append(&piece, message->bytes.data + (next - message->opening.size), *sent - next);
    }
    bool ok = sockets_write_piece(wsi, kind, piece.data, piece.size, start == 0, *sent == size);
    buffer_destroy(&piece);
    return ok;
}

static bool transmit(struct peer *peer) {
    struct outbox *outbox = &peer->ws.outbox;
    if (peer->ws.owes_sign) {
        peer->ws.owes_sign = false;
        lws_callback_on_writable(peer->wsi);
        return lws_write(peer->wsi, (unsigned char[LWS_PRE + 1]){0} + LWS_PRE, 0, LWS_WRITE_PONG) >= 0;
    }
    int pieces = 0;
    for (const struct message *message; (message = outbox_first(outbox));) {
        if (!write_piece(peer->wsi, message, &outbox->sent)) {
            return false;
        }
        if (outbox->sent == message_size(message)) {
            peer->all->counters.sent_bytes += outbox->sent;
            viewer_list_count_bytes(peer, outbox->sent);
            count_unanswered(peer, message->kind == MESSAGE_REPLY ? -1 : 0);
            outbox_drop_first(outbox);
        }
        bool has_more = outbox->count || peer->ws.watch == WATCH_BEHIND;
        if (has_more && (++pieces == PIECES_A_TURN || lws_send_pipe_choked(peer->wsi))) {
            lws_callback_on_writable(peer->wsi);
            return true;
        }
    }
    if (peer->ws.watch == WATCH_BEHIND) {
        peer->ws.watch = WATCH_JOINING;
        peer->all->backend->want_keyframe(peer->all->backend, peer->ws.feed);
    }
    return true;
}

static void begin(struct peer *peer) {
    peer->sender.lasting = peer->sender.can_watch = true;
    if (peer->over_limit && peer->role != ROLE_CONTROL) {
        peer->role = ROLE_NONE;
        lws_set_timeout(peer->wsi, PENDING_TIMEOUT_USER_OK, LOGIN_SECONDS);
    }
    count_unanswered(peer, 0);
    // libwebsockets looks at its timers, and at what came with the handshake, only after an event.
    lws_callback_on_writable(peer->wsi);
}

static void ask_for_timer(struct peer *peer) {
    lws_set_timer_usecs(peer->wsi, 1);
    lws_cancel_service(lws_get_context(peer->wsi)); // so that it looks at its timers
}

// It closes from a timer: after an event on the socket, Debian's libwebsockets closes twice, and sends no
// frame.
void websocket_close(struct peer *peer, int code) {
    if (!peer->ws.close_code) {
        peer->ws.close_code = code;
        ask_for_timer(peer);
    }
}

void websocket_take_first_frame(struct peer *peer, bool is_masked) {
    if (!is_masked) {
        websocket_close(peer, CLOSE_PROTOCOL_ERROR);
    }
    lws_rx_flow_control(peer->wsi, LWS_RXFLOW_REASON_APPLIES_ENABLE | LWS_RXFLOW_REASON_USER_BOOL |
                                       LWS_RXFLOW_REASON_FLAG_PROCESS_NOW);
    peer->ws.deaf = false;
}

int websocket_event(struct peer *peer, int reason, const void *data, size_t size) {
    if (peer->ws.close_code && reason == LWS_CALLBACK_TIMER) {
        lws_close_reason(peer->wsi, peer->ws.close_code, NULL, 0);
        return -1;
    }
    if (peer->ws.close_code && reason == LWS_CALLBACK_ESTABLISHED) {
        ask_for_timer(peer);
    }
    if (peer->ws.close_code) {
        return 0;
    }
    switch (reason) {
    case LWS_CALLBACK_ESTABLISHED:
        begin(peer);
        return 0;
    case LWS_CALLBACK_TIMER:
        peer->ws.resting = false;
        count_unanswered(peer, 0);
        return 0;
    case LWS_CALLBACK_RECEIVE:
        return receive(peer, data, size) ? 0 : -1;
    case LWS_CALLBACK_SERVER_WRITEABLE:
        return transmit(peer) ? 0 : -1;
    default:
        return 0;
    }
}

static struct message *take_result(struct job *job, enum message_kind kind) {
    struct message *message = message_create(&job->result, kind);
    message->opening = job->opening;
    job->opening = (struct long_text){0};
    return message;
}

// Unlike frames, events cannot be skipped, so a listener that does not keep up is cut off.
static void send_event(struct peer *peer, struct message *event) {
    if (!outbox_add(&peer->ws.outbox, event)) {
        peer->ws.hears = 0;
        websocket_close(peer, CLOSE_TOO_SLOW);
    }
    lws_callback_on_writable(peer->wsi);
}

void websocket_tell(struct peers *peers, struct job *job) {
    struct message *event = take_result(job, MESSAGE_EVENT);
    if (job->sender) {
        send_event((struct peer *)job->sender, event);
    }
    for (struct peer *peer = peers->first; peer && !job->sender; peer = peer->next) {
        if (peer->wsi && (peer->ws.hears & job->hears)) {
            send_event(peer, event);
        }
    }
    message_release(event);
}

void websocket_reply(struct peer *peer, struct job *job) {
    peer->ws.hears = job->hears;
    if (job->stream != STREAM_AS_IT_WAS) {
        outbox_drop_frames(&peer->ws.outbox);
        peer->ws.watch = job->stream == STREAM_STARTS ? WATCH_JOINING : WATCH_NOTHING;
        peer->ws.feed = job->feeds;
    }
    if (job->stream == STREAM_STARTS) {
        viewer_list_note_subscription(peer, job);
    }
    struct message *message = take_result(job, MESSAGE_REPLY);
    outbox_add(&peer->ws.outbox, message);
    message_release(message);
    lws_callback_on_writable(peer->wsi);
}

void websocket_broadcast(struct peers *peers, struct job *frame) {
    struct message *message = message_create(&frame->result, MESSAGE_FRAME);
    if (frame->kind == JOB_KEYFRAME) {
        peers->counters.keyframes++;
    }
    for (struct peer *peer = peers->first; peer; peer = peer->next) {
        if (!(peer->ws.feed & frame->feeds) ||
            peer->ws.watch != (frame->kind == JOB_KEYFRAME ? WATCH_JOINING : WATCH_LIVE)) {
            continue;
        }
        peer->ws.watch = outbox_add(&peer->ws.outbox, message) ? WATCH_LIVE : WATCH_BEHIND;
        if (peer->ws.watch == WATCH_BEHIND) {
            outbox_drop_frames(&peer->ws.outbox);
            peers->counters.skips++;
        }
        lws_callback_on_writable(peer->wsi);
    }
    message_release(message);
}
