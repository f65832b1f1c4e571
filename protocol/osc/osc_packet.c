#include "protocol/osc/osc_packet.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/reader.h"

enum {
    BUNDLE_HEAD = 16 // "#bundle", and a time tag, which is passed over
};

// Returns "" on failure.
static const char *read_text(struct reader *in) {
    const uint8_t *end = in->left ? memchr(in->data, 0, in->left) : NULL;
    const uint8_t *text = reader_bytes(in, end ? (size_t)(end - in->data) / 4 * 4 + 4 : SIZE_MAX);
    return text ? (const char *)text : "";
}

static double read_float(struct reader *in, int size) {
    uint64_t bits = reader_big_endian(in, size);
    uint32_t short_bits = (uint32_t)bits;
    double wide;
    float narrow;
    memcpy(&wide, &bits, sizeof wide);
    memcpy(&narrow, &short_bits, sizeof narrow);
    if (size == sizeof wide) {
        return wide;
    }
    char text[32];
    snprintf(text, sizeof text, "%.7g", narrow); // or 0.01 would fall just short of a limit of 0.01
    return strtof(text, NULL) == narrow ? strtod(text, NULL) : narrow;
}

static struct osc_argument read_argument(struct reader *in, char type) {
    struct osc_argument argument = {.type = type, .number = NAN};
    if (type == 'i' || type == 'c') {
        argument.number = (int32_t)reader_big_endian(in, 4);
    } else if (type == 'r') {
        argument.number = (double)reader_big_endian(in, 4);
    } else if (type == 'h') {
        argument.number = (double)(int64_t)reader_big_endian(in, 8);
    } else if (type == 'f' || type == 'd') {
        argument.number = read_float(in, type == 'f' ? 4 : 8);
    } else if (type == 's' || type == 'S') {
        argument.text = read_text(in);
    } else if (type == 'T' || type == 'I' || type == 'F') {
        argument.number = type != 'F';
    } else if (type == 'b') {
        reader_bytes(in, reader_big_endian(in, 4));
        reader_bytes(in, in->left % 4);
    } else if (type == 't' || type == 'm') {
        reader_bytes(in, type == 't' ? 8 : 4);
    } else if (type != 'N') {
        in->failed = true;
    }
    return argument;
}

static bool read_message(struct osc_packet *packet, struct reader in, struct error *error) {
    if (packet->count == PACKET_MAX_MESSAGES) {
        return error_set(error, ERROR_TOO_LARGE, "it has over %d messages", PACKET_MAX_MESSAGES);
    }
    struct osc_message message = {.address = read_text(&in)};
    const char *types = in.left ? read_text(&in) : ","; // which old senders leave out if there are none
    int depth = 0;
    in.failed |= *message.address != '/' || *types != ',';
    while (!in.failed && *++types) {
        if (*types == '[' || *types == ']') {
            depth += *types == '[' ? 1 : -1;
            in.failed = depth < 0;
        } else {
            struct osc_argument argument = read_argument(&in, *types);
            buffer_append(&packet->arguments, &argument, sizeof argument);
            message.count++;
        }
    }
    if (in.failed || in.left || depth) {
        return error_set(error, ERROR_BAD_REQUEST, "it is not a valid OSC message");
    }
    packet->messages[packet->count++] = message;
    return true;
}

static bool read_element(struct osc_packet *packet, struct reader in, int depth, struct error *error) {
    if (in.left < BUNDLE_HEAD || memcmp(in.data, "#bundle", 8) != 0) {
        return read_message(packet, in, error);
    }
    if (depth == PACKET_MAX_DEPTH) {
        return error_set(error, ERROR_TOO_LARGE, "its bundles are over %d deep", PACKET_MAX_DEPTH);
    }
    for (reader_bytes(&in, BUNDLE_HEAD); in.left;) {
        size_t size = reader_big_endian(&in, 4);
        struct reader part = {.data = reader_bytes(&in, size), .left = size};
        if (in.failed || size % 4) {
            return error_set(error, ERROR_BAD_REQUEST, "a part of its bundle has a wrong size");
        }
        if (!read_element(packet, part, depth + 1, error)) {
            return false;
        }
    }
    return true;
}

bool osc_packet_read(struct osc_packet *packet, const uint8_t *data, size_t size, struct error *error) {
    packet->count = 0;
    packet->arguments.size = 0;
    if (!read_element(packet, (struct reader){.data = data, .left = size}, 0, error)) {
        packet->count = 0;
        return false;
    }
    // Only now have the arguments stopped moving.
    const struct osc_argument *next = (const struct osc_argument *)packet->arguments.data;
    for (int i = 0; i < packet->count && next; next += packet->messages[i++].count) {
        packet->messages[i].arguments = next;
    }
    return true;
}

void osc_packet_destroy(struct osc_packet *packet) {
    buffer_destroy(&packet->arguments);
}

const char *osc_text(const struct osc_message *message, int index) {
    return index < message->count ? message->arguments[index].text : NULL;
}

double osc_number(const struct osc_message *message, int index) {
    return index < message->count ? message->arguments[index].number : NAN;
}
