#include "protocol/formats/base64.h"

#include <string.h>

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_encode(const uint8_t *data, size_t size, struct buffer *out) {
    uint8_t *group = buffer_extend(out, (size + 2) / 3 * 4);
    for (size_t at = 0; at < size; at += 3, group += 4) {
        size_t left = size - at;
        uint32_t bits = data[at] << 16 | (left > 1 ? data[at + 1] << 8 : 0) | (left > 2 ? data[at + 2] : 0);
        for (size_t i = 0; i < 4; i++) {
            group[i] = i <= left ? alphabet[bits >> (18 - 6 * i) & 63] : '=';
        }
    }
}

bool base64_decode(const char *text, struct buffer *out) {
    uint32_t bits = 0;
    int count = 0;
    for (; *text && *text != '='; text++) {
        const char *found = strchr(alphabet, *text);
        if (found) {
            bits = bits << 6 | (uint32_t)(found - alphabet);
            count += 6;
        } else if (!strchr(" \t\r\n", *text)) {
            return false;
        }
        if (count >= 8) {
            count -= 8;
            *buffer_extend(out, 1) = (uint8_t)(bits >> count);
        }
    }
    return !text[strspn(text, "= \t\r\n")];
}
