// Cuts text that arrives in pieces at the ends of whole JSON values, however they are laid out in lines.
#pragma once

#include "common/buffer.h"
#include "common/error.h"

// Zero-initialise.
struct json_splitter {
    struct buffer raw;  // the last piece's stump, if it is UTF-16
    struct buffer text; // not yet taken
    size_t scanned, whole;
    int depth, lines; // lines: those that have been taken
    char within;      // 0, or '"', '/' or '*' for a string or comment
    enum {
        SPLITTER_UNKNOWN,
        SPLITTER_UTF8,
        SPLITTER_UTF16_LITTLE,
        SPLITTER_UTF16_BIG
    } encoding;
};

bool json_splitter_add(struct json_splitter *splitter, const void *data, size_t size, struct error *error);
// Appends the whole values so far, or at the `end` all that is left. Returns the number of their first line.
int json_splitter_take(struct json_splitter *splitter, bool end, struct buffer *out);
void json_splitter_destroy(struct json_splitter *splitter);
