#include "common/options.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/log.h"
#include "common/manual.h"
#include "common/quantity.h"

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

static bool is_allowed(const struct option_spec *option, double number) {
    return number >= option->min && number <= option->max && (!option->whole || number == floor(number));
}

void options_voice_doubt(const char *name, bool was_read, const struct error *doubt) {
    if (doubt->code && was_read) {
        log_info("warning: %s: %s", name, doubt->message);
    } else if (doubt->code) {
        options_fail("%s: %s", name, doubt->message);
    }
}

static double read_number(const struct option_spec *option, const char *text) {
    double number;
    struct error doubt = {0};
    bool was_read = quantity_read(text, option->unit, &number, &doubt);
    options_voice_doubt(option->name, was_read, &doubt);
    if (!was_read || !is_allowed(option, number)) {
        options_fail("--%s must be a %s from %.15g to %.15g, not '%s'", option->name,
                     option->whole ? "whole number" : "number", option->min, option->max, text);
    }
    return number;
}

static void read_pair(const struct option_spec *option, const char *text) {
    struct error doubt = {0};
    bool was_read = quantity_read_pair(text, option->unit, option->pair, &doubt);
    options_voice_doubt(option->name, was_read, &doubt);
    if (!was_read || !is_allowed(option, option->pair[0]) || !is_allowed(option, option->pair[1])) {
        options_fail("--%s must be %s, each a %s from %.15g to %.15g, not '%s'", option->name, option->value,
                     option->whole ? "whole number" : "number", option->min, option->max, text);
    }
}

static void check_repeats(const struct option_spec *option, int count) {
    if (count == OPTIONS_MAX_REPEATS) {
        options_fail("--%s may be given %d times", option->name, OPTIONS_MAX_REPEATS);
    }
}

// One that is there already is not added again, unless it is 0.
static void add_number(const struct option_spec *option, double number) {
    struct numbers *numbers = option->numbers;
    for (int i = 0; i < numbers->count; i++) {
        if (number != 0 && numbers->number[i] == number) {
            return;
        }
    }
    check_repeats(option, numbers->count);
    numbers->number[numbers->count++] = number;
}

static void read_choice(const struct option_spec *option, const char *text) {
    char all[200] = "";
    for (int i = 0; option->choices[i]; i++) {
        if (strcasecmp(option->choices[i], text) == 0) {
            *option->choice = i;
            return;
        }
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", i ? ", " : "", option->choices[i]);
    }
    options_fail("--%s must be one of %s, not '%s'", option->name, all, text);
}

static void read_value(const struct option_spec *option, const char *text) {
    if (option->text) {
        *option->text = text;
    } else if (option->texts) {
        check_repeats(option, option->texts->count);
        option->texts->text[option->texts->count++] = text;
    } else if (option->choice) {
        read_choice(option, text);
    } else if (option->number) {
        *option->number = read_number(option, text);
    } else if (option->numbers) {
        add_number(option, read_number(option, text));
    } else if (option->pair) {
        read_pair(option, text);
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

// `arguments` starts with the option, and is ended by NULL. `seen` has a bit for each option. Returns how
// many more of the arguments it used.
static int read_option(const struct option_spec *all, char *const *arguments, uint64_t *seen) {
    const struct option_spec *option = all;
    const char *argument = arguments[0];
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
    if (!name[length] && !arguments[1]) {
        options_fail("--%s needs a value: %s", option->name, option->value);
    }
    const uint64_t bit = (uint64_t)1 << (option - all);
    if ((*seen & bit) && !option->texts && !option->numbers) {
        log_info("warning: --%s is given more than once, and only the last counts", option->name);
    }
    *seen |= bit;
    const int used = name[length] ? 0 : 1;
    const char *value = name[length] ? name + length + 1 : arguments[1];
    if (option->pair && arguments[used + 1] && quantity_is_times(arguments[used + 1]) &&
        arguments[used + 2]) {
        char joined[128];
        snprintf(joined, sizeof joined, "%s x %s", value, arguments[used + 2]);
        read_pair(option, joined);
        return used + 2;
    }
    read_value(option, value);
    return used;
}

struct words options_parse(const struct program_spec *program, int argc, char **argv) {
    log_set_program(program->name);
    struct words words = {0};
    uint64_t seen = 0;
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
            i += read_option(program->options, argv + i, &seen);
        } else if (words.count < program->max_words) {
            words.word[words.count++] = argv[i];
        } else {
            options_fail("unexpected argument '%s'", argv[i]);
        }
    }
    return words;
}
