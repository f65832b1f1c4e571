// The table that describes a program's command line.
#pragma once

#include <stdbool.h>

enum {
    OPTIONS_MAX_REPEATS = 16
};

struct texts {
    const char *text[OPTIONS_MAX_REPEATS];
    int count;
};

struct numbers {
    double number[OPTIONS_MAX_REPEATS];
    int count;
};

// Exactly one of the targets is set, and gives the option its type. It holds the default beforehand.
struct option_spec {
    const char *name;  // without the dashes; NULL ends a table, which has at most 64
    const char *value; // what --help calls the value
    const char *help;
    bool *flag;
    const char **text;
    struct texts *texts; // an option that may be repeated
    double *number;
    struct numbers *numbers; // likewise
    double *pair;            // "4x2.25"
    int *choice;             // an index into `choices`
    const char *const *choices;
    double min, max;  // for numbers and pairs
    const char *unit; // likewise, or NULL
    bool whole;
};

struct action_spec {
    const char *name; // NULL ends a table
    const char *arguments, *help;
    const char *words; // that completion offers after it, among them any "key=" and "key=value"; or NULL
};

struct program_spec {
    const char *name;
    const char *usage;
    const char *about;
    const struct option_spec *options;
    const struct action_spec *actions; // or NULL
    int max_words;
};
