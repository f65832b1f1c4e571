// A viewer without its window or its connection: frames and pointers go in, pictures and commands come out.
// It uses no library but libc and GL. Times are seconds on any steady clock.
#pragma once

#include "viewer/renderer.h"
#include "viewer/surface.h"

enum pointer_phase {
    POINTER_DOWN,
    POINTER_MOVE,
    POINTER_UP,
};

// Zero-initialise, then set the first two.
struct view {
    void (*send)(void *user, const char *json); // a command for the server
    void *user;

    struct playout playout;
    struct surface surface;
    struct renderer renderer;
    struct camera camera;
    struct pond_info pond; // the last known
    struct shading shading;
    float strength; // of the heights: when the server goes, the water calms down
    double last_update;
    unsigned look_revision, layer_revisions[LAYER_COUNT];
    float composed_blend;
    bool surface_stale;
};

// With a GL context current, as for view_draw and view_destroy.
bool view_init(struct view *view, struct error *error);
void view_set_connected(struct view *view, bool connected);
// The frame's body must not be deflated.
void view_receive(struct view *view, const uint8_t *data, size_t size, double now);
// Whether it shows the server's water.
bool view_is_live(const struct view *view);

// Moves on to `now`, and returns whether the picture has changed.
bool view_update(struct view *view, double now);
// Whether the picture will go on changing with no further frame or input.
bool view_is_moving(const struct view *view);
void view_draw(struct view *view, int width, int height);

// `x` and `y` run from 0 to 1 across the window, from its top left.
void view_touch(struct view *view, int id, enum pointer_phase phase, double x, double y);
void view_destroy(struct view *view);
