#include "server/pond/slow_work.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "protocol/pictures/picture.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/obstacle.h"
#include "protocol/scene/scene_change.h"
#include "protocol/scene/scene_file.h"
#include "server/feeds/feed_request.h"
#include "server/pond/heights.h"
#include "server/pond/input_jobs.h"

static bool has_mask(const struct scene *scene) {
    const struct command *command;
    for (int cursor = 0; (command = scene_next(scene, OP_OBSTACLE, &cursor));) {
        if (command->as.obstacle.picture) {
            return true;
        }
    }
    return false;
}

static bool may_move_masks(const struct command *command) {
    return (command->op == OP_OBSTACLE && (command->as.obstacle.picture || command->merges)) ||
           command->op == OP_GARDEN ||
           (command->op == OP_SET && (command_has(command, "size") || command_has(command, "grid")));
}

bool slow_work_comes_first(const struct job *job, const struct scene *scene) {
    if (job->error.code || job->batch.role != ROLE_CONTROL) {
        return false;
    }
    for (int i = 0; i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        if (may_move_masks(command) && (command_has(command, "picture") || has_mask(scene))) {
            return true;
        }
    }
    return input_jobs_maps_a_picture(job);
}

static void lay_masks(const struct scene *scene, const struct water *water) {
    const struct layer_shape grid = measure_grid(&scene->settings);
    const struct layer_shape overview = overview_shape(&grid);
    const struct command *command;
    for (int cursor = 0; (command = scene_next(scene, OP_OBSTACLE, &cursor));) {
        const struct obstacle obstacle = obstacle_with_size(command, &scene->settings);
        if (obstacle.picture) {
            laid_masks_prepare(water->terrain.masks, &obstacle, &grid);
        }
        if (obstacle.picture && !layer_same_grid(&overview, &grid)) {
            laid_masks_prepare(water->overview_terrain.masks, &obstacle, &overview);
        }
    }
}

// For the scene as it will be at each time that the batch has, as far as there is room to keep them.
void slow_work_do_first(struct job *job, const struct scene *scene, const struct water *water) {
    input_jobs_apply_maps(scene, job);
    struct scene *future = mem_copy(scene, sizeof *scene);
    bool has_moved = false;
    int times = 0;
    for (int i = 0; i < job->batch.count && !job->error.code && times < MAX_LAID_MASKS; i++) {
        const struct batch_entry *entry = &job->batch.entries[i];
        if ((op_specs[entry->command.op].traits & OP_IN_SCENE) &&
            !scene_apply(future, &entry->command, 0, &(struct error){0})) {
            break;
        }
        has_moved |= may_move_masks(&entry->command);
        if (has_moved && (i + 1 == job->batch.count || entry[1].timing.when != entry->timing.when)) {
            lay_masks(future, water);
            has_moved = false;
            times++;
        }
    }
    free(future);
}

// The last that has been carried out, or NULL.
static const struct batch_entry *find_state_command(const struct job *job) {
    for (int i = job->done - 1; i >= 0; i--) {
        if (job->batch.entries[i].command.op == OP_STATE) {
            return &job->batch.entries[i];
        }
    }
    return NULL;
}

bool slow_work_comes_last(const struct job *job) {
    return !job->error.code && (job->kind == JOB_STATE || heights_lack_swell(job) || find_state_command(job));
}

// An OSC message can ask for any one key, and so its answer needs those at their defaults too.
static bool asks_for_keys(const struct job *job) {
    for (int i = 0; job->input.protocol && i < job->batch.count; i++) {
        const struct batch_entry *entry = &job->batch.entries[i];
        if (entry->command.op == OP_STATE && json_member(entry->source, "req")) {
            return true;
        }
    }
    return false;
}

// OSC's answers have no room for pictures and scripts.
static struct command for_osc(struct command command, bool with_defaults) {
    const struct field *fields = op_specs[command.op].fields;
    command.given = with_defaults ? UINT64_MAX : command.given;
    for (const struct field *field = fields; field->name; field++) {
        if ((field_is_picture(field) || field->type == FIELD_SCRIPT) && *field_blob(field, &command.as)) {
            command_forget(&command, field->name);
        }
    }
    return command;
}

static void describe_picture(const struct blob *picture, char text[NAME_MAX_BYTES + 1]) {
    snprintf(text, NAME_MAX_BYTES + 1, "%s of %zu bytes", picture_kind(picture), picture->size);
}

static void write_scene(struct job *job, const struct scene *scene) {
    const struct batch_entry *question = find_state_command(job);
    picture_namer *name = question && !question->command.as.state.pictures ? describe_picture : NULL;
    const bool with_defaults = asks_for_keys(job);
    const bool with_parts = job->input.protocol || (question && question->command.as.state.parts);
    struct buffer rest = {0};
    buffer_printf(&rest, "{\"version\":%d,\"commands\":[", SCENE_VERSION);
    struct command command;
    for (int cursor = 0, count = 0; scene_next_command(scene, with_parts, &cursor, &command);) {
        command = job->input.protocol ? for_osc(command, with_defaults) : command;
        if (command.given) {
            buffer_printf(&rest, "%s", count++ ? "," : "");
            long_text_append_command(&job->opening, &rest, &command, name);
        }
    }
    buffer_printf(&rest, "]}");
    long_text_append(&job->opening, &rest);
    buffer_destroy(&rest);
}

void slow_work_do_last(struct job *job, const struct scene *scene) {
    if (heights_lack_swell(job)) {
        heights_add_swell(job, scene);
    } else {
        write_scene(job, scene);
    }
}
