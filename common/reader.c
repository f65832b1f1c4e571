#include "common/reader.h"

#include <string.h>

const uint8_t *reader_bytes(struct reader *reader, size_t size) {
    if (reader->failed || size > reader->left) {
        reader->failed = true;
        return NULL;
    }
    reader->data += size;
    reader->left -= size;
    return reader->data - size;
}

uint64_t reader_uint(struct reader *reader, int bytes) {
    const uint8_t *data = reader_bytes(reader, bytes);
    uint64_t value = 0;
    for (int i = 0; data && i < bytes; i++) {
        value |= (uint64_t)data[i] << (8 * i);
    }
    return value;
}

uint64_t reader_big_endian(struct reader *reader, int bytes) {
    return __builtin_bswap64(reader_uint(reader, bytes)) >> (64 - 8 * bytes);
}

static double within(struct reader *reader, double value, double low, double high) {
    if (value >= low && value <= high) {
        return value;
    }
    reader->failed = true;
    return low;
}

int reader_int_within(struct reader *reader, int bytes, int low, int high) {
    return (int)within(reader, (double)reader_uint(reader, bytes), low, high);
}

float reader_f32(struct reader *reader, float low, float high) {
    uint32_t bits = (uint32_t)reader_uint(reader, sizeof bits);
    float value;
    memcpy(&value, &bits, sizeof value);
    return (float)within(reader, value, low, high);
}

double reader_f64(struct reader *reader, double low, double high) {
    uint64_t bits = reader_uint(reader, sizeof bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return within(reader, value, low, high);
}

int32_t reader_varint(struct reader *reader) {
    uint32_t zigzag = 0;
    for (int shift = 0; shift < 35 && reader->left; shift += 7) {
        uint32_t byte = *reader->data++;
        reader->left--;
        zigzag |= (byte & 0x7f) << shift;
        if (byte < 0x80) {
            return (int32_t)((zigzag >> 1) ^ (0 - (zigzag & 1)));
        }
    }
    reader->failed = true;
    return 0;
}
