// pondctl: drives a pond from the shell.
#include <stdio.h>
#include <string.h>

#include "common/file.h"
#include "common/log.h"
#include "common/mem.h"
#include "common/options.h"
#include "protocol/batch.h"
#include "protocol/command_help.h"
#include "protocol/text.h"
#include "tools/capture.h"
#include "tools/request.h"

struct config {
    struct url url;
    const char *const *arguments;
    double until_tick;
    const char *out;
};

static bool send_command(const struct config *config, const struct command *command, struct error *error) {
    struct buffer text = {0};
    json_flush(command_to_json(command), &text);
    bool ok = request_run(&config->url, text.data, text.size, error);
    buffer_destroy(&text);
    return ok;
}

static bool run_drop(const struct config *config, struct error *error) {
    struct command command = command_make(OP_DROP);
    double *position[] = {&command.as.drop.x, &command.as.drop.y};
    for (int i = 0; i < 2; i++) {
        if (!options_number(config->arguments[i], position[i]) || *position[i] < 0 || *position[i] > 1) {
            options_fail("%c must be a number from 0 to 1, not '%s'", "XY"[i], config -> arguments[i]);
        }
    }
    command_give(&command, "x");
    command_give(&command, "y");
    return send_command(config, &command, error);
}

static bool run_send(const struct config *config, struct error *error) {
    const char *text = config->arguments[0];
    if (strcmp(text, "-") != 0) {
        return request_run(&config->url, text, strlen(text), error);
    }
    struct buffer input = {0};
    bool ok = file_read("-", MAX_MESSAGE_BYTES, &input, error) &&
              request_run(&config->url, input.data, input.size, error);
    buffer_destroy(&input);
    return ok;
}

static bool run_status(const struct config *config, struct error *error) {
    return send_command(config, &(struct command){.op = OP_STATUS}, error);
}

static bool run_capture(const struct config *config, struct error *error) {
    if (config->until_tick < 0 || !config->out) {
        options_fail("capture needs --until-tick N and --out FILE.npy");
    }
    return capture_run(&config->url, (uint64_t)config->until_tick, config->out, error);
}

static bool run_commands(const struct config *config, struct error *error) {
    (void)config;
    (void)error;
    struct buffer text = {0};
    command_help_write(&text);
    fputs(buffer_text(&text), stdout);
    buffer_destroy(&text);
    return true;
}

static const struct verb {
    const char *name, *arguments;
    int count;
    bool (*run)(const struct config *config, struct error *error);
    const char *help;
} verbs[] = {
    {"drop", "X Y", 2, run_drop, "Let a drop fall; X and Y run from 0 to 1 from the top left"},
    {"send", "JSON", 1, run_send, "Send commands, and print the reply; - reads standard input"},
    {"status", "", 0, run_status, "Print the tick, the viewers and more, as JSON"},
    {"capture", "", 0, run_capture, "Save the ripples of --until-tick to --out, as a viewer decodes them"},
    {"commands", "", 0, run_commands, "List the JSON commands and their keys"},
};

static void print_verbs(void) {
    printf("\nActions:\n");
    for (int i = 0; i < COUNT_OF(verbs); i++) {
        printf("  %s %-*s %s\n", verbs[i].name, 21 - (int)strlen(verbs[i].name), verbs[i].arguments,
               verbs[i].help);
    }
}

static const struct verb *find_verb(const struct words *words) {
    const char *names[COUNT_OF(verbs) + 1] = {0};
    for (int i = 0; i < COUNT_OF(verbs); i++) {
        names[i] = verbs[i].name;
        if (words->count && strcmp(words->word[0], names[i]) == 0) {
            if (words->count - 1 != verbs[i].count) {
                options_fail("%s takes %s", names[i], verbs[i].count ? verbs[i].arguments : "no arguments");
            }
            return &verbs[i];
        }
    }
    struct error error;
    error_format(&error, ERROR_UNKNOWN_OP, words->count ? "unknown action '%.40s'" : "an action is needed%s",
                 words->count ? words->word[0] : "");
    text_suggest(&error, words->count ? words->word[0] : "", names);
    options_fail("%s", error.message);
}

int main(int argc, char **argv) {
    struct config config = {.until_tick = -1};
    const char *url = URL_DEFAULT;
    const struct option_spec options[] = {
        {"url", "URL", "The server (" URL_DEFAULT "): host:port, http(s)://... or ws(s)://...", .text = &url},
        {"until-tick", "N", "For capture: the tick to save", .number = &config.until_tick, .max = 1e15,
         .whole = true},
        {"out", "FILE.npy", "For capture: where to save it", .text = &config.out},
        {0},
    };
    struct words words =
        options_parse(&(struct program_spec){"pondctl", "[OPTION]... ACTION", "Drives a Millpond server.",
                                             options, print_verbs, OPTIONS_MAX_WORDS},
                      argc, argv);
    const struct verb *verb = find_verb(&words);
    config.arguments = words.word + 1;
    struct error error;
    if (!url_parse(url, &config.url, &error)) {
        options_fail("%s", error.message);
    }
    if (!verb->run(&config, &error)) {
        log_error("%s", error.message);
        return 1;
    }
    return 0;
}
