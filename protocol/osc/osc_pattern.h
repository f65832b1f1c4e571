// Address patterns, as OSC 1.0 has them: ?, *, [a-z], [!a-z] and {one,other}. None of them matches a slash.
#pragma once

#include <stdbool.h>

enum {
    PATTERN_MAX_TEXT = 255 // bytes: a longer text matches only itself
};

bool osc_is_pattern(const char *text);
// Its time grows only with the two lengths multiplied, whatever the pattern.
bool osc_pattern_matches(const char *pattern, const char *text);
