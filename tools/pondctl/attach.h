// Puts the pictures' files that commands name into the commands, since a server opens no file for a message.
#pragma once

#include "protocol/formats/json.h"

// `value` is a command, a list of them or a scene. Names are relative to the current folder. Adds to
// `*count`.
bool attach_pictures(cJSON *value, int *count, struct error *error);
