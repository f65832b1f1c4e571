// The script of an `invite`. It may only do what a touch can stop, with nothing left to undo.
#pragma once

#include "protocol/commands/batch.h"

// Into a zeroed batch, in order of time. Destroy that whether or not this succeeds.
bool invite_script_read(const struct invite *invite, struct batch *batch, struct error *error);
