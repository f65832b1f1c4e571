#include "protocol/scene/wall_plan.h"

#include <stdio.h>
#include <string.h>

#include "common/quad.h"
#include "protocol/formats/text.h"
#include "protocol/scene/tracker.h"

// Screens as `screen` commands would have them, before they are checked.
struct draft {
    struct screen screens[WALL_MAX_SCREENS];
    int count;
};

// From one picture's start to the next one's.
static bool find_pitch(const struct command *wall, bool down, double *pitch, struct error *error) {
    const struct wall_settings *grid = &wall->as.wall;
    bool differs = down && (command_has(wall, "bezel_y") || command_has(wall, "overlap_y"));
    double bezel = differs ? grid->bezel_y : grid->bezel;
    double overlap = differs ? grid->overlap_y : grid->overlap;
    double side = down ? grid->screen_height : grid->screen_width;
    *pitch = side + bezel - overlap;
    if (bezel > 0 && overlap > 0) {
        return error_set(error, ERROR_CONFLICT,
                         "screens cannot have both a \"bezel\" and an \"overlap\": make one 0");
    }
    return overlap <= side / 2 || (down ? grid->rows : grid->columns) < 2 ||
           error_set(error, ERROR_OUT_OF_RANGE,
                     "an \"overlap\" of %g mm is more than half of a screen's %g mm", overlap, side);
}

static bool draft_grid(const struct command *wall, struct draft *draft, struct error *error) {
    const struct wall_settings *grid = &wall->as.wall;
    // One of the two alone makes a single row or column.
    int rows = grid->rows ? grid->rows : grid->columns > 0;
    int columns = grid->columns ? grid->columns : grid->rows > 0;
    double pitch[2];
    if (rows * columns > WALL_MAX_SCREENS) {
        return error_set(error, ERROR_LIMIT, "%d \"rows\" of %d \"columns\" are over the limit of %d screens",
                         rows, columns, WALL_MAX_SCREENS);
    }
    if (!find_pitch(wall, false, &pitch[0], error) || !find_pitch(wall, true, &pitch[1], error)) {
        return false;
    }
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            struct screen *screen = &draft->screens[draft->count++];
            *screen = (struct screen){"",
                                      column * pitch[0],
                                      row * pitch[1],
                                      grid->screen_width,
                                      grid->screen_height,
                                      grid->rotate,
                                      .projector = grid->overlap > 0 || grid->overlap_y > 0,
                                      .brightness = 1};
            snprintf(screen->name, sizeof screen->name, "%d-%d", row + 1, column + 1);
        }
    }
    return true;
}

static bool draft_screen(const struct command *command, struct draft *draft, struct error *error) {
    struct screen *screen = draft->screens;
    while (screen < draft->screens + draft->count && strcmp(screen->name, command->as.screen.name) != 0) {
        screen++;
    }
    if (screen == draft->screens + draft->count) {
        if (draft->count == WALL_MAX_SCREENS) {
            return error_set(error, ERROR_LIMIT, "a wall may have %d screens", WALL_MAX_SCREENS);
        }
        if (!command_has(command, "width") || !command_has(command, "height")) {
            return error_set(
                error, ERROR_MISSING_KEY,
                "the screen \"%s\" is not in the wall's grid, so it needs a \"width\" and a \"height\"",
                command->as.screen.name);
        }
        draft->screens[draft->count++] = command->as.screen;
    }
    fields_merge(op_specs[OP_SCREEN].fields, command->given, &command->as, screen);
    return true;
}

static bool place(const struct screen *draft, struct wall_screen *screen, struct error *error) {
    *screen =
        (struct wall_screen){.box = {draft->x, draft->y, draft->x + draft->width, draft->y + draft->height},
                             .projector = draft->projector,
                             .brightness = draft->brightness,
                             .mask_feather = draft->mask_feather,
                             .mask_points = draft->mask ? blob_point_count(draft->mask) : 0};
    for (int i = 0; i < 2 * screen->mask_points; i++) {
        screen->mask[i] = (float)blob_point(draft->mask, 0)[i];
    }
    memcpy(screen->name, draft->name, sizeof screen->name);
    memcpy(screen->corners, draft->corners ? draft->corners->data : quad_square, sizeof screen->corners);
    for (int i = 0; i < 4; i++) {
        quad_turn(screen->corners + 2 * i, -draft->rotate / 90);
    }
    return tracker_check_turn(draft->rotate, screen->corners, error) ||
           error_at(error, "the screen \"%s\"", draft->name);
}

static bool check_overlaps(const struct wall *wall, const struct wall_screen *screen, struct error *error) {
    int count = 0;
    for (const struct wall_screen *other = wall->screens; other < wall->screens + wall->count; other++) {
        if (!wall_screens_overlap(screen, other)) {
            continue;
        }
        if (!screen->projector || !other->projector) {
            return error_set(
                error, ERROR_CONFLICT,
                "the screens \"%s\" and \"%s\" overlap: move one, or give both \"projector\": true",
                screen->name, other->name);
        }
        count++;
    }
    return count <= WALL_MAX_OVERLAPS ||
           error_set(error, ERROR_LIMIT, "the screen \"%s\" overlaps more than %d others", screen->name,
                     WALL_MAX_OVERLAPS);
}

bool wall_plan(const struct scene *scene, struct wall *wall, struct error *error) {
    const struct wall_settings *settings = &scene->wall.as.wall;
    struct draft draft = {.count = 0};
    bool ok = draft_grid(&scene->wall, &draft, error);
    const struct command *each;
    for (int cursor = 0; ok && (each = scene_next(scene, OP_SCREEN, &cursor));) {
        ok = draft_screen(each, &draft, error);
    }
    *wall = (struct wall){.delay = settings->delay,
                          .gamma = settings->gamma,
                          .black_level = settings->black_level,
                          .pattern = settings->pattern,
                          .regions = settings->regions,
                          .count = draft.count};
    for (int i = 0; ok && i < wall->count; i++) {
        ok = place(&draft.screens[i], &wall->screens[i], error);
    }
    for (int i = 0; ok && i < wall->count; i++) {
        ok = check_overlaps(wall, &wall->screens[i], error);
    }
    wall->count *= ok;
    return ok;
}

bool wall_plan_check(const struct scene *scene, struct batch *batch, struct error *error) {
    for (int i = batch->count - 1; i >= 0; i--) {
        enum op op = batch->entries[i].command.op;
        if (op == OP_WALL || op == OP_SCREEN || op == OP_REMOVE) {
            struct wall wall;
            return wall_plan(scene, &wall, error) || batch_blame(batch, i, error);
        }
    }
    return true;
}

bool wall_plan_has(const struct scene *scene, const char *name, struct error *error) {
    struct wall wall;
    if (!wall_plan(scene, &wall, error) || wall_find(&wall, name)) {
        return true;
    }
    const char *names[WALL_MAX_SCREENS + 1] = {0};
    for (int i = 0; i < wall.count; i++) {
        names[i] = wall.screens[i].name;
    }
    error_format(error, ERROR_NOT_FOUND, "there is no \"screen\" called \"%s\"%s", name,
                 wall.count ? "" : ", since the server has no --wall");
    text_suggest(error, name, names);
    return false;
}
