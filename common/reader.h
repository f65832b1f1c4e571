// Reads what buffer.h writes, from bytes that are not trusted. A read past the end or out of range
// returns a harmless value and sets `failed` for good, so callers check once, before they act.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct reader {
    const uint8_t *data;
    size_t left;
    bool failed;
};

// Returns NULL if there are too few.
const uint8_t *reader_bytes(struct reader *reader, size_t size);
uint64_t reader_uint(struct reader *reader, int bytes);
// As OSC has them.
uint64_t reader_big_endian(struct reader *reader, int bytes);
int reader_int_within(struct reader *reader, int bytes, int low, int high);
float reader_f32(struct reader *reader, float low, float high);
double reader_f64(struct reader *reader, double low, double high);
int32_t reader_varint(struct reader *reader);
