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

// Sets `words` to what follows the action that has been typed, if one has.
static void print_bash_actions(const struct action_spec *actions) {
    printf("  for word in \"${COMP_WORDS[@]:1:COMP_CWORD-1}\"; do\n    case $word in\n");
    for (const struct action_spec *action = actions; action->name; action++) {
        bool has_twin = false; // whose words will do for both
        for (const struct action_spec *later = action + 1; later->name; later++) {
            has_twin |= strcmp(later->name, action->name) == 0;
        }
        if (strcmp(action->name, "help") == 0) {
            printf("      help) break ;;\n");
        } else if (!has_twin) {
            printf("      %s) words=\"%s\" && break ;;\n", action->name, action->words ? action->words : "");
        }
    }
    printf("    esac\n  done\n");
}

// Bash takes "key=value" as three words. Where nothing is offered, it offers file names.
static const char bash_ending[] = "  if [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then\n"
                                  "    key=$3=\n"
                                  "  elif [[ $3 == = ]]; then\n"
                                  "    key=${COMP_WORDS[COMP_CWORD - 2]}=\n"
                                  "  fi\n"
                                  "  COMPREPLY=()\n"
                                  "  for word in $words; do\n"
                                  "    rest=${word#\"$key\"}\n"
                                  "    if [[ $word == \"$key${2#=}\"* && -n $rest && $rest != *=?* ]]; then\n"
                                  "      COMPREPLY+=(\"$rest\")\n"
                                  "    fi\n"
                                  "  done\n"
                                  "  if [[ ${COMPREPLY[*]} == *= ]]; then\n"
                                  "    compopt -o nospace 2>/dev/null\n"
                                  "  fi\n"
                                  "  return 0\n"
                                  "}\n";

static void print_bash(const struct program_spec *program) {
    printf("_%s() {\n  local word rest key='' words=\"", program->name);
    for (const struct action_spec *action = program->actions; action && action->name; action++) {
        printf(" %s", action->name);
    }
    printf("\"\n");
    if (program->actions) {
        print_bash_actions(program->actions);
    }
    printf("  if [[ $2 == -*%s ]]; then\n    words=\"--help --version", program->actions ? "" : " || -z $2");
    for (const struct option_spec *option = program->options; option->name; option++) {
        printf(" --%s", option->name);
    }
    printf("\"\n  fi\n  case $3 in\n");
    for (const struct option_spec *option = program->options; option->name; option++) {
        printf("    --%s) words=\"%s", option->name, option->flag ? "$words" : "");
        for (int i = 0; option->choices && option->choices[i]; i++) {
            printf(" %s", option->choices[i]);
        }
        printf("\" ;;\n");
    }
    printf("  esac\n%scomplete -o default -F _%s %s\n", bash_ending, program->name, program->name);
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
