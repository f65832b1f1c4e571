// Command lines, from a table that also writes --help. Every program gets --help and --version, and
// for the build --help=man and --help=bash.
#pragma once

#include <stdbool.h>

enum {
    EXIT_USAGE = 2,
    OPTIONS_MAX_WORDS = 8,
    OPTIONS_MAX_REPEATS = 16,
};

struct texts {
    const char *text[OPTIONS_MAX_REPEATS];
    int count;
};

// Exactly one of the targets is set, and gives the option its type. It holds the default beforehand.
struct option_spec {
    const char *name;  // without the dashes; NULL ends a table
    const char *value; // what --help calls the value
    const char *help;
    bool *flag;
    const char **text;
    struct texts *texts; // an option that may be repeated
    double *number;
    double *pair; // "4x2.25"
    int *choice;  // an index into `choices`
    const char *const *choices;
    double min, max; // for number and pair
    bool whole;
};

struct action_spec {
    const char *name; // NULL ends a table
    const char *arguments, *help;
};

struct program_spec {
    const char *name;
    const char *usage;
    const char *about;
    const struct option_spec *options;
    const struct action_spec *actions; // or NULL
    int max_words;
};

// The arguments that are not options.
struct words {
    const char *word[OPTIONS_MAX_WORDS];
    int count;
};

// Exits after --help or --version, and with EXIT_USAGE after a mistake.
struct words options_parse(const struct program_spec *program, int argc, char **argv);
// Reads all of `text` as one finite number.
bool options_number(const char *text, double *number);
_Noreturn void options_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));
