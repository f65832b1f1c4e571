#include "server/chunks.h"

#include <ctype.h>

enum {
    MAX_LINE = 1024
};

static void end_line(struct chunks *chunks) {
    if (chunks->state == CHUNKS_TRAILER) {
        chunks->state = chunks->line_length ? CHUNKS_TRAILER : CHUNKS_DONE;
    } else if (chunks->state == CHUNKS_DATA_END) {
        chunks->state = chunks->line_length ? CHUNKS_BROKEN : CHUNKS_SIZE;
    } else {
        chunks->state = !chunks->line_length ? CHUNKS_BROKEN : chunks->left ? CHUNKS_DATA : CHUNKS_TRAILER;
    }
    chunks->line_length = 0;
}

struct reader chunks_next(struct chunks *chunks, struct reader *in) {
    if (chunks->state == CHUNKS_DATA) {
        size_t size = chunks->left < in->left ? chunks->left : in->left;
        chunks->left -= size;
        chunks->state = chunks->left ? CHUNKS_DATA : CHUNKS_DATA_END;
        return (struct reader){.data = reader_bytes(in, size), .left = size};
    }
    int c = (int)reader_uint(in, 1);
    if (c == '\n') {
        end_line(chunks);
    } else if (c != '\r' && ++chunks->line_length > MAX_LINE) {
        chunks->state = CHUNKS_BROKEN;
    } else if (c != '\r' && chunks->state == CHUNKS_SIZE) {
        if (isxdigit(c) && chunks->left < 1 << 27) {
            chunks->left = 16 * chunks->left + (isdigit(c) ? c - '0' : tolower(c) - 'a' + 10);
        } else {
            chunks->state = c == ';' ? CHUNKS_EXTENSION : CHUNKS_BROKEN;
        }
    }
    return (struct reader){0};
}
