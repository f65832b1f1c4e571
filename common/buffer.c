#include "common/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"

uint8_t *buffer_extend(struct buffer *buffer, size_t size) {
    if (!buffer->data || size > buffer->capacity - buffer->size) {
        buffer->capacity = buffer->size + buffer->size / 2 + size + 32;
        buffer->data = mem_resize(buffer->data, buffer->capacity);
    }
    buffer->size += size;
    return buffer->data + buffer->size - size;
}

void buffer_append(struct buffer *buffer, const void *data, size_t size) {
    if (size) {
        memcpy(buffer_extend(buffer, size), data, size);
    }
}

void buffer_drop_first(struct buffer *buffer, size_t size) {
    if (size) {
        buffer->size -= size;
        memmove(buffer->data, buffer->data + size, buffer->size);
    }
}

void buffer_printf(struct buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    va_start(arguments, format);
    vsnprintf((char *)buffer_extend(buffer, size), size, format, arguments);
    va_end(arguments);
    buffer->size--;
}

char *buffer_text(struct buffer *buffer) {
    *buffer_extend(buffer, 1) = '\0';
    buffer->size--;
    return (char *)buffer->data;
}

void buffer_destroy(struct buffer *buffer) {
    free(buffer->data);
    *buffer = (struct buffer){0};
}

void buffer_set_uint(struct buffer *buffer, size_t offset, uint64_t value, int bytes) {
    for (int i = 0; i < bytes; i++) {
        buffer->data[offset + i] = (uint8_t)(value >> (8 * i));
    }
}

void buffer_put_uint(struct buffer *buffer, uint64_t value, int bytes) {
    buffer_extend(buffer, bytes);
    buffer_set_uint(buffer, buffer->size - bytes, value, bytes);
}

void buffer_put_f32(struct buffer *buffer, float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    buffer_put_uint(buffer, bits, sizeof bits);
}

void buffer_put_f64(struct buffer *buffer, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    buffer_put_uint(buffer, bits, sizeof bits);
}

void buffer_put_varint(struct buffer *buffer, int32_t value) {
    uint32_t rest = ((uint32_t)value << 1) ^ (value < 0 ? UINT32_MAX : 0);
    for (; rest >= 0x80; rest >>= 7) {
        *buffer_extend(buffer, 1) = (uint8_t)(rest | 0x80);
    }
    *buffer_extend(buffer, 1) = (uint8_t)rest;
}
