#include "protocol/osc/osc_address.h"

#include <string.h>
#include <strings.h>

#include "protocol/osc/osc_pattern.h"
#include "protocol/osc/osc_shorthands.h"

// Copies the part after the slash at `*rest`, and moves on to the next slash. With no more, the part is "".
static bool take_part(const char **rest, char part[NAME_MAX_BYTES + 1]) {
    const char *start = *rest + (**rest == '/');
    size_t length = strcspn(start, "/");
    *rest = start + length;
    if (length > NAME_MAX_BYTES) {
        return false;
    }
    memcpy(part, start, length);
    part[length] = '\0';
    return true;
}

bool osc_address_is_ours(const char *text) {
    char first[NAME_MAX_BYTES + 1];
    return *text == '/' && take_part(&text, first) && *text == '/' && osc_pattern_matches(first, "pond");
}

bool osc_address_is_hold(const char *text) {
    const char *last = strrchr(text, '/');
    return last && strcmp(last, "/z") == 0;
}

bool osc_address_read(const char *text, struct osc_address *address, struct error *error) {
    char first[NAME_MAX_BYTES + 1];
    if (!osc_address_is_ours(text) || !take_part(&text, first) || !take_part(&text, address->op) ||
        !take_part(&text, address->name) || !take_part(&text, address->key) || *text) {
        return error_set(error, ERROR_BAD_REQUEST,
                         "an address must be /pond/OP, /pond/OP/KEY or /pond/OP/NAME/KEY");
    }
    if (!*address->key) {
        memcpy(address->key, address->name, sizeof address->key);
        *address->name = '\0';
    }
    return true;
}

bool osc_address_has_op(const struct osc_address *address, const char *op) {
    return strcasecmp(address->op, op) == 0 || osc_pattern_matches(address->op, op);
}

// Returns NULL if there is no such command.
static const struct field *table_of(const struct osc_address *address) {
    for (int op = 0; op < OP_COUNT; op++) {
        if (osc_address_has_op(address, op_specs[op].name)) {
            return op_specs[op].fields;
        }
    }
    return NULL;
}

bool osc_address_check(const char *text, struct error *error) {
    struct osc_address address;
    if (!osc_address_read(text, &address, error)) {
        return false;
    }
    const struct field *table = table_of(&address);
    if (!table) {
        return osc_find_switch(address.op) ||
               error_set(error, ERROR_UNKNOWN_OP, "there is no command \"%s\"", address.op);
    }
    const struct osc_pair *pair = osc_find_pair(address.key);
    return !*address.key || fields_find(table, pair ? pair->first : address.key) ||
           error_set(error, ERROR_UNKNOWN_KEY, "%s has no key \"%s\"", address.op, address.key);
}

const struct field *osc_address_field(const char *text) {
    struct osc_address address;
    const struct field *table =
        osc_address_read(text, &address, &(struct error){0}) ? table_of(&address) : NULL;
    return table ? fields_find(table, address.key) : NULL;
}
