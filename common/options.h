// Command lines, from a table that also writes --help. Every program gets --help and --version, and
// for the build --help=man and --help=bash.
#pragma once

#include "common/error.h"
#include "common/program_spec.h"

enum {
    EXIT_USAGE = 2,
    OPTIONS_MAX_WORDS = 64,
};

// The arguments that are not options.
struct words {
    const char *word[OPTIONS_MAX_WORDS];
    int count;
};

// Exits after --help or --version, and with EXIT_USAGE after a mistake.
struct words options_parse(const struct program_spec *program, int argc, char **argv);
void options_print_help(const struct program_spec *program);
// Reads all of `text` as one finite number.
bool options_number(const char *text, double *number);
_Noreturn void options_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
// For the `doubt` of quantity.h: warns if the value was read, and fails if not.
void options_voice_doubt(const char *name, bool was_read, const struct error *doubt);
