#include "protocol/stream/frame.h"

#include <string.h>

enum {
    FLAGS_OFFSET = 5,
    CHECKSUM_OFFSET = 36,
    SECTION_HEADER_SIZE = 6,
};

static const char magic[4] = {'P', 'O', 'N', 'D'};

// CRC-32 as zlib has it, four bits at a time. It is here because the browser's build has no zlib.
static uint32_t crc_add(uint32_t crc, const uint8_t *data, size_t size) {
    uint32_t table[16];
    for (uint32_t i = 0; i < 16; i++) {
        table[i] = i;
        for (int bit = 0; bit < 4; bit++) {
            table[i] = (table[i] >> 1) ^ (table[i] & 1 ? 0xedb88320 : 0);
        }
    }
    for (size_t i = 0; i < size; i++) {
        crc ^= data[i];
        crc = (crc >> 4) ^ table[crc & 15];
        crc = (crc >> 4) ^ table[crc & 15];
    }
    return crc;
}

static uint32_t checksum(const uint8_t *data, size_t size) {
    uint8_t header[CHECKSUM_OFFSET];
    memcpy(header, data, sizeof header);
    frame_mark_deflated(header, false);
    uint32_t crc = crc_add(UINT32_MAX, header, sizeof header);
    return ~crc_add(crc, data + FRAME_HEADER_SIZE, size - FRAME_HEADER_SIZE);
}

void frame_mark_deflated(uint8_t *data, bool deflated) {
    data[FLAGS_OFFSET] = (data[FLAGS_OFFSET] & ~FRAME_DEFLATED) | (deflated ? FRAME_DEFLATED : 0);
}

void frame_begin(struct buffer *frame) {
    frame->size = 0;
    buffer_extend(frame, FRAME_HEADER_SIZE);
}

size_t frame_begin_section(struct buffer *frame, int type, int layer) {
    size_t mark = frame->size;
    buffer_put_uint(frame, type, 1);
    buffer_put_uint(frame, layer, 1);
    buffer_put_uint(frame, 0, 4);
    return mark;
}

struct section frame_end_section(struct buffer *frame, size_t mark) {
    buffer_set_uint(frame, mark + 2, frame->size - mark - SECTION_HEADER_SIZE, 4);
    struct section section;
    frame_next_section(&(struct reader){.data = frame->data + mark, .left = frame->size - mark}, &section);
    return section;
}

void frame_end(struct buffer *frame, const struct frame_header *header) {
    size_t size = frame->size;
    frame->size = 0;
    buffer_append(frame, magic, sizeof magic);
    buffer_put_uint(frame, header->format, 1);
    buffer_put_uint(frame, header->flags, 1);
    buffer_put_uint(frame, header->feed, 2);
    buffer_put_uint(frame, header->sequence, 4);
    buffer_put_uint(frame, header->base, 4);
    buffer_put_uint(frame, header->tick, 8);
    buffer_put_uint(frame, header->time, 8);
    buffer_put_uint(frame, size - FRAME_HEADER_SIZE, 4);
    buffer_put_uint(frame, checksum(frame->data, size), 4);
    frame->size = size;
}

bool frame_read_header(const uint8_t *data, size_t size, struct frame_header *header, struct error *error) {
    if (size < FRAME_HEADER_SIZE || memcmp(data, magic, sizeof magic) != 0) {
        return error_set(error, ERROR_BAD_REQUEST, "this is not a Millpond frame");
    }
    struct reader reader = {.data = data + sizeof magic, .left = size - sizeof magic};
    header->format = (int)reader_uint(&reader, 1);
    if (header->format < 1 || header->format > FRAME_NEWEST_FORMAT) {
        return error_set(error, ERROR_BAD_REQUEST,
                         "the frame has format %d, and this program reads formats 1 to %d", header->format,
                         FRAME_NEWEST_FORMAT);
    }
    header->flags = (unsigned)reader_uint(&reader, 1);
    header->feed = (unsigned)reader_uint(&reader, 2);
    header->sequence = (uint32_t)reader_uint(&reader, 4);
    header->base = (uint32_t)reader_uint(&reader, 4);
    header->tick = reader_uint(&reader, 8);
    header->time = reader_uint(&reader, 8);
    header->body_size = reader_int_within(&reader, 4, 0, FRAME_MAX_BODY);
    return !reader.failed ||
           error_set(error, ERROR_TOO_LARGE, "the frame claims more than %d bytes", FRAME_MAX_BODY);
}

bool frame_open(const uint8_t *data, size_t size, struct frame_header *header, struct reader *body,
                struct error *error) {
    if (!frame_read_header(data, size, header, error)) {
        return false;
    }
    *body = (struct reader){.data = data + CHECKSUM_OFFSET, .left = size - CHECKSUM_OFFSET};
    if (reader_uint(body, 4) != checksum(data, size) || body->left != header->body_size) {
        return error_set(error, ERROR_BAD_REQUEST, "the frame fails its checksum");
    }
    return true;
}

bool frame_next_section(struct reader *body, struct section *section) {
    section->type = (int)reader_uint(body, 1);
    section->layer = (int)reader_uint(body, 1);
    size_t size = reader_uint(body, 4);
    section->payload = (struct reader){.data = reader_bytes(body, size), .left = size};
    return !body->failed;
}
