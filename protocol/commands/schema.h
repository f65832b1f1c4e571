// The command table as a JSON Schema (draft 2020-12) for commands, scripts and scenes.
#pragma once

#include "protocol/formats/json.h"

cJSON *schema_create(void);
