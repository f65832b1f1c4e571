// The rules for a scene's `hours` and its `show`s.
#pragma once

#include "protocol/commands/batch.h"

bool hours_check(const struct hours *hours, struct error *error);
bool hours_check_show(const struct show *show, struct error *error);
