#include "server/inputs/framing.h"

#include "common/reader.h"

enum {
    SIZE_BYTES = 4,
    SLIP_END = 0xc0,
    SLIP_ESCAPE = 0xdb,
    SLIP_ESCAPED_END = 0xdc,
};

static void take_slip(struct framing *framing, uint8_t byte, packet_handler *handler, void *user) {
    if (byte == SLIP_END) {
        if (framing->packet.size) {
            handler(user, framing->packet.data, framing->packet.size);
        }
        framing->packet.size = 0;
    } else if (framing->is_escaped) {
        buffer_put_uint(&framing->packet, byte == SLIP_ESCAPED_END ? SLIP_END : SLIP_ESCAPE, 1);
    } else if (byte != SLIP_ESCAPE) {
        buffer_put_uint(&framing->packet, byte, 1);
    }
    framing->is_escaped = byte == SLIP_ESCAPE;
}

// Returns the size that the packet claims, or 0 until that is known.
static size_t take_sized(struct framing *framing, uint8_t byte, packet_handler *handler, void *user) {
    struct buffer *packet = &framing->packet;
    buffer_append(packet, &byte, 1);
    size_t size = reader_big_endian(&(struct reader){.data = packet->data, .left = packet->size}, SIZE_BYTES);
    if (packet->size == SIZE_BYTES + size) {
        handler(user, packet->data + SIZE_BYTES, size);
        packet->size = 0;
    }
    return size;
}

bool framing_take(struct framing *framing, const uint8_t *data, size_t size, packet_handler *handler,
                  void *user, struct error *error) {
    for (size_t i = 0; i < size; i++) {
        if (framing->kind == FRAMING_UNKNOWN) { // no size that is allowed starts with anything but 0
            framing->kind = data[i] ? FRAMING_SLIP : FRAMING_SIZED;
        }
        size_t claimed = framing->packet.size;
        if (framing->kind == FRAMING_SLIP) {
            take_slip(framing, data[i], handler, user);
        } else {
            claimed = take_sized(framing, data[i], handler, user);
        }
        if (claimed > PACKET_MAX_BYTES) {
            return error_set(error, ERROR_TOO_LARGE, "a packet is over %d bytes, or this is not OSC",
                             PACKET_MAX_BYTES);
        }
    }
    return true;
}
