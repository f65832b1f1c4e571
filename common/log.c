#include "common/log.h"

#include <stdarg.h>
#include <stdio.h>

static const char *program = "millpond";

void log_set_program(const char *name) {
    program = name;
}

static void write_line(const char *level, const char *format, va_list arguments) {
    char line[1001];
    vsnprintf(line, sizeof line, format, arguments);
    for (unsigned char *c = (unsigned char *)line; *c; c++) {
        if (c[0] == 0xc2 && c[1] >= 0x80 && c[1] < 0xa0) { // U+0080 to U+009F are controls too
            c[0] = c[1] = '?';
        } else if (*c < ' ' || *c == 0x7f) {
            *c = '?';
        }
    }
    fprintf(stderr, "%s: %s%s\n", program, level, line);
}

void log_info(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_line("", format, arguments);
    va_end(arguments);
}

void log_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_line("error: ", format, arguments);
    va_end(arguments);
}

void log_seldom(double *last, double now, const char *format, ...) {
    if (*last == 0 || now >= *last + 10) {
        *last = now;
        va_list arguments;
        va_start(arguments, format);
        write_line("", format, arguments);
        va_end(arguments);
    }
}
