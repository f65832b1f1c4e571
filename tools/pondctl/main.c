// pondctl: drives a pond from the shell.
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/file.h"
#include "common/log.h"
#include "common/mem.h"
#include "common/options.h"
#include "protocol/commands/batch.h"
#include "protocol/commands/command_help.h"
#include "protocol/formats/text.h"
#include "tools/pondctl/attach.h"
#include "tools/pondctl/camera.h"
#include "tools/pondctl/capture.h"
#include "tools/pondctl/check.h"
#include "tools/pondctl/command_line.h"
#include "tools/pondctl/drawings.h"
#include "tools/pondctl/play.h"
#include "tools/pondctl/record.h"
#include "tools/pondctl/request.h"
#include "tools/pondctl/scene_transfer.h"

struct config {
    struct url url;
    const struct program_spec *program;
    struct words words;
    const char *const *arguments; // those after the action
    double until_tick;
    const char *out, *scene;
    double speed;
    bool loop, follow, hardware;
    struct camera_spec camera;
};

static bool send_command(const struct config *config, const struct command *command, struct error *error) {
    struct buffer text = {0};
    json_flush(command_to_json(command), &text);
    bool ok = request_run(&config->url, text.data, text.size, config->follow, error);
    buffer_destroy(&text);
    return ok;
}

static bool run_command(const struct config *config, enum op op, struct error *error) {
    struct buffer text = {0};
    bool ok = command_line_read(op, &config->words, config->follow, &text, error) &&
              request_run(&config->url, text.data, text.size, config->follow, error);
    buffer_destroy(&text);
    return ok;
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

// What is not JSON, or names no file, goes as it is.
static bool run_send(const struct config *config, struct error *error) {
    struct buffer text = {0};
    bool ok = true;
    if (strcmp(config->arguments[0], "-") == 0) {
        ok = file_read("-", MAX_PICTURE_MESSAGE_BYTES, &text, error);
    } else {
        buffer_printf(&text, "%s", config->arguments[0]);
    }
    struct json_document document = {0};
    int attached = 0;
    ok = ok && (!json_read(&document, text.data, text.size, error) ||
                attach_pictures(document.values, &attached, error));
    if (ok && attached) {
        text.size = 0;
        for (const cJSON *value = document.values->child; value; value = value->next) {
            json_flush(json_exact(value), &text);
        }
    }
    json_destroy(&document);
    ok = ok && request_run(&config->url, text.data, text.size, config->follow, error);
    buffer_destroy(&text);
    return ok;
}

static bool run_scene(const struct config *config, struct error *error) {
    if (strcmp(config->arguments[0], "save") == 0) {
        return scene_transfer_save(&config->url, config->arguments[1], error);
    }
    if (strcmp(config->arguments[0], "load") != 0) {
        options_fail("scene takes save FILE or load FILE");
    }
    return scene_transfer_load(&config->url, config->arguments[1], config->hardware, error);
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

static bool run_help(const struct config *config, struct error *error);

// The actions that are no command. Each command is one too.
static const struct verb {
    const char *name, *arguments;
    int count;
    bool (*run)(const struct config *config, struct error *error);
    const char *help;
    const char *words; // for completion
} verbs[] = {
    {"help", "[ACTION]", -1, run_help, .help = "Explain an action, and list its keys"},
    {"scene", "save|load FILE", 2, run_scene, "Save the pond's whole scene, or replace it", "save load"},
    {"play", "FILE", 1, run_play, .help = "Run a script; - reads a pipe as it arrives"},
    {"send", "JSON", 1, run_send, .help = "Send commands, and print the reply; - reads standard input"},
    {"check", "FILE", 1, run_check, .help = "Find mistakes in a script, scene or wall, with no server"},
    {"record", "", 0, run_record, .help = "Write what everyone does as a script, until Ctrl-C"},
    {"wall", "FILE", 1, run_play, .help = "Replace the display wall"},
    {"pattern", "on|off", 1, run_pattern, "Show the wall's calibration pattern", "on off"},
    {"capture", "", 0, run_capture,
     .help = "Save the ripples of --until-tick to --out, as a viewer decodes them"},
    {"camera", "", 0, run_camera,
     .help = "Find people in Y4M frames from a pipe, and send them as a tracker does"},
    {"commands", "", 0, run_commands, .help = "List all the commands and their keys"},
};

enum {
    VERB_COUNT = COUNT_OF(verbs),
    ACTION_COUNT = VERB_COUNT + OP_COUNT
};

// The verbs, and then the commands. Their texts last as long as the program.
static const struct action_spec *list_actions(void) {
    static struct action_spec actions[ACTION_COUNT + 1];
    static struct buffer usages[OP_COUNT];
    static struct buffer words[OP_COUNT];
    if (actions->name) {
        return actions;
    }
    for (int i = 0; i < VERB_COUNT; i++) {
        actions[i] = (struct action_spec){verbs[i].name, verbs[i].arguments, verbs[i].help, verbs[i].words};
    }
    for (int op = 0; op < OP_COUNT; op++) {
        command_line_write_usage(op, &usages[op]);
        command_line_write_words(op, &words[op]);
        actions[VERB_COUNT + op] = (struct action_spec){op_specs[op].name, buffer_text(&usages[op]),
                                                        op_specs[op].help, buffer_text(&words[op])};
    }
    return actions;
}

static bool is_verb(const char *name) {
    for (int i = 0; i < VERB_COUNT; i++) {
        if (strcmp(name, verbs[i].name) == 0) {
            return true;
        }
    }
    return false;
}

// The first of that name from `start` on.
static int find_action(const char *name, int start) {
    const struct action_spec *actions = list_actions();
    const char *names[ACTION_COUNT + 1] = {0};
    int count = 0;
    for (int i = 0; i < ACTION_COUNT; i++) {
        if (i >= start && name && strcmp(name, actions[i].name) == 0) {
            return i;
        }
        if (i < VERB_COUNT || !is_verb(actions[i].name)) {
            names[count++] = actions[i].name;
        }
    }
    struct error error;
    error_format(&error, ERROR_UNKNOWN_OP, name ? "unknown action '%.40s'" : "an action is needed%s",
                 name ? name : "");
    text_suggest(&error, name ? name : "", names);
    options_fail("%s", error.message);
}

static bool run_help(const struct config *config, struct error *error) {
    (void)error;
    if (config->words.count == 1) {
        options_print_help(config->program);
        return true;
    }
    const struct action_spec *actions = list_actions();
    struct buffer text = {0};
    for (int i = find_action(config->arguments[0], 0); i < ACTION_COUNT; i++) {
        if (strcmp(actions[i].name, config->arguments[0]) == 0) {
            buffer_printf(&text, "%sUsage: pondctl %s %s\n\n%s.\n", text.size ? "\n" : "", actions[i].name,
                          actions[i].arguments, actions[i].help);
            if (i >= VERB_COUNT) {
                command_help_write_keys(i - VERB_COUNT, &text);
            }
        }
    }
    fputs(buffer_text(&text), stdout);
    buffer_destroy(&text);
    return true;
}

static bool run(const struct config *config, struct error *error) {
    const struct words *words = &config->words;
    int action = find_action(words->count ? words->word[0] : NULL, 0);
    // `wall` takes a file, or else its command's keys.
    if (strcmp(words->word[0], "wall") == 0 && words->count > 1 && strchr(words->word[1], '=') &&
        access(words->word[1], F_OK) != 0) {
        action = find_action("wall", VERB_COUNT);
    }
    if (action >= VERB_COUNT) {
        return run_command(config, action - VERB_COUNT, error);
    }
    const struct verb *verb = &verbs[action];
    if (verb->count >= 0 && words->count - 1 != verb->count) {
        options_fail("%s takes %s", verb->name, verb->count ? verb->arguments : "no arguments");
    }
    return verb->run(config, error);
}

int main(int argc, char **argv) {
    struct config config = {.until_tick = -1,
                            .speed = 1,
                            .camera = {.name = "camera",
                                       .vision = {.background = {.learn_seconds = 2,
                                                                 .forget_seconds = 120,
                                                                 .threshold = USUAL_THRESHOLD},
                                                  .least_area = 0.002},
                                       .patience = 15}};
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
        {"hardware", NULL, "For scene load: take the file's wall, trackers and maps over the pond's own",
         .flag = &config.hardware},
        {"follow", NULL, "For send, probe and subscribe: go on printing events until Ctrl-C",
         .flag = &config.follow},
        {"name", "TEXT", "For camera: the name of its `tracker` calibration (camera)",
         .text = &config.camera.name},
        {"learn", "SECONDS", "For camera: how long it learns the room at the start (2)",
         .number = &config.camera.vision.background.learn_seconds, .min = 0.2, .max = 600},
        {"forget", "SECONDS", "For camera: how long until something still is part of the floor (120)",
         .number = &config.camera.vision.background.forget_seconds, .min = 1, .max = 3600},
        {"threshold", "SHARE", "For camera: the least change that counts, of the floor's level (0.07)",
         .number = &config.camera.vision.background.threshold, .min = 0.001, .max = 10},
        {"least-area", "SHARE", "For camera: the smallest body, of the picture (0.002)",
         .number = &config.camera.vision.least_area, .max = 1},
        {"view", "FROM", "For camera: above, side (people are placed at their feet), or auto",
         .choice = &config.camera.vision.view,
         .choices = (const char *const[]){"auto", "above", "side", NULL}},
        {"patience", "SECONDS", "For camera: fail when no frame has come for this long; 0 for never (15)",
         .number = &config.camera.patience, .max = 86400},
        {0},
    };
    const struct program_spec program = {
        "pondctl",
        "[OPTION]... ACTION [VALUE]... [KEY=VALUE]...",
        "Drives a Millpond server, as in: pondctl look style=ocean ambient=0.3",
        options,
        list_actions(),
        OPTIONS_MAX_WORDS};
    config.program = &program;
    picture_path_convert_with(drawings_convert);
    config.words = options_parse(&program, argc, argv);
    config.arguments = config.words.word + 1;
    struct error error;
    if (!url_prepare(url, token_file, ca, &config.url, &error)) {
        options_fail("%s", error.message);
    }
    if (!run(&config, &error)) {
        log_error("%s", error.message);
        return 1;
    }
    return 0;
}
