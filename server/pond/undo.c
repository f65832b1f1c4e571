#include "server/pond/undo.h"

#include <string.h>

#include "protocol/scene/scene_change.h"

#define FADER_SECONDS 2.0 // a controller that rests for this long starts another step

bool undo_covers(const struct command *command) {
    struct command rest = *command;
    if (command->op == OP_WALL) {
        command_forget(&rest, "pattern");
        return rest.given != 0;
    }
    if (command->op == OP_CLEAR) {
        return command->as.clear.what == CLEAR_SCENE;
    }
    return op_specs[command->op].traits & OP_IN_SCENE;
}

static void add_step(struct pond *pond) {
    if (pond->has_started) {
        history_add(&pond->history, &pond->water.scene);
        pond->has_new_step = true;
    }
}

void undo_note_script(struct pond *pond, struct sender *sender, const struct command *command) {
    if (!sender->has_scripted_step && undo_covers(command)) {
        sender->has_scripted_step = true;
        add_step(pond);
    }
}

static const char *find_edit_name(const struct batch *batch) {
    for (int i = 0; i < batch->count; i++) {
        if (batch->entries[i].command.op == OP_EDIT) {
            return batch->entries[i].command.as.edit.name;
        }
    }
    return "";
}

void undo_note_message(struct pond *pond, struct job *job, const struct command *command, double time) {
    if (job->batch.timing.kind != TIMING_NOW) {
        undo_note_script(pond, job->actor, command);
        return;
    }
    if (job->has_step || !undo_covers(command)) {
        return;
    }
    job->has_step = true;
    const char *edit = find_edit_name(&job->batch);
    bool continues = *edit && strcmp(edit, pond->history.edit) == 0;
    if (job->input.protocol) {
        continues |= time < job->sender->step_lasts_until;
        job->sender->step_lasts_until = time + FADER_SECONDS;
    }
    if (!continues) {
        add_step(pond);
        memcpy(pond->history.edit, edit, strlen(edit) + 1);
    }
}

static enum history_side side_of(enum op op) {
    return op == OP_UNDO ? HISTORY_PAST : HISTORY_FUTURE;
}

bool undo_find_scene(const struct pond *pond, enum op op, struct scene *scene, struct error *error) {
    if (!pond->history.sides[side_of(op)].count) {
        return error_set(error, ERROR_CONFLICT, "there is nothing to %s", op_specs[op].name);
    }
    history_peek(&pond->history, side_of(op), scene);
    scene_bring_back(scene, &pond->water.scene, pond->water.tick);
    return true;
}

// A recording has no history to go by, so it is told the whole scene.
static void tell_of_scene(struct events *events, const struct scene *old, const struct scene *scene) {
    struct command command = command_make(OP_CLEAR);
    command.as.clear.what = CLEAR_SCENE;
    command_give(&command, "what");
    events_note(events, &command, NULL);
    for (const struct command *item = old->items; item < old->items + old->item_count; item++) {
        if (op_specs[item->op].traits & OP_INSTALLED) {
            command = command_make(OP_REMOVE);
            memcpy(command.as.remove.name, command_name(item), sizeof command.as.remove.name);
            command_give(&command, "name");
            events_note(events, &command, NULL);
        }
    }
    for (int cursor = 0; scene_next_command(scene, false, &cursor, &command);) {
        if (command.op == OP_WALL) {
            command.as.wall.replace = true;
            command_give(&command, "replace");
        }
        if (command.given) {
            events_note(events, &command, NULL);
        }
    }
}

bool undo_apply(struct pond *pond, enum op op, double time, struct error *error) {
    struct scene scene;
    if (!undo_find_scene(pond, op, &scene, error)) {
        return false;
    }
    pond_update(pond, false, time);
    pond_end_invitation(pond);
    tell_of_scene(&pond->events, &pond->water.scene, &scene);
    scene_retain(&scene);
    history_move(&pond->history, side_of(op), &pond->water.scene);
    pond_set_scene(pond, &scene);
    scene_release(&scene);
    return true;
}
