// pondctl: drives a pond from the shell.
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/file.h"
#include "common/log.h"
#include "common/mem.h"
#include "common/options.h"
#include "protocol/commands/batch.h"
#include "protocol/commands/command_help.h"
#include "protocol/formats/text.h"
#include "tools/pondctl/camera.h"
#include "tools/pondctl/capture.h"
#include "tools/pondctl/check.h"
#include "tools/pondctl/play.h"
#include "tools/pondctl/record.h"
#include "tools/pondctl/request.h"

struct config {
    struct url url;
    const char *const *arguments;
    double until_tick;
    const char *out, *scene;
    double speed;
    bool loop, follow;
    struct camera_spec camera;
};

static bool send_command(const struct config *config, const struct command *command, struct error *error) {
    struct buffer text = {0};
    json_flush(command_to_json(command), &text);
    bool ok = request_run(&config->url, text.data, text.size, config->follow, error);
    buffer_destroy(&text);
    return ok;
}

static bool send_at_point(const struct config *config, enum op op, struct error *error) {
    struct command command = command_make(op);
    for (int i = 0; i < 2; i++) {
        const char *text = config->arguments[i];
        const struct field *field = fields_find(op_specs[op].fields, i ? "y" : "x");
        double position;
        if (!options_number(text, &position) || position < 0 || position > 1) {
            options_fail("%s must be a number from 0 to 1, not '%s'", i ? "Y" : "X", text);
        }
        field_put(field, &command.as, 0, position);
        command_give(&command, field->name);
    }
    if (op == OP_PROBE && config->follow) {
        command.as.probe.every = 1.0 / TICK_RATE;
        command_give(&command, "every");
    }
    return send_command(config, &command, error);
}

static bool run_drop(const struct config *config, struct error *error) {
    return send_at_point(config, OP_DROP, error);
}

static bool run_probe(const struct config *config, struct error *error) {
    return send_at_point(config, OP_PROBE, error);
}

static bool run_play(const struct config *config, struct error *error) {
    return play_run(&config->url, &(struct play_spec){config->arguments[0], config->speed, config->loop},
                    error);
}

static bool run_pattern(const struct config *config, struct error *error) {
    struct command command = command_make(OP_WALL);
    command.as.wall.pattern = strcmp(config->arguments[0], "on") == 0;
    if (!command.as.wall.pattern && strcmp(config->arguments[0], "off") != 0) {
        options_fail("pattern takes on or off");
    }
    command_give(&command, "pattern");
    return send_command(config, &command, error);
}

static bool run_check(const struct config *config, struct error *error) {
    return check_run(config->arguments[0], config->scene, error);
}

static bool run_record(const struct config *config, struct error *error) {
    if (config->out && !freopen(config->out, "wx", stdout)) {
        return error_set(error, ERROR_UNAVAILABLE, "cannot create %s: %s", config->out, strerror(errno));
    }
    return record_run(&config->url, error);
}

static bool run_send(const struct config *config, struct error *error) {
    const char *text = config->arguments[0];
    if (strcmp(text, "-") != 0) {
        return request_run(&config->url, text, strlen(text), config->follow, error);
    }
    struct buffer input = {0};
    bool ok = file_read("-", MAX_MESSAGE_BYTES, &input, error) &&
              request_run(&config->url, input.data, input.size, config->follow, error);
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

static bool run_camera(const struct config *config, struct error *error) {
    if (!*config->camera.name || strlen(config->camera.name) > NAME_MAX_BYTES) {
        options_fail("--name must be 1 to %d bytes", NAME_MAX_BYTES);
    }
    return camera_run(&config->url, &config->camera, error);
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
    {"play", "FILE", 1, run_play, "Run a script; - reads a pipe as it arrives"},
    {"check", "FILE", 1, run_check, "Find mistakes in a script, scene or wall, with no server"},
    {"record", "", 0, run_record, "Write what everyone does as a script, until Ctrl-C"},
    {"probe", "X Y", 2, run_probe, "Print the water's height there"},
    {"wall", "FILE", 1, run_play, "Replace the display wall"},
    {"pattern", "on|off", 1, run_pattern, "Show the wall's calibration pattern"},
    {"status", "", 0, run_status, "Print the tick, the viewers and more, as JSON"},
    {"capture", "", 0, run_capture, "Save the ripples of --until-tick to --out, as a viewer decodes them"},
    {"camera", "", 0, run_camera, "Find people in Y4M frames from a pipe, and send them as a tracker does"},
    {"commands", "", 0, run_commands, "List the JSON commands and their keys"},
};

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
    struct config config = {
        .until_tick = -1,
        .speed = 1,
        .camera = {.name = "camera",
                   .background = {.learn_seconds = 2, .forget_seconds = 120, .threshold = 0.07},
                   .least_area = 0.002}};
    const char *url = URL_DEFAULT;
    const char *token_file = NULL;
    const char *ca = NULL;
    const struct option_spec options[] = {
        {"url", "URL", "The server (" URL_DEFAULT "): host:port, http(s)://... or ws(s)://...", .text = &url},
        URL_OPTIONS(&token_file, &ca),
        {"until-tick", "N", "For capture: the tick to save", .number = &config.until_tick, .max = 1e15,
         .whole = true},
        {"out", "FILE", "For capture and record: where to save it", .text = &config.out},
        {"loop", NULL, "For play: go round until Ctrl-C", .flag = &config.loop},
        {"speed", "FACTOR", "For play: this many times faster (1)", .number = &config.speed, .min = 0.01,
         .max = 1000},
        {"scene", "FILE", "For check: the scene that the script will meet", .text = &config.scene},
        {"follow", NULL, "For send and probe: go on printing events until Ctrl-C", .flag = &config.follow},
        {"name", "TEXT", "For camera: the name of its `tracker` calibration (camera)",
         .text = &config.camera.name},
        {"learn", "SECONDS", "For camera: how long the floor is empty at the start (2)",
         .number = &config.camera.background.learn_seconds, .min = 0.2, .max = 600},
        {"forget", "SECONDS", "For camera: how long until something still is part of the floor (120)",
         .number = &config.camera.background.forget_seconds, .min = 1, .max = 3600},
        {"threshold", "SHARE", "For camera: the least change that counts, of the floor's level (0.07)",
         .number = &config.camera.background.threshold, .min = 0.001, .max = 10},
        {"least-area", "SHARE", "For camera: the smallest body, of the picture (0.002)",
         .number = &config.camera.least_area, .max = 1},
        {0},
    };
    struct action_spec actions[COUNT_OF(verbs) + 1] = {0};
    for (int i = 0; i < COUNT_OF(verbs); i++) {
        actions[i] = (struct action_spec){verbs[i].name, verbs[i].arguments, verbs[i].help};
    }
    struct words words =
        options_parse(&(struct program_spec){"pondctl", "[OPTION]... ACTION", "Drives a Millpond server.",
                                             options, actions, OPTIONS_MAX_WORDS},
                      argc, argv);
    const struct verb *verb = find_verb(&words);
    config.arguments = words.word + 1;
    struct error error;
    if (!url_prepare(url, token_file, ca, &config.url, &error)) {
        options_fail("%s", error.message);
    }
    if (!verb->run(&config, &error)) {
        log_error("%s", error.message);
        return 1;
    }
    return 0;
}
