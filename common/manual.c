#include "common/manual.h"

#include <stdio.h>
#include <string.h>

static void print_roff(const char *text) {
    for (; *text; text++) {
        printf("%s%c", *text == '-' ? "\\" : "", *text);
    }
}

static void print_entry(const char *dashes, const char *name, const char *value, const char *help) {
    printf(".TP\n.B \"%s", dashes);
    print_roff(name);
    printf(" %s\"\n\\&", value ? value : "");
    print_roff(help);
    printf(".\n");
}

static void print_man(const struct program_spec *program) {
    printf(".TH %s 1 \"\" \"Millpond " MILLPOND_VERSION "\"\n.SH NAME\n%s \\- ", program->name,
           program->name);
    print_roff(program->about);
    printf("\n.SH SYNOPSIS\n.B %s\n%s\n", program->name, program->usage);
    for (const struct action_spec *action = program->actions; action && action->name; action++) {
        printf("%s", action == program->actions ? ".SH ACTIONS\n" : "");
        print_entry("", action->name, action->arguments, action->help);
    }
    printf(".SH OPTIONS\n");
    for (const struct option_spec *option = program->options; option->name; option++) {
        print_entry("\\-\\-", option->name, option->value, option->help);
    }
    printf(".SH EXIT STATUS\n0 on success, 1 on failure, 2 on bad usage.\n"
           ".SH SEE ALSO\nThe manual, in /usr/share/doc/millpond.\n");
}

// Where nothing is offered, bash offers file names.
static void print_bash(const struct program_spec *program) {
    printf("_%s() {\n  local words=\"--help --version", program->name);
    for (const struct option_spec *option = program->options; option->name; option++) {
        printf(" --%s", option->name);
    }
    for (const struct action_spec *action = program->actions; action && action->name; action++) {
        printf(" %s", action->name);
    }
    printf("\"\n  case $3 in\n");
    for (const struct option_spec *option = program->options; option->name; option++) {
        printf("    --%s) words=\"%s", option->name, option->flag ? "$words" : "");
        for (int i = 0; option->choices && option->choices[i]; i++) {
            printf(" %s", option->choices[i]);
        }
        printf("\" ;;\n");
    }
    for (const struct action_spec *action = program->actions; action && action->name; action++) {
        printf("    %s) [[ $2 == -* ]] || words= ;;\n", action->name);
    }
    printf("  esac\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}\ncomplete -o default -F "
           "_%s %s\n",
           program->name, program->name);
}

bool manual_print(const struct program_spec *program, const char *form) {
    if (strcmp(form, "man") == 0) {
        print_man(program);
    } else if (strcmp(form, "bash") == 0) {
        print_bash(program);
    } else {
        return false;
    }
    return true;
}
