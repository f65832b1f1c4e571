#include "common/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"

static const struct {
    const char *name;
    int status;
} codes[] = {
#define X(constant, name, status) {name, status},
    ERROR_LIST(X)
#undef X
};

// A precision such as %.40s, or the buffer's end, can split a character: this drops the stump.
static void drop_split_characters(char *text) {
    char *out = text;
    while (*text) {
        int wanted = 1 + utf8_extra_bytes(*text);
        int found = 1;
        while (found < wanted && utf8_is_continuation(text[found])) {
            found++;
        }
        if (found == wanted) {
            memmove(out, text, found);
            out += found;
        }
        text += found;
    }
    *out = '\0';
}

void error_format(struct error *error, enum error_code code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    drop_split_characters(error->message);
    error->code = code;
}

void error_add_place(struct error *error, const char *format, ...) {
    char place[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    struct error cause = *error;
    error_format(error, cause.code, "%s: %s", place, cause.message);
}

const char *error_name(enum error_code code) {
    return codes[code].name;
}

int error_http_status(enum error_code code) {
    return codes[code].status;
}
