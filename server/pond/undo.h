// What makes one step of the history, and the commands `undo` and `redo`.
#pragma once

#include "server/pond/pond.h"

// Whether it is one that `undo` takes back.
bool undo_covers(const struct command *command);
// Before each command of a message is carried out, and likewise before each timed one.
void undo_note_message(struct pond *pond, struct job *job, const struct command *command, double time);
void undo_note_script(struct pond *pond, struct sender *sender, const struct command *command);

// These two take OP_UNDO or OP_REDO. The first gives the scene that it would bring back.
bool undo_find_scene(const struct pond *pond, enum op op, struct scene *scene, struct error *error);
bool undo_apply(struct pond *pond, enum op op, double time, struct error *error);
