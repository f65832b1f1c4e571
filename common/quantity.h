// Numbers as people type them: "0.3", "0,3", "30cm" or "0.3 m"; and pairs, such as "4 x 2.25" or "400x225cm".
#pragma once

#include "common/error.h"

// Both give numbers in `unit`, which is NULL for none. `doubt` gets a code if a comma could mean two things,
// and says so, whether or not they succeed.
bool quantity_read(const char *text, const char *unit, double *number, struct error *doubt);
bool quantity_read_pair(const char *text, const char *unit, double pair[2], struct error *doubt);
// Whether a word is the "x" of a pair that a shell has split at its spaces.
bool quantity_is_times(const char *word);
