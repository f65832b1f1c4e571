#include "server/peers/outbox.h"

#include <stdlib.h>

#include "common/mem.h"

struct message *message_create(struct buffer *bytes, enum message_kind kind) {
    struct message *message = mem_alloc(1, sizeof *message);
    *message = (struct message){.holders = 1, .kind = kind, .bytes = *bytes};
    *bytes = (struct buffer){0};
    return message;
}

void message_release(struct message *message) {
    if (--message->holders == 0) {
        long_text_destroy(&message->opening);
        buffer_destroy(&message->bytes);
        free(message);
    }
}

static struct message **slot(struct outbox *outbox, int index) {
    return &outbox->ring[(outbox->first + index) % COUNT_OF(outbox->ring)];
}

const struct message *outbox_first(const struct outbox *outbox) {
    return outbox->count ? outbox->ring[outbox->first] : NULL;
}

// `change` is 1 for a message that comes, and -1 for one that goes.
static void count_message(struct outbox *outbox, const struct message *message, int change) {
    outbox->bytes += change * message_size(message);
    if (message->kind == MESSAGE_FRAME) {
        outbox->frames += change;
    } else if (message->kind == MESSAGE_EVENT) {
        outbox->events += change;
    } else {
        outbox->reply_bytes += change * message_size(message);
    }
}

bool outbox_add(struct outbox *outbox, struct message *message) {
    size_t waiting = outbox->count ? outbox->bytes - message_size(outbox_first(outbox)) : 0;
    if (outbox->count == COUNT_OF(outbox->ring) ||
        (message->kind == MESSAGE_FRAME &&
         (outbox->frames == OUTBOX_MAX_FRAMES || waiting > OUTBOX_MAX_FRAME_BYTES)) ||
        (message->kind == MESSAGE_EVENT &&
         (outbox->events == OUTBOX_MAX_EVENTS || waiting > OUTBOX_MAX_EVENT_BYTES))) {
        return false;
    }
    message->holders++;
    *slot(outbox, outbox->count++) = message;
    count_message(outbox, message, 1);
    return true;
}

static void forget(struct outbox *outbox, struct message *message) {
    count_message(outbox, message, -1);
    message_release(message);
}

void outbox_drop_first(struct outbox *outbox) {
    forget(outbox, *slot(outbox, 0));
    outbox->first = (outbox->first + 1) % COUNT_OF(outbox->ring);
    outbox->count--;
    outbox->sent = 0;
}

void outbox_drop_frames(struct outbox *outbox) {
    int kept = outbox->sent > 0 ? 1 : 0;
    for (int i = kept; i < outbox->count; i++) {
        struct message *message = *slot(outbox, i);
        if (message->kind == MESSAGE_FRAME) {
            forget(outbox, message);
        } else {
            *slot(outbox, kept++) = message;
        }
    }
    outbox->count = kept;
}

void outbox_destroy(struct outbox *outbox) {
    while (outbox->count) {
        outbox_drop_first(outbox);
    }
}
