#include "server/pond/history.h"

#include <string.h>

static void unpack(const struct buffer *packed, struct scene *scene) {
    memcpy(scene, packed->data, packed->size);
}

static void forget(struct history_stack *stack, int index) {
    struct scene scene;
    unpack(&stack->scenes[index], &scene);
    scene_release(&scene);
    buffer_destroy(&stack->scenes[index]);
    stack->count--;
    memmove(&stack->scenes[index], &stack->scenes[index + 1], (stack->count - index) * sizeof *stack->scenes);
}

static void forget_oldest(struct history_stack *stack, int count) {
    for (int i = 0; i < count; i++) {
        forget(stack, 0);
    }
}

static void push(struct history_stack *stack, const struct scene *scene) {
    forget_oldest(stack, stack->count == HISTORY_STEPS);
    struct buffer packed = {0};
    buffer_append(&packed, scene, offsetof(struct scene, items) + scene->item_count * sizeof *scene->items);
    scene_retain(scene);
    stack->scenes[stack->count++] = packed;
}

void history_add(struct history *history, const struct scene *scene) {
    forget_oldest(&history->sides[HISTORY_FUTURE], history->sides[HISTORY_FUTURE].count);
    push(&history->sides[HISTORY_PAST], scene);
    *history->edit = '\0';
}

void history_peek(const struct history *history, enum history_side side, struct scene *scene) {
    unpack(&history->sides[side].scenes[history->sides[side].count - 1], scene);
}

void history_move(struct history *history, enum history_side side, const struct scene *left) {
    push(&history->sides[side == HISTORY_PAST ? HISTORY_FUTURE : HISTORY_PAST], left);
    forget(&history->sides[side], history->sides[side].count - 1);
    *history->edit = '\0';
}

// Of a picture, or a script with pictures, unless it is among those `seen`. It is added to them.
static size_t weigh_once(const struct blob *blob, struct buffer *seen) {
    const uintptr_t address = (uintptr_t)blob;
    const uintptr_t *addresses = (const uintptr_t *)seen->data;
    for (size_t i = 0; i < seen->size / sizeof address; i++) {
        if (addresses[i] == address) {
            return 0;
        }
    }
    buffer_append(seen, &address, sizeof address);
    return blob_memory(blob);
}

static size_t weigh_pictures(const struct scene *scene, struct buffer *seen) {
    size_t bytes = 0;
    struct command command;
    for (int cursor = 0; scene_next_command(scene, true, &cursor, &command);) {
        for (const struct field *field = op_specs[command.op].fields; field->name; field++) {
            if (field_is_picture(field) || field->type == FIELD_SCRIPT) {
                bytes += weigh_once(*field_blob(field, &command.as), seen);
            }
        }
    }
    return bytes;
}

void history_trim(struct history *history, const struct scene *present) {
    struct history_stack *past = &history->sides[HISTORY_PAST];
    struct buffer seen = {0};
    struct scene scene;
    weigh_pictures(present, &seen);
    size_t bytes = 0;
    for (int i = past->count - 1; i >= 0; i--) {
        unpack(&past->scenes[i], &scene);
        bytes += weigh_pictures(&scene, &seen);
        if (bytes > HISTORY_PICTURE_BYTES && i < past->count - 1) {
            forget_oldest(past, i + 1);
            break;
        }
    }
    buffer_destroy(&seen);
}

void history_destroy(struct history *history) {
    for (int side = HISTORY_PAST; side <= HISTORY_FUTURE; side++) {
        forget_oldest(&history->sides[side], history->sides[side].count);
    }
}
