#include "tools/pondctl/json_splitter.h"

#include <string.h>

#include "protocol/formats/text.h"
#include "protocol/scene/scene_file.h"

static bool decode(struct json_splitter *splitter, struct error *error) {
    struct buffer *raw = &splitter->raw;
    if (!splitter->encoding && raw->size >= 2) {
        splitter->encoding = raw->data[0] == 0xff || (raw->data[0] && !raw->data[1]) ? SPLITTER_UTF16_LITTLE
                             : raw->data[0] == 0xfe || !raw->data[0]                 ? SPLITTER_UTF16_BIG
                                                                                     : SPLITTER_UTF8;
    }
    if (splitter->encoding <= SPLITTER_UTF8) {
        size_t size = splitter->encoding ? raw->size : 0;
        buffer_append(&splitter->text, raw->data, size);
        buffer_drop_first(raw, size);
        return true;
    }
    // Whole characters only, behind a byte-order mark of their own.
    bool little = splitter->encoding == SPLITTER_UTF16_LITTLE;
    size_t size = raw->size & ~(size_t)1;
    if (size &&
        (raw->data[little ? size - 1 : size - 2] & 0xfc) == 0xd8) { // the first half of a surrogate pair
        size -= 2;
    }
    struct buffer marked = {0};
    struct buffer plain = {0};
    buffer_put_uint(&marked, little ? 0xfeff : 0xfffe, 2);
    buffer_append(&marked, raw->data, size);
    buffer_drop_first(raw, size);
    bool ok = text_decode(marked.data, marked.size, &plain, error);
    buffer_append(&splitter->text, plain.data, plain.size);
    buffer_destroy(&marked);
    buffer_destroy(&plain);
    return ok;
}

// Returns how many characters it has dealt with, or 0 if it must see the next first.
static int scan(struct json_splitter *splitter, char c, int next) {
    char within = splitter->within;
    bool may_start_pair =
        (within == '"' && c == '\\') || (within == '*' && c == '*') || (!within && c == '/');
    if (next < 0 && may_start_pair) {
        return 0;
    }
    if (within == '"' && c == '\\') {
        return 2;
    }
    if ((within == '*' && c == '*' && next == '/') || (!within && c == '/' && (next == '/' || next == '*'))) {
        splitter->within = (char)(within ? 0 : next);
        return 2;
    }
    if (within) {
        bool ends = within != '*' && (c == '\n' || c == '\r' || (within == '"' && c == '"'));
        splitter->within = (char)(ends ? 0 : within);
    } else {
        splitter->within = (char)(c == '"' ? c : 0);
        if (c == '{' || c == '[') {
            splitter->depth++;
        } else if (c == '}' || c == ']') {
            splitter->depth--;
        }
    }
    return 1;
}

bool json_splitter_add(struct json_splitter *splitter, const void *data, size_t size, struct error *error) {
    buffer_append(&splitter->raw, data, size);
    if (!decode(splitter, error)) {
        return false;
    }
    const struct buffer *text = &splitter->text;
    for (int step = 1; step && splitter->scanned < text->size;) {
        const uint8_t *at = text->data + splitter->scanned;
        step = scan(splitter, (char)*at, splitter->scanned + 1 < text->size ? at[1] : -1);
        splitter->scanned += step;
        if (splitter->depth <= 0 && !splitter->within && *at && strchr("}]\n", *at)) {
            splitter->whole = splitter->scanned;
        }
    }
    return text->size <= SCENE_MAX_BYTES ||
           error_set(error, ERROR_TOO_LARGE, "a value is larger than the limit of %d bytes", SCENE_MAX_BYTES);
}

int json_splitter_take(struct json_splitter *splitter, bool end, struct buffer *out) {
    int first_line = splitter->lines + 1;
    if (end) {
        buffer_append(&splitter->text, splitter->raw.data, splitter->raw.size);
        splitter->raw.size = 0;
        splitter->whole = splitter->scanned = splitter->text.size;
    }
    for (size_t i = 0; i < splitter->whole; i++) {
        splitter->lines += splitter->text.data[i] == '\n';
    }
    buffer_append(out, splitter->text.data, splitter->whole);
    buffer_drop_first(&splitter->text, splitter->whole);
    splitter->scanned -= splitter->whole;
    splitter->whole = 0;
    return first_line;
}

void json_splitter_destroy(struct json_splitter *splitter) {
    buffer_destroy(&splitter->raw);
    buffer_destroy(&splitter->text);
}
