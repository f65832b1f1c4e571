// Commands read from JSON: one object, an array of them, or several one after another.
#pragma once

#include <math.h>

#include "protocol/commands/command.h"
#include "protocol/commands/field_json.h"

enum {
    MAX_MESSAGE_BYTES = 1 << 20,           // not counting its pictures
    MAX_PICTURE_MESSAGE_BYTES = 160 << 20, // with them
    MAX_EDGE_MESSAGE_BYTES = 30 << 20,     // likewise, through an edge
    MAX_MESSAGE_COMMANDS = 10000,
    MAX_REQ_BYTES = 256,
};

#define MAX_AT 31622400.0 // seconds: a year

// When a command is to be carried out.
struct timing {
    enum {
        TIMING_NOW,
        TIMING_AT,   // seconds after the message or script starts
        TIMING_TICK, // once this tick is finished
    } kind;
    double when;
};

struct batch_entry {
    struct command command;
    struct timing timing;
    const cJSON *source; // NULL if it was not read from text
    int number;          // its place in the text, from 0
};

// Zero-initialise, and destroy whether or not reading succeeds.
struct batch {
    struct json_document document;
    struct batch_entry *entries;
    int count, capacity;
    const cJSON *req; // to echo: that of the last command read that has one
    char *folder;     // set for a file: its pictures are found here, and every error gives its line
    struct picture_tally pictures;
    enum picture_use picture_use; // set this before reading
    enum role role;               // of whoever sent it; set this before reading
    struct timing timing;         // of the last command read, which the next takes on unless it has its own
    bool is_scene;                // the file is in the form of a scene
    bool has_wall;                // or of a wall
    bool takes_hardware;          // the scene says that its own is to replace the pond's
    bool keeps_hardware;          // it is a message that replaces the pond, but for that; see hardware.h
};

// The script of a `map` or a `show`. It is read with that command, so that its pictures are decoded once.
struct script {
    struct batch batch;
    struct error error; // if it cannot be read
};

static inline const struct script *script_of(const struct blob *text) {
    return text->derived;
}

// Reads commands from text.
bool batch_read(struct batch *batch, const void *data, size_t size, struct error *error);
// The same, once `document` has been read.
bool batch_read_document(struct batch *batch, struct error *error);
// Adds the command or array of commands `value`, which is part of `batch->document`.
bool batch_add(struct batch *batch, const cJSON *value, int max_count, struct error *error);
// Adds an object that has no "op" as a command of this one. It may have `other_keys`, ended by NULL.
bool batch_add_as(struct batch *batch, const cJSON *value, enum op op, const char *const *other_keys,
                  struct error *error);
// Puts the commands in order of time. Those of one time keep their order.
void batch_sort(struct batch *batch);
// Makes room for a command that has no source, and returns its place.
struct batch_entry *batch_insert(struct batch *batch, int index);
// Appends a copy that has no source.
void batch_add_copy(struct batch *batch, const struct batch_entry *entry);
// Says in `error` which command was refused, and makes its `req` the one to echo. Returns false.
bool batch_blame(struct batch *batch, int index, struct error *error);
void batch_destroy(struct batch *batch);

// With the fields that are given.
cJSON *command_to_json(const struct command *command);
// The same, with what `name` says of each picture in place of its bytes.
typedef void picture_namer(const struct blob *picture, char name[NAME_MAX_BYTES + 1]);
cJSON *command_to_json_naming(const struct command *command, picture_namer *name);

static inline double at_ticks(double at) {
    return round(at * TICK_RATE);
}

#define TOKEN_ADVICE                                                                                         \
    ", with --token-file FILE, $MILLPOND_TOKEN or the header \"Authorization: Bearer TOKEN\". The server's " \
    "log says where its file is"

// Refuses a command that has been read for another role.
bool command_check_role(const struct command *command, enum role role, struct error *error);
// Refuses `what` to a role that may not do it.
bool role_check(enum role role, enum role needed, const char *what, struct error *error);
