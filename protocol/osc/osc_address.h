// The pond's own addresses: /pond/OP, /pond/OP/KEY and /pond/OP/NAME/KEY. Any part may be a pattern.
#pragma once

#include "common/error.h"
#include "protocol/commands/command.h"

struct osc_address {
    char op[NAME_MAX_BYTES + 1], name[NAME_MAX_BYTES + 1], key[NAME_MAX_BYTES + 1]; // "" where there is none
};

// Whether it starts with /pond/.
bool osc_address_is_ours(const char *text);
// Whether it ends in /z, by which a controller says that one of its controls is held or let go.
bool osc_address_is_hold(const char *text);
bool osc_address_read(const char *text, struct osc_address *address, struct error *error);
// Whether it names this command, in any case, or matches it.
bool osc_address_has_op(const struct osc_address *address, const char *op);
// Refuses one that names no command or key.
bool osc_address_check(const char *text, struct error *error);
// The key that its first number would go to, or NULL.
const struct field *osc_address_field(const char *text);
