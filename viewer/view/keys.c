#include "viewer/view/keys.h"

#include <stdio.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

#define MOVE 0.02  // lengths of the pond
#define TURN 0.035 // radians
#define FACTOR 1.1

const char keys_help[] = "Drag\tTouch the water\n"
                         "Double click, f\tFeed the koi\n"
                         "Right drag, wheel\tOrbit, zoom\n"
                         "Up, Down / Left, Right\tMove along the view / yaw\n"
                         "Home, End / PageUp, PageDown\tMove up, down / pitch\n"
                         "F1, F2 / F3, F4 / F5, F6\tTurn the water about left / forward / up\n"
                         "c / 0\tTop or perspective / reset the camera\n"
                         "\n"
                         "For everyone:\n"
                         "W, w / S, s\tWave height / wave speed\n"
                         "R, r / T, t\tRipple frequency / bump repeat\n"
                         "A, a\tDaylight\n"
                         "1 to 5\tPool, ocean, facets, wireframe, heights\n"
                         "Space\tStop and start the water\n"
                         "\n"
                         "h\tThis help";

// In each of these tables, the first key does it, and the second undoes it.
static const struct {
    const char *keys[2];
    enum axis axis;
} moves[] = {
    {{"ArrowUp", "ArrowDown"}, AXIS_FORWARD},
    {{"Home", "End"}, AXIS_UP},
};

static const struct {
    const char *keys[2];
    enum axis from, toward;
    bool round_pond;
} turns[] = {
    {{"ArrowRight", "ArrowLeft"}, AXIS_FORWARD, AXIS_RIGHT, false},
    {{"PageUp", "PageDown"}, AXIS_FORWARD, AXIS_UP, false},
    {{"F1", "F2"}, AXIS_FORWARD, AXIS_UP, true},
    {{"F3", "F4"}, AXIS_UP, AXIS_RIGHT, true},
    {{"F5", "F6"}, AXIS_RIGHT, AXIS_FORWARD, true},
};

static int direction(const char *const keys[2], const char *key) {
    return (strcmp(keys[0], key) == 0) - (strcmp(keys[1], key) == 0);
}

static bool steer_camera(struct view *view, const char *key) {
    bool bound = false;
    for (int i = 0; i < COUNT_OF(moves); i++) {
        if (direction(moves[i].keys, key)) {
            camera_move(&view->camera, moves[i].axis, MOVE * direction(moves[i].keys, key));
            bound = true;
        }
    }
    for (int i = 0; i < COUNT_OF(turns); i++) {
        if (direction(turns[i].keys, key)) {
            camera_turn(&view->camera, turns[i].from, turns[i].toward, TURN * direction(turns[i].keys, key),
                        turns[i].round_pond);
            bound = true;
        }
    }
    if (strcmp(key, "c") == 0) {
        view->camera = camera_from_look(&view->shading.look, &view->pond, !view->camera.perspective);
        bound = true;
    } else if (strcmp(key, "0") == 0) {
        view_reset_camera(view);
        bound = true;
    }
    view->stale |= bound;
    return bound;
}

// The viewer's own copy changes at once, so that presses add up however slow the round trip is.
static bool adjust_pond(struct view *view, const char *key) {
    struct shading *shading = &view->shading;
    const struct {
        const char *keys[2], *op, *name;
        double *value;
    } adjustments[] = {
        {{"W", "w"}, "set", "wave_height", &view->wave_height},
        {{"S", "s"}, "set", "wave_speed", &view->wave_speed},
        {{"R", "r"}, "look", "bump_frequency", &shading->look.bump_frequency},
        {{"T", "t"}, "look", "bump_repeat", &shading->look.bump_repeat},
        {{"A", "a"}, "look", "ambient", &shading->look.ambient},
    };
    for (int i = 0; i < COUNT_OF(adjustments); i++) {
        int way = direction(adjustments[i].keys, key);
        if (!way) {
            continue;
        }
        const struct field *field = fields_find(look_fields, adjustments[i].name);
        double *value = adjustments[i].value;
        double wanted = value == &shading->look.ambient ? *value + 0.05 * way : *value * pow(FACTOR, way);
        *value = field ? clamp(wanted, field->min, field->max) : clamp(wanted, 0.01, MAX_WAVE_FACTOR);
        view->stale = true;
        // The server sends a garden's `bump_repeat` scaled to the pond.
        bool is_scaled = value == &shading->look.bump_repeat && shading->garden_scale > 0;
        double scale = is_scaled ? view->pond.width / (GARDEN_SPAN * shading->garden_scale) : 1;
        char json[96];
        snprintf(json, sizeof json, "{\"op\":\"%s\",\"%s\":%.6f}", adjustments[i].op, adjustments[i].name,
                 field ? clamp(*value / scale, field->min, field->max) : *value);
        view_send(view, json);
        return true;
    }
    return false;
}

bool keys_press(struct view *view, const char *key) {
    if (strcmp(key, " ") == 0) {
        view_send(view, view_is_paused(view) ? "{\"op\":\"resume\"}" : "{\"op\":\"pause\"}");
        return true;
    }
    if (key[0] >= '1' && key[0] <= '1' + STYLE_HEIGHTS && !key[1]) {
        char json[64];
        snprintf(json, sizeof json, "{\"op\":\"look\",\"style\":\"%s\"}", style_names[key[0] - '1']);
        view_send(view, json);
        return true;
    }
    return (!view->spec.screen && steer_camera(view, key)) || adjust_pond(view, key);
}
