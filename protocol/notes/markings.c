#include "protocol/notes/markings.h"

enum {
    VERSION = 1
};

// White, red, orange, gold, black, blue, green, pink and violet.
const uint32_t markings_palette[MARKINGS_COLOURS] = {0xf4efe4, 0xe03010, 0xf8801c, 0xf8c830, 0x1c1c22,
                                                     0x2c78e0, 0x28b070, 0xf888b8, 0x9050d8};

bool markings_read_text(struct markings *markings, const char *text, size_t size, struct error *error) {
    for (size_t i = 0; i < size; i++) {
        if (text[i] < '0' || text[i] >= '0' + MARKINGS_COLOURS) {
            return error_set(error, ERROR_OUT_OF_RANGE,
                             "\"markings\" may hold only the digits 0 to %d, and character %zu is not one",
                             MARKINGS_COLOURS - 1, i + 1);
        }
    }
    if (size != MARKINGS_CELLS) {
        return error_set(error, ERROR_OUT_OF_RANGE,
                         "\"markings\" must be %d rows of %d digits, %d in all, not %zu", MARKINGS_ROWS,
                         MARKINGS_COLUMNS, MARKINGS_CELLS, size);
    }
    for (int i = 0; i < MARKINGS_CELLS; i++) {
        markings->cells[i] = (uint8_t)(text[i] - '0');
    }
    return true;
}

void markings_write_text(const struct markings *markings, struct buffer *out) {
    for (int i = 0; i < MARKINGS_CELLS; i++) {
        buffer_put_uint(out, '0' + markings->cells[i], 1);
    }
}

void markings_write_card(const struct markings *markings, int id, struct buffer *out) {
    buffer_put_uint(out, VERSION, 1);
    buffer_put_uint(out, id, 4);
    for (int i = 0; i < MARKINGS_CELLS; i += 2) {
        buffer_put_uint(out, markings->cells[i] | markings->cells[i + 1] << 4, 1);
    }
}

int markings_read_card(struct markings *markings, struct reader in) {
    reader_int_within(&in, 1, VERSION, VERSION);
    int id = reader_int_within(&in, 4, 1, MAX_GUEST_ID);
    for (int i = 0; i < MARKINGS_CELLS; i += 2) {
        uint64_t pair = reader_uint(&in, 1);
        markings->cells[i] = (pair & 15) % MARKINGS_COLOURS;
        markings->cells[i + 1] = (pair >> 4) % MARKINGS_COLOURS;
    }
    return in.failed ? 0 : id;
}
