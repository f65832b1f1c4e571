#include "server/jobs/long_text.h"

#include <string.h>

#include "protocol/formats/base64.h"
#include "protocol/pictures/picture.h"

// Base64 makes a group of letters of each few bytes.
enum {
    GROUP_BYTES = 3,
    GROUP_LETTERS = 4,
};

struct part {
    struct blob *blob;
    bool as_base64;
};

static struct part *part_at(const struct long_text *text, size_t index) {
    return (struct part *)text->parts.data + index;
}

static size_t count_parts(const struct long_text *text) {
    return text->parts.size / sizeof(struct part);
}

static size_t size_of(const struct part *part) {
    size_t size = part->blob->size;
    return part->as_base64 ? (size + GROUP_BYTES - 1) / GROUP_BYTES * GROUP_LETTERS : size;
}

// Takes the caller's hold on the blob over.
static void add(struct long_text *text, struct part part) {
    buffer_append(&text->parts, &part, sizeof part);
    text->size += size_of(&part);
}

void long_text_append(struct long_text *text, struct buffer *bytes) {
    add(text, (struct part){.blob = blob_create(bytes->data, bytes->size)});
    bytes->size = 0;
}

void long_text_prepend(struct long_text *text, struct buffer *bytes) {
    long_text_append(text, bytes);
    const struct part added = *part_at(text, count_parts(text) - 1);
    memmove(part_at(text, 1), part_at(text, 0), text->parts.size - sizeof added);
    *part_at(text, 0) = added;
}

static void append_member(struct long_text *text, struct buffer *rest, const struct field *field,
                          struct blob *blob) {
    const bool is_picture = field_is_picture(field);
    buffer_printf(rest, ",\"%s\":", field->name);
    if (is_picture) {
        buffer_printf(rest, "\"data:image/%s;base64,", picture_kind(blob));
    }
    long_text_append(text, rest);
    blob_retain(blob);
    add(text, (struct part){blob, .as_base64 = is_picture});
    buffer_printf(rest, "%s", is_picture ? "\"" : "");
}

void long_text_append_command(struct long_text *text, struct buffer *rest, const struct command *command,
                              picture_namer *name) {
    const struct field *fields = op_specs[command->op].fields;
    field_set shared = 0;
    for (int i = 0; fields[i].name; i++) {
        bool is_long = fields[i].type == FIELD_SCRIPT || (field_is_picture(&fields[i]) && !name);
        if (is_long && *field_blob(&fields[i], &command->as)) {
            shared |= command->given & (field_set)1 << i;
        }
    }
    struct command bare = *command;
    bare.given &= ~shared;
    json_flush(name ? command_to_json_naming(&bare, name) : command_to_json(&bare), rest);
    rest->size -= strlen("}");
    for (int i = 0; fields[i].name; i++) {
        if (shared >> i & 1) {
            append_member(text, rest, &fields[i], *field_blob(&fields[i], &command->as));
        }
    }
    buffer_printf(rest, "}");
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static void read_base64(const struct blob *blob, size_t offset, size_t count, struct buffer *out) {
    const size_t first = offset / GROUP_LETTERS * GROUP_BYTES;
    const size_t end = (offset + count + GROUP_LETTERS - 1) / GROUP_LETTERS * GROUP_BYTES;
    const size_t start = out->size;
    base64_encode((const uint8_t *)blob->data + first, least(end, blob->size) - first, out);
    memmove(out->data + start, out->data + start + offset % GROUP_LETTERS, count);
    out->size = start + count;
}

void long_text_read(const struct long_text *text, size_t offset, size_t most, struct buffer *out) {
    for (size_t i = 0; i < count_parts(text) && most; i++) {
        const struct part *part = part_at(text, i);
        if (offset >= size_of(part)) {
            offset -= size_of(part);
            continue;
        }
        size_t count = least(size_of(part) - offset, most);
        if (part->as_base64) {
            read_base64(part->blob, offset, count, out);
        } else {
            buffer_append(out, (const uint8_t *)part->blob->data + offset, count);
        }
        most -= count;
        offset = 0;
    }
}

void long_text_flatten(struct long_text *text, struct buffer *rest) {
    if (text->size) {
        struct buffer whole = {0};
        long_text_read(text, 0, text->size, &whole);
        buffer_append(&whole, rest->data, rest->size);
        buffer_destroy(rest);
        *rest = whole;
    }
    long_text_destroy(text);
}

size_t long_text_memory(const struct long_text *text) {
    size_t bytes = 0;
    for (size_t i = 0; i < count_parts(text); i++) {
        struct blob *blob = part_at(text, i)->blob;
        bytes += blob_memory(blob) / atomic_load(&blob->holders);
    }
    return bytes;
}

void long_text_destroy(struct long_text *text) {
    for (size_t i = 0; i < count_parts(text); i++) {
        blob_release(part_at(text, i)->blob);
    }
    buffer_destroy(&text->parts);
    text->size = 0;
}
