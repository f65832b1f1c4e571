// Draws the water.
#pragma once

#include "protocol/look.h"
#include "protocol/stream.h"
#include "viewer/camera.h"
#include "viewer/relief.h"

// Zero-initialise.
struct renderer {
    GLuint program;
    struct gl_target plasma;
    struct relief surface;
};

// Everything that one picture depends on, beside `surface`.
struct picture_spec {
    const struct pond_info *pond;
    const struct shading *shading;
    const struct camera *camera;
    double tick;
    int width, height;
};

bool renderer_init(struct renderer *renderer, struct error *error);
// Into the default framebuffer.
void renderer_draw(struct renderer *renderer, const struct picture_spec *spec);
void renderer_destroy(struct renderer *renderer);
