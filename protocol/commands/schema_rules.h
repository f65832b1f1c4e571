// The part of the JSON Schema that joins several keys of a command. Each rule repeats one of the server's.
#pragma once

#include "protocol/commands/command.h"
#include "protocol/formats/json.h"

// A list of schemas, all of which a command of this kind must fit.
cJSON *schema_rules_create(enum op op);
