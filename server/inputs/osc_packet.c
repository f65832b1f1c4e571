#include "server/inputs/osc_packet.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BUNDLE_HEAD = 16 // "#bundle", and a time tag, which is passed over
};

static bool read_message(struct osc_packet *packet, uint8_t *data, size_t size, struct error *error) {
    if (packet->count == PACKET_MAX_MESSAGES) {
        return error_set(error, ERROR_TOO_LARGE, "it has over %d messages", PACKET_MAX_MESSAGES);
    }
    lo_message parsed = size && *data == '/' ? lo_message_deserialise(data, size, NULL) : NULL;
    if (!parsed) {
        return error_set(error, ERROR_BAD_REQUEST, "it is not a valid OSC message");
    }
    packet->messages[packet->count++] =
        (struct osc_message){(const char *)data, lo_message_get_types(parsed), lo_message_get_argv(parsed),
                             lo_message_get_argc(parsed), parsed};
    return true;
}

static bool read_element(struct osc_packet *packet, uint8_t *data, size_t size, int depth,
                         struct error *error) {
    if (size < BUNDLE_HEAD || memcmp(data, "#bundle", 8) != 0) {
        return read_message(packet, data, size, error);
    }
    if (depth == PACKET_MAX_DEPTH) {
        return error_set(error, ERROR_TOO_LARGE, "its bundles are over %d deep", PACKET_MAX_DEPTH);
    }
    for (size_t at = BUNDLE_HEAD, length; at < size; at += length) {
        length = 0;
        for (int i = 0; i < 4; i++, at++) {
            length = length << 8 | (at < size ? data[at] : 0);
        }
        if (at > size || length > size - at || length % 4) {
            return error_set(error, ERROR_BAD_REQUEST, "a part of its bundle has a wrong size");
        }
        if (!read_element(packet, data + at, length, depth + 1, error)) {
            return false;
        }
    }
    return true;
}

bool osc_packet_read(struct osc_packet *packet, uint8_t *data, size_t size, struct error *error) {
    packet->count = 0;
    return read_element(packet, data, size, 0, error);
}

void osc_packet_destroy(struct osc_packet *packet) {
    while (packet->count) {
        lo_message_free(packet->messages[--packet->count].parsed);
    }
}

const char *osc_text(const struct osc_message *message, int index) {
    bool is_text = index < message->count && strchr("sS", message->types[index]);
    return is_text ? (const char *)message->arguments[index] : NULL;
}

// Arguments are aligned to four bytes only, so they are copied out.
double osc_number(const struct osc_message *message, int index) {
    union {
        int32_t i;
        int64_t h;
        float f;
        double d;
    } value;
    int type = index < message->count ? message->types[index] : '?';
    if (type == 'T' || type == 'F') {
        return type == 'T' ? 1 : 0;
    }
    if (!strchr("ihfd", type)) {
        return NAN;
    }
    memcpy(&value, (const void *)message->arguments[index],
           strchr("if", type) ? sizeof value.i : sizeof value.h);
    if (type == 'i') {
        return value.i;
    }
    if (type != 'f') {
        return type == 'h' ? (double)value.h : value.d;
    }
    char text[32];
    snprintf(text, sizeof text, "%.7g", value.f); // or 0.01 would fall just short of a limit of 0.01
    return strtof(text, NULL) == value.f ? strtod(text, NULL) : value.f;
}
