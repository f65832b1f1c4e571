#include "common/options.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "common/manual.h"

void options_fail(const char *format, ...) {
    char message[800];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    log_error("%s (see --help)", message);
    exit(EXIT_USAGE);
}

bool options_number(const char *text, double *number) {
    char *end;
    *number = strtod(text, &end);
    return end != text && !*end && isfinite(*number) && !strpbrk(text, "xX");
}

static bool read_number(const struct option_spec *option, const char *text, double *number) {
    return options_number(text, number) && *number >= option->min && *number <= option->max &&
           (!option->whole || *number == floor(*number));
}

static bool read_pair(const struct option_spec *option, const char *text) {
    char first[40];
    size_t length = strcspn(text, "xX");
    snprintf(first, sizeof first, "%.*s", (int)length, text);
    return text[length] && length < sizeof first && read_number(option, first, &option->pair[0]) &&
           read_number(option, text + length + 1, &option->pair[1]);
}

static void read_choice(const struct option_spec *option, const char *text) {
    char all[200] = "";
    for (int i = 0; option->choices[i]; i++) {
        if (strcmp(option->choices[i], text) == 0) {
            *option->choice = i;
            return;
        }
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", i ? ", " : "", option->choices[i]);
    }
    options_fail("--%s must be one of %s, not '%s'", option->name, all, text);
}

static void read_value(const struct option_spec *option, const char *text) {
    const char *kind = option->whole ? "whole number" : "number";
    if (option->text) {
        *option->text = text;
    } else if (option->texts) {
        if (option->texts->count == OPTIONS_MAX_REPEATS) {
            options_fail("--%s may be given %d times", option->name, OPTIONS_MAX_REPEATS);
        }
        option->texts->text[option->texts->count++] = text;
    } else if (option->choice) {
        read_choice(option, text);
    } else if (option->number && !read_number(option, text, option->number)) {
        options_fail("--%s must be a %s from %.15g to %.15g, not '%s'", option->name, kind, option->min,
                     option->max, text);
    } else if (option->pair && !read_pair(option, text)) {
        options_fail("--%s must be %s, each a %s from %.15g to %.15g, not '%s'", option->name, option->value,
                     kind, option->min, option->max, text);
    }
}

void options_print_help(const struct program_spec *program) {
    printf("Usage: %s %s\n\n%s\n\nOptions:\n", program->name, program->usage, program->about);
    for (const struct option_spec *option = program->options; option->name; option++) {
        char head[64];
        snprintf(head, sizeof head, "%s %s", option->name, option->flag ? "" : option->value);
        printf("  --%-20s %s\n", head, option->help);
    }
    printf("  --%-20s Print this help\n  --%-20s Print the version\n", "help", "version");
    for (const struct action_spec *action = program->actions; action && action->name; action++) {
        int first_sentence = (int)strcspn(action->help, ".");
        printf("%s  %s %-*s %.*s\n", action == program->actions ? "\nActions:\n" : "", action->name,
               34 - (int)strlen(action->name), action->arguments, first_sentence, action->help);
    }
}

// Returns how many of the arguments after `argument` it used.
static int read_option(const struct option_spec *option, const char *argument, const char *next) {
    const char *name = argument + 2;
    size_t length = strcspn(name, "=");
    while (option->name && (strlen(option->name) != length || strncmp(option->name, name, length) != 0)) {
        option++;
    }
    if (!option->name) {
        options_fail("unknown option '%s'", argument);
    }
    if (option->flag) {
        if (name[length]) {
            options_fail("--%s takes no value", option->name);
        }
        *option->flag = true;
        return 0;
    }
    if (!name[length] && !next) {
        options_fail("--%s needs a value: %s", option->name, option->value);
    }
    read_value(option, name[length] ? name + length + 1 : next);
    return name[length] ? 0 : 1;
}

struct words options_parse(const struct program_spec *program, int argc, char **argv) {
    log_set_program(program->name);
    struct words words = {0};
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            options_print_help(program);
            exit(0);
        } else if (strncmp(argv[i], "--help=", strlen("--help=")) == 0 &&
                   manual_print(program, argv[i] + strlen("--help="))) {
            exit(0);
        } else if (strcmp(argv[i], "--version") == 0) {
            printf("%s %s\n", program->name, MILLPOND_VERSION);
            exit(0);
        } else if (strncmp(argv[i], "--", 2) == 0) {
            i += read_option(program->options, argv[i], argv[i + 1]);
        } else if (words.count < program->max_words) {
            words.word[words.count++] = argv[i];
        } else {
            options_fail("unexpected argument '%s'", argv[i]);
        }
    }
    return words;
}
