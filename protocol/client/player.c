#include "protocol/client/player.h"

#include "common/maths.h"

enum {
    MOST_AHEAD = 8000,       // commands
    MOST_PICTURES_AHEAD = 3, // of them with pictures, so that a slide show of any length fits the server
    TIMING_BYTES = 64,       // room in a message for `at` or `tick`, and the brackets
};

static const struct batch_entry *entry_at(const struct player *player, int64_t place) {
    return &player->script.entries[place % player->script.count];
}

double player_length(const struct player *player) {
    return player->script.count ? entry_at(player, player->script.count - 1)->timing.when / player->speed : 0;
}

// Each round lasts the same whole number of ticks.
static double ticks_to(const struct player *player, int64_t place) {
    int64_t rounds = place / player->script.count;
    return (double)rounds * at_ticks(player_length(player)) +
           at_ticks(entry_at(player, place)->timing.when / player->speed);
}

bool player_has_sent_all(const struct player *player) {
    return !player->loop && player->sent == player->script.count;
}

static cJSON *to_json(const struct player *player, int64_t place) {
    struct command command = entry_at(player, place)->command;
    if (command.op == OP_STROKE && player->speed != 1) {
        const struct field *duration = fields_find(op_specs[OP_STROKE].fields, "duration");
        command.as.stroke.duration = fmin(command.as.stroke.duration / player->speed, duration->max);
        command_give(&command, "duration");
    }
    return command_to_json(&command);
}

bool player_check(struct player *player, struct error *error) {
    if (player->loop && at_ticks(player_length(player)) < 1) {
        return error_set(
            error, ERROR_BAD_REQUEST,
            "it takes no time, so it cannot loop: end it with a line like {\"at\": 5, \"op\": \"wait\"}");
    }
    for (int i = 0; i < player->script.count; i++) {
        const struct command *command = &player->script.entries[i].command;
        if (player->loop && op_needs_reply(command->op)) {
            error_format(error, ERROR_BAD_REQUEST, "this cannot be timed, so it cannot be in a loop");
            return batch_blame(&player->script, i, error);
        }
    }
    return true;
}

// That its pictures take in a message.
static size_t picture_bytes(const struct command *command) {
    size_t bytes = 0;
    for (const struct field *field = op_specs[command->op].fields; field->name; field++) {
        const struct blob *picture = field_is_picture(field) ? *field_blob(field, &command->as) : NULL;
        bytes += picture ? picture->size * 4 / 3 : 0;
    }
    return bytes;
}

// The server decodes a message's pictures before it takes any of its commands, so a timed one travels by
// itself.
static bool must_wait(const struct player *player, size_t pictures_in_message) {
    size_t bytes = picture_bytes(&entry_at(player, player->sent)->command);
    if (!bytes) {
        return false;
    }
    if (ticks_to(player, player->sent) == 0) {
        return pictures_in_message &&
               pictures_in_message + bytes > MAX_EDGE_MESSAGE_BYTES - MAX_MESSAGE_BYTES;
    }
    int ahead = 0;
    for (int64_t place = player->done; place < player->sent; place++) {
        ahead += picture_bytes(&entry_at(player, place)->command) > 0;
    }
    return pictures_in_message || ahead >= MOST_PICTURES_AHEAD;
}

static bool write_next(struct player *player, struct buffer *out, size_t *pictures) {
    const struct batch_entry *entry = entry_at(player, player->sent);
    double ticks = ticks_to(player, player->sent);
    cJSON *command = to_json(player, player->sent);
    if (ticks > 0) {
        cJSON_AddItemToObject(command, player->started ? "tick" : "at",
                              json_number(player->started ? player->start + ticks : ticks / TICK_RATE));
    }
    size_t mark = out->size;
    json_flush(command, out);
    *pictures += picture_bytes(&entry->command);
    if (mark > TIMING_BYTES && out->size - *pictures + TIMING_BYTES > MAX_MESSAGE_BYTES) {
        out->size = mark;
        return false;
    }
    if (player->started && ticks > 0 && json_member(entry->source, "at")) {
        player->first_due = fmin(player->first_due, player->start + ticks);
    }
    player->last_due = fmax(player->last_due, ticks);
    return true;
}

void player_write(struct player *player, struct buffer *out) {
    player->first_due = INFINITY;
    if (!player->started) {
        buffer_printf(out, "{\"op\":\"wait\",\"at\":0}"); // for the reply to tell the first tick
    }
    while (player->started && player->done < player->sent &&
           player->start + ticks_to(player, player->done) <= player->now) {
        player->done++;
    }
    size_t pictures = 0;
    while (!player_has_sent_all(player) && player->sent < player->done + MOST_AHEAD &&
           !must_wait(player, pictures) && write_next(player, out, &pictures)) {
        player->sent++;
    }
}

double player_take_reply(struct player *player, const cJSON *reply) {
    player->now = cJSON_GetNumberValue(json_member(reply, "tick"));
    if (!player->started) {
        player->start = cJSON_GetNumberValue(json_member(reply, "start"));
        player->started = true;
    }
    double late = player->now - player->first_due;
    player->first_due = INFINITY;
    return late;
}
