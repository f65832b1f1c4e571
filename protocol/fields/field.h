// A typed, ranged member of a struct. Tables of these drive parsing, checks, help and saving.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/buffer.h"
#include "protocol/fields/blob.h"

enum {
    NAME_MAX_BYTES = 64,
    MAX_POINTS = 1024,
    MAX_SCRIPT_COMMANDS = 1000,
};

enum field_type {
    FIELD_NUMBER,  // double
    FIELD_INTEGER, // int
    FIELD_BOOL,    // bool
    FIELD_CHOICE,  // int, an index into `choices`
    FIELD_NAME,    // char[NAME_MAX_BYTES + 1]
    FIELD_PAIR,    // double[2]
    FIELD_COLOUR,  // double[3], sRGB from 0 to 1
    // Each of these is a struct blob *, or NULL.
    FIELD_POINTS,
    FIELD_SCRIPT, // a list of commands, as JSON text
    FIELD_BYTES,  // written in base64
    FIELD_TEXT,   // UTF-8, with no NUL at its end
    FIELD_PICTURE,
    FIELD_MASK,
};

struct field {
    const char *name; // NULL ends a table, which has at most 64 fields
    size_t offset;
    enum field_type type;
    bool required;
    bool whole;       // for a pair
    int fewest, most; // for points, bytes and text
    double min, max;
    double initial[3];
    const char *unit;
    const char *const *choices; // ended by NULL
    const char *help;
};

// For tables: the field `member` of `struct owner`.
#define FIELD(owner, member, kind)                                                                           \
    .name = #member, .offset = offsetof(struct owner, member), .type = FIELD_##kind

// For the tables that viewers have too. A page shows no help, and every phone would have to fetch it.
#ifdef __wasm__
#define HELP(text) .help = NULL
#else
#define HELP(text) .help = text
#endif

#define CHOICES(...)                                                                                         \
    .choices = (const char *const[]) {                                                                       \
        __VA_ARGS__, NULL                                                                                    \
    }
#define RGB(red, green, blue) .initial = {(red) / 255.0, (green) / 255.0, (blue) / 255.0}
#define ANGLE .min = -720, .max = 720, .unit = "degrees"

// One bit for each field of a table, by position.
typedef uint64_t field_set;

static inline void *field_place(const struct field *field, const void *values) {
    return (char *)values + field->offset;
}

static inline struct blob **field_blob(const struct field *field, const void *values) {
    return field->type >= FIELD_POINTS ? field_place(field, values) : NULL;
}

static inline bool field_is_picture(const struct field *field) {
    return field->type >= FIELD_PICTURE;
}

// How many numbers stand for the field, 0 for text and blobs; and those numbers, with choices as their index.
int field_width(const struct field *field);
double field_get(const struct field *field, const void *values, int index);
void field_put(const struct field *field, void *values, int index, double number);
bool field_is_same(const struct field *field, const void *values, const void *others);
// Appends what the field allows, as in "a number from 0 to 1".
void field_describe(const struct field *field, struct buffer *out);
// Returns false if the field's name has no "colour" in it.
bool field_spell_american(const struct field *field, char name[NAME_MAX_BYTES + 1]);

void fields_reset(const struct field *table, void *values);
// Brings each FIELD_NUMBER within its range.
void fields_clamp(const struct field *table, void *values);
// Copying a struct, or merging it, does not make the copy a holder of its blobs. These do and undo that.
void fields_retain(const struct field *table, const void *values);
void fields_release(const struct field *table, const void *values);
// Copies the fields in `chosen`.
void fields_merge(const struct field *table, field_set chosen, const void *from, void *to);
// Of the blobs.
size_t fields_memory(const struct field *table, const void *values);
// Returns NULL if there is none. "color" stands for "colour".
const struct field *fields_find(const struct field *table, const char *name);
// The first that a value with no key goes to, which may be the table's end.
const struct field *fields_first_bare(const struct field *table);
bool fields_has(const struct field *table, field_set set, const char *name);
