// A growing run of bytes. Zero-initialise one to start. Numbers are written little-endian.
#pragma once

#include <stddef.h>
#include <stdint.h>

struct buffer {
    uint8_t *data;
    size_t size, capacity;
};

// Adds `size` unset bytes and returns them. Earlier pointers into the buffer become invalid.
uint8_t *buffer_extend(struct buffer *buffer, size_t size);
void buffer_append(struct buffer *buffer, const void *data, size_t size);
// Removes that many bytes from the front.
void buffer_drop_first(struct buffer *buffer, size_t size);
void buffer_printf(struct buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
// The contents as a C string. The NUL is not counted in `size`.
char *buffer_text(struct buffer *buffer);
void buffer_destroy(struct buffer *buffer);

void buffer_put_uint(struct buffer *buffer, uint64_t value, int bytes);
void buffer_set_uint(struct buffer *buffer, size_t offset, uint64_t value, int bytes);
void buffer_put_f32(struct buffer *buffer, float value);
void buffer_put_f64(struct buffer *buffer, double value);
// Zigzag, then seven bits a byte from the lowest.
void buffer_put_varint(struct buffer *buffer, int32_t value);
