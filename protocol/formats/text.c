#include "protocol/formats/text.h"

#include <ctype.h>
#include <iconv.h>
#include <string.h>

#include "common/maths.h"
#include "common/utf8.h"

void text_place_error(const char *text, size_t offset, int first_line, struct error *error) {
    int line = first_line;
    int column = 1;
    for (size_t i = 0; i < offset; i++) {
        if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n')) {
            line++;
            column = 1;
        } else if (!utf8_is_continuation(text[i])) {
            column++;
        }
    }
    error_add_place(error, "line %d, column %d", line, column);
}

static bool is_surrogate(uint32_t code) {
    return code >= 0xd800 && code < 0xe000;
}

// Each of these two appends the valid start of `data`, and returns whether that was all of it.
static bool from_utf16(const uint8_t *data, size_t size, bool little, struct buffer *out) {
    iconv_t converter = iconv_open("UTF-8", little ? "UTF-16LE" : "UTF-16BE");
    if ((intptr_t)converter == -1) {
        return false;
    }
    size_t start = out->size;
    size_t room = 2 * size; // more than any character grows by
    char *from = (char *)data;
    char *to = (char *)buffer_extend(out, room);
    iconv(converter, &from, &size, &to, &room);
    iconv_close(converter);
    size_t converted = out->size - room - start;
    size_t before_nul = strnlen((const char *)out->data + start, converted);
    out->size = start + before_nul;
    return size == 0 && before_nul == converted;
}

static int character_size(const uint8_t *data, size_t size) {
    if (data[0] < 0x80) {
        return data[0] != 0;
    }
    int extra = data[0] >= 0xf8 ? 0 : utf8_extra_bytes(data[0]);
    uint32_t code = data[0] & (0x3f >> extra);
    for (int i = 1; i <= extra; i++) {
        if ((size_t)i >= size || !utf8_is_continuation(data[i])) {
            return 0;
        }
        code = code << 6 | (data[i] & 0x3f);
    }
    static const uint32_t least[] = {UINT32_MAX, 0x80, 0x800, 0x10000};
    return code >= least[extra] && code <= 0x10ffff && !is_surrogate(code) ? extra + 1 : 0;
}

static bool from_utf8(const uint8_t *data, size_t size, struct buffer *out) {
    size_t valid = 0;
    for (int step; valid < size && (step = character_size(data + valid, size - valid));) {
        valid += step;
    }
    buffer_append(out, data, valid);
    return valid == size;
}

// Of those at the start. It goes by words, since a message with pictures is long.
static size_t count_ascii(const uint8_t *data, size_t size) {
    const uint64_t high_bits = 0x8080808080808080;
    size_t count = 0;
    for (uint64_t word; count + sizeof word <= size; count += sizeof word) {
        memcpy(&word, data + count, sizeof word);
        if (word & high_bits) {
            break;
        }
    }
    while (count < size && data[count] < 0x80) {
        count++;
    }
    return count;
}

bool text_is_utf8(const uint8_t *data, size_t size) {
    for (size_t at = 0; at < size;) {
        size_t step = data[at] < 0x80 ? count_ascii(data + at, size - at)
                                      : (size_t)character_size(data + at, size - at);
        if (!step) {
            return false;
        }
        at += step;
    }
    return true;
}

bool text_decode(const uint8_t *data, size_t size, struct buffer *out, struct error *error) {
    // JSON starts with an ASCII character, so UTF-16 shows itself by a zero byte even without a mark.
    bool little = size >= 2 && ((data[0] == 0xff && data[1] == 0xfe) || (data[0] && !data[1]));
    bool big = size >= 2 && ((data[0] == 0xfe && data[1] == 0xff) || (!data[0] && data[1]));
    bool whole = little || big ? from_utf16(data, size, little, out) : from_utf8(data, size, out);
    if (out->size >= 3 && memcmp(out->data, "\xef\xbb\xbf", 3) == 0) {
        buffer_drop_first(out, 3);
    }
    if (!whole) {
        error_format(error, ERROR_BAD_JSON, "this is not valid %s text: save it as UTF-8",
                     little || big ? "UTF-16" : "UTF-8");
        text_place_error(buffer_text(out), out->size, 1, error);
    }
    return whole;
}

enum {
    LONGEST_WORD = 32
};

// Edits that turn one word into the other, where swapping two neighbours is one and case is free.
static int distance(const char *a, const char *b) {
    int rows = (int)strnlen(a, LONGEST_WORD);
    int columns = (int)strnlen(b, LONGEST_WORD);
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            bool differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] = min_int(cost[i - 1][j - 1] + differ, min_int(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = min_int(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][columns];
}

static const char *nearest_word(const char *typed, const char *const *words) {
    const char *nearest = NULL;
    int least = 1 + min_int((int)strlen(typed) / 3, 2); // so one edit is allowed for three letters, up to two
    for (; *words; words++) {
        int edits = distance(typed, *words);
        if (edits < least) {
            least = edits;
            nearest = *words;
        }
    }
    return nearest;
}

void text_suggest(struct error *error, const char *typed, const char *const *words) {
    struct buffer message = {0};
    buffer_printf(&message, "%s", error->message);
    const char *nearest = nearest_word(typed, words);
    if (nearest) {
        buffer_printf(&message, " (did you mean \"%s\"?)", nearest);
    }
    for (int i = 0; words[i]; i++) {
        buffer_printf(&message, "%s%s", i ? ", " : "; allowed: ", words[i]);
    }
    error_format(error, error->code, "%s", buffer_text(&message));
    buffer_destroy(&message);
}
