// The sizes of UTF-8 characters.
#pragma once

#include <stdbool.h>
#include <stdint.h>

static inline bool utf8_is_continuation(uint8_t byte) {
    return (byte & 0xc0) == 0x80;
}

// How many bytes follow this one, if it starts a character.
static inline int utf8_extra_bytes(uint8_t lead) {
    if (lead >= 0xf0) {
        return 3;
    }
    if (lead >= 0xe0) {
        return 2;
    }
    return lead >= 0xc0 ? 1 : 0;
}
