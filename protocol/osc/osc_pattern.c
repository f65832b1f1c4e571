#include "protocol/osc/osc_pattern.h"

#include <string.h>

bool osc_is_pattern(const char *text) {
    return strpbrk(text, "?*[{") != NULL;
}

// `list` runs to `end`, between the brackets.
static bool is_listed(const char *list, const char *end, char character) {
    bool negated = list < end && *list == '!';
    bool found = false;
    for (const char *each = list + negated; each < end; each++) {
        if (each + 2 < end && each[1] == '-') {
            found |= character >= each[0] && character <= each[2];
            each += 2;
        } else {
            found |= character == *each;
        }
    }
    return found != negated;
}

// Marks in `reached` wherever in `text` one part of a pattern, from `part` to `end`, can end.
static void follow(const char *part, const char *end, const char *text, bool *reached) {
    bool is_wild = *text && *text != '/';
    if (*part == '*') {
        for (size_t i = 0; i <= strcspn(text, "/") && !reached[i]; i++) {
            reached[i] = true;
        }
    } else if (*part == '{') {
        for (const char *word = part + 1; word <= end; word += strcspn(word, ",}") + 1) {
            size_t length = strcspn(word, ",}");
            if (strncmp(word, text, length) == 0) {
                reached[length] = true;
            }
        }
    } else if (*part == '[' ? is_wild && is_listed(part + 1, end, *text)
                            : *text == *part || (*part == '?' && is_wild)) {
        reached[1] = true;
    }
}

bool osc_pattern_matches(const char *pattern, const char *text) {
    size_t length = strlen(text);
    if (!osc_is_pattern(pattern) || length > PATTERN_MAX_TEXT) {
        return strcmp(pattern, text) == 0;
    }
    bool reached[PATTERN_MAX_TEXT + 1] = {true};
    for (const char *part = pattern, *end; *part; part = end + 1) {
        end = *part == '[' || *part == '{' ? strchr(part, *part == '[' ? ']' : '}') : part;
        if (!end || !memchr(reached, true, length + 1)) {
            return false;
        }
        bool next[PATTERN_MAX_TEXT + 1] = {false};
        for (size_t i = 0; i <= length; i++) {
            if (reached[i]) {
                follow(part, end, text + i, next + i);
            }
        }
        memcpy(reached, next, sizeof next);
    }
    return reached[length];
}
