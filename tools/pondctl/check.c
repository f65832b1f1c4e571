#include "tools/pondctl/check.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/log.h"
#include "common/mem.h"
#include "protocol/outlines/mask_outline.h"
#include "protocol/outlines/outline.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/obstacle.h"
#include "protocol/scene/scene_change.h"
#include "protocol/scene/scene_file.h"
#include "protocol/scene/wall_plan.h"

static bool check_command(const struct command *command, struct scene *scene, bool lenient,
                          struct error *error) {
    if (command->op == OP_SUBSCRIBE || (command->op == OP_PROBE && command->as.probe.every > 0)) {
        return error_set(error, ERROR_BAD_REQUEST, "a file cannot start a stream: use pondctl send --follow");
    }
    return !(op_specs[command->op].traits & OP_IN_SCENE) || scene_apply(scene, command, 0, error) ||
           (lenient && error->code == ERROR_NOT_FOUND);
}

bool check_batch(struct batch *batch, struct scene *scene, bool scene_is_known, struct error *error) {
    double paused_at = -1;
    for (int i = 0; i < batch->count; i++) {
        const struct command *command = &batch->entries[i].command;
        double at = batch->entries[i].timing.when;
        if (command->op == OP_RESUME && paused_at >= 0 && at > paused_at) {
            error_format(error, ERROR_CONFLICT,
                         "\"at\" counts the pond's own time, which stopped at %g s, so this would never come",
                         paused_at);
            return batch_blame(batch, i, error);
        }
        if (command->op == OP_PAUSE) {
            paused_at = at;
        } else if (command->op == OP_RESUME) {
            paused_at = -1;
        }
        if (!check_command(command, scene, !scene_is_known && !batch->is_scene, error)) {
            return batch_blame(batch, i, error);
        }
    }
    error->code = ERROR_NONE;
    return wall_plan_check(scene, batch, error);
}

static bool warn_of_pieces(const struct command *command, const struct settings *settings,
                           struct error *warning) {
    if (command->op != OP_OBSTACLE || !command->as.obstacle.picture || command->merges) {
        return false;
    }
    struct obstacle mask = obstacle_with_size(command, settings);
    mask.shape = SHAPE_MASK;
    const struct layer_shape grid = measure_grid(settings);
    const struct box box = outline_box(&mask, &grid);
    if (box_is_empty(box)) {
        return false;
    }
    float *inside = mem_alloc((size_t)(box.right - box.left) * (box.bottom - box.top), sizeof *inside);
    int pieces = mask_outline_measure(&mask, &grid, box, inside);
    free(inside);
    return mask_outline_warn(pieces, warning);
}

static bool check_file(const char *path, struct batch *batch, struct scene *scene, bool scene_is_known,
                       struct error *error) {
    batch->picture_use = PICTURE_TO_CHECK;
    if (!scene_file_read(path, batch, error)) {
        return false;
    }
    if (!check_batch(batch, scene, scene_is_known, error)) {
        return error_at(error, "%s", path);
    }
    for (int i = 0; i < batch->count; i++) {
        const char *warning = obstacle_warning(&batch->entries[i].command, &scene->settings);
        struct error placed;
        error_format(&placed, ERROR_NONE, "%s", warning ? warning : "");
        if (warning || warn_of_pieces(&batch->entries[i].command, &scene->settings, &placed)) {
            batch_blame(batch, i, &placed);
            log_info("warning: %s: %s", path, placed.message);
        }
    }
    return true;
}

bool check_run(const char *path, const char *start, struct error *error) {
    struct scene scene;
    struct batch batches[2] = {0};
    scene_init(&scene);
    bool ok = (!start || check_file(start, &batches[0], &scene, true, error)) &&
              check_file(path, &batches[1], &scene, start != NULL, error);
    if (ok) {
        int count = batches[1].count;
        printf("ok: %d command%s over %g s\n", count, count == 1 ? "" : "s",
               count ? batches[1].entries[count - 1].timing.when : 0);
    }
    batch_destroy(&batches[0]);
    batch_destroy(&batches[1]);
    return ok;
}
