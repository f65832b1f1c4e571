#include "protocol/fields/field.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct {
    size_t size;
    int width;
} types[] = {
    [FIELD_NUMBER] = {sizeof(double), 1},     [FIELD_INTEGER] = {sizeof(int), 1},
    [FIELD_BOOL] = {sizeof(bool), 1},         [FIELD_CHOICE] = {sizeof(int), 1},
    [FIELD_NAME] = {NAME_MAX_BYTES + 1, 0},   [FIELD_PAIR] = {2 * sizeof(double), 2},
    [FIELD_COLOUR] = {3 * sizeof(double), 3}, [FIELD_POINTS] = {sizeof(void *), 0},
    [FIELD_PICTURE] = {sizeof(void *), 0},    [FIELD_MASK] = {sizeof(void *), 0},
    [FIELD_SCRIPT] = {sizeof(void *), 0},     [FIELD_BYTES] = {sizeof(void *), 0},
    [FIELD_TEXT] = {sizeof(void *), 0},
};

int field_width(const struct field *field) {
    return types[field->type].width;
}

double field_get(const struct field *field, const void *values, int index) {
    const void *place = field_place(field, values);
    switch (field->type) {
    case FIELD_INTEGER:
    case FIELD_CHOICE:
        return *(const int *)place;
    case FIELD_BOOL:
        return *(const bool *)place;
    default:
        return ((const double *)place)[index];
    }
}

void field_put(const struct field *field, void *values, int index, double number) {
    void *place = field_place(field, values);
    switch (field->type) {
    case FIELD_INTEGER:
    case FIELD_CHOICE:
        *(int *)place = (int)number;
        break;
    case FIELD_BOOL:
        *(bool *)place = number != 0;
        break;
    default:
        ((double *)place)[index] = number;
    }
}

void field_describe(const struct field *field, struct buffer *out) {
    switch (field->type) {
    case FIELD_BOOL:
        buffer_printf(out, "true or false");
        return;
    case FIELD_NAME:
        buffer_printf(out, "text of 1 to %d bytes", NAME_MAX_BYTES);
        return;
    case FIELD_CHOICE:
        for (int i = 0; field->choices[i]; i++) {
            buffer_printf(out, "%s\"%s\"",
                          !i                      ? ""
                          : field->choices[i + 1] ? ", "
                                                  : " or ",
                          field->choices[i]);
        }
        return;
    case FIELD_COLOUR:
        buffer_printf(out, "a colour like \"#3080a0\", \"#fff\" or \"teal\"");
        return;
    case FIELD_PICTURE:
    case FIELD_MASK:
        buffer_printf(out, "a PNG, JPEG or WebP, as a file name or a data: URL, or \"\" for none");
        return;
    case FIELD_SCRIPT:
        buffer_printf(out, "a list of at most %d commands", MAX_SCRIPT_COMMANDS);
        return;
    case FIELD_BYTES:
        buffer_printf(out, "at most %d bytes, in base64", field->most);
        return;
    case FIELD_TEXT:
        buffer_printf(out, "text of at most %d bytes", field->most);
        return;
    case FIELD_POINTS:
        buffer_printf(out, "a list of %d", field->fewest);
        if (field->most > field->fewest) {
            buffer_printf(out, " to %d", field->most);
        }
        buffer_printf(out, " points like [0.2, 0.5], with numbers");
        break;
    case FIELD_PAIR:
        buffer_printf(out, "a list of two %snumbers", field->whole ? "whole " : "");
        break;
    default:
        buffer_printf(out, "a %snumber", field->type == FIELD_INTEGER ? "whole " : "");
    }
    buffer_printf(out, " from %.15g to %.15g%s%s", field->min, field->max, field->unit ? " " : "",
                  field->unit ? field->unit : "");
}

void fields_reset(const struct field *table, void *values) {
    for (const struct field *field = table; field->name; field++) {
        memset(field_place(field, values), 0, types[field->type].size);
        for (int i = 0; i < field_width(field); i++) {
            field_put(field, values, i, field->initial[i]);
        }
    }
}

static void each_blob(const struct field *table, const void *values, void (*visit)(struct blob *)) {
    for (const struct field *field = table; field->name; field++) {
        struct blob **blob = field_blob(field, values);
        if (blob) {
            visit(*blob);
        }
    }
}

void fields_clamp(const struct field *table, void *values) {
    for (const struct field *field = table; field->name; field++) {
        if (field->type == FIELD_NUMBER) {
            field_put(field, values, 0, fmin(fmax(field_get(field, values, 0), field->min), field->max));
        }
    }
}

void fields_retain(const struct field *table, const void *values) {
    each_blob(table, values, blob_retain);
}

void fields_release(const struct field *table, const void *values) {
    each_blob(table, values, blob_release);
}

void fields_merge(const struct field *table, field_set chosen, const void *from, void *to) {
    for (const struct field *field = table; field->name; field++, chosen >>= 1) {
        if (chosen & 1) {
            memcpy(field_place(field, to), field_place(field, from), types[field->type].size);
        }
    }
}

bool field_spell_american(const struct field *field, char name[NAME_MAX_BYTES + 1]) {
    const char *word = strstr(field->name, "colour");
    if (word) {
        snprintf(name, NAME_MAX_BYTES + 1, "%.*scolor%s", (int)(word - field->name), field->name,
                 word + strlen("colour"));
    }
    return word != NULL;
}

size_t fields_memory(const struct field *table, const void *values) {
    size_t bytes = 0;
    for (const struct field *field = table; field->name; field++) {
        struct blob **blob = field_blob(field, values);
        bytes += blob ? blob_memory(*blob) : 0;
    }
    return bytes;
}

const struct field *fields_find(const struct field *table, const char *name) {
    bool may_be_american = strstr(name, "color") != NULL;
    for (; table->name; table++) {
        char american[NAME_MAX_BYTES + 1];
        if (strcmp(table->name, name) == 0 ||
            (may_be_american && field_spell_american(table, american) && strcmp(american, name) == 0)) {
            return table;
        }
    }
    return NULL;
}

bool field_is_same(const struct field *field, const void *values, const void *others) {
    if (field->type == FIELD_NAME) {
        return strcmp(field_place(field, values), field_place(field, others)) == 0;
    }
    if (field->type >= FIELD_POINTS) {
        const struct blob *a = *field_blob(field, values);
        const struct blob *b = *field_blob(field, others);
        return a && b ? a->size == b->size && memcmp(a->data, b->data, a->size) == 0 : a == b;
    }
    for (int i = 0; i < field_width(field); i++) {
        if (field_get(field, values, i) != field_get(field, others, i)) {
            return false;
        }
    }
    return true;
}

const struct field *fields_first_bare(const struct field *table) {
    bool starts_with_optional_name = table->name && table->type == FIELD_NAME && !table->required;
    return starts_with_optional_name && table[1].name ? table + 1 : table;
}

bool fields_has(const struct field *table, field_set set, const char *name) {
    const struct field *field = fields_find(table, name);
    return field && (set >> (field - table) & 1);
}
