#include "viewer/render/classifier.h"

enum {
    TILE = 16 // pixels
};

// `depth` runs from -1 to 1, and lies between two of the depths that shaders/classify/classify_pixels.frag
// gives.
static const struct {
    float depth;
    GLenum test;
    int tiles; // along a side of the squares that are drawn, or 0 for one triangle over everything
} selections[] = {
    [SELECT_OPEN] = {.depth = -0.5F, .test = GL_GREATER, .tiles = 2},
    [SELECT_NEAR] = {.depth = 0.5F, .test = GL_LESS, .tiles = 1},
    [SELECT_FRONT] = {.test = GL_ALWAYS, .tiles = 1},
    [SELECT_BEHIND] = {.test = GL_ALWAYS, .tiles = 1},
    [SELECT_ALL] = {.test = GL_ALWAYS},
};

static bool sort(struct classifier *classifier, const struct frame_context *frame,
                 const struct classifier_input *input, struct error *error) {
    GLuint program =
        pass_begin(frame, &classifier->sort, "shared/screen.vert", "classify/classify_pixels.frag", error);
    if (!program) {
        return false;
    }
    gl_set_texture(program, "distances", UNIT_DISTANCES, input->distances);
    gl_set_texture(program, "front", UNIT_SOURCE, input->front);
    gl_set_texture(program, "behind", UNIT_FLOOR, input->behind);
    gl_set_vec2(program, "has_scenery", input->front != 0, input->behind != 0);
    gl_set_int(program, "over_water", input->over_water);
    gl_set_int(program, "sees_under", frame_traces_ground(frame));
    bool for_tiles = !frame_has_mesh(frame);
    gl_target_bind(input->canvas);
    glDepthFunc(GL_ALWAYS);
    glDepthMask(true);
    glColorMask(for_tiles, for_tiles, for_tiles, for_tiles);
    pass_fill();
    glColorMask(true, true, true, true);
    return true;
}

static bool gather(struct classifier *classifier, const struct frame_context *frame,
                   const struct gl_target *canvas, struct error *error) {
    struct gl_texture_spec spec = {(canvas->width + TILE - 1) / TILE, (canvas->height + TILE - 1) / TILE,
                                   GL_RGBA8, GL_RGBA, .type = GL_UNSIGNED_BYTE};
    if ((spec.width != classifier->tiles.width || spec.height != classifier->tiles.height) &&
        !gl_target_init(&classifier->tiles, &spec, error)) {
        return false;
    }
    GLuint program =
        pass_begin(frame, &classifier->gather, "shared/screen.vert", "classify/classify_tiles.frag", error);
    if (program) {
        gl_set_texture(program, "sorted", UNIT_SOURCE, canvas->texture);
        gl_set_int(program, "tile", TILE);
        gl_target_bind(&classifier->tiles);
        pass_fill();
    }
    return program != 0;
}

bool classifier_update(struct classifier *classifier, const struct frame_context *frame,
                       const struct classifier_input *input, struct error *error) {
    bool ok = true;
    if (frame_has_mesh(frame) || classifier->stage != frame->stage) {
        classifier->stage = frame->stage;
        classifier->has_tiles = !frame_has_mesh(frame);
        ok = sort(classifier, frame, input, error) &&
             (!classifier->has_tiles || gather(classifier, frame, input->canvas, error));
    }
    gl_target_bind(input->canvas);
    return ok;
}

void classifier_fill(const struct classifier *classifier, GLuint program, const struct gl_target *canvas,
                     enum selection selection) {
    int tiles = classifier->has_tiles ? selections[selection].tiles : 0;
    gl_set_texture(program, "tiles", UNIT_TILES, classifier->tiles.texture);
    gl_set_int(program, "channel", selection);
    gl_set_int(program, "tiles_in_square", tiles);
    gl_set_vec2(program, "square", (float)(tiles * TILE) / (float)canvas->width,
                (float)(tiles * TILE) / (float)canvas->height);
    gl_set_float(program, "depth", selections[selection].depth);
    glDepthFunc(selections[selection].test);
    glDepthMask(false);
    if (tiles) {
        int squares = ((classifier->tiles.width + tiles - 1) / tiles) *
                      ((classifier->tiles.height + tiles - 1) / tiles);
        glDrawArrays(GL_TRIANGLES, 0, 6 * squares);
    } else {
        pass_fill();
    }
}

void classifier_destroy(struct classifier *classifier) {
    lazy_program_destroy(&classifier->sort);
    lazy_program_destroy(&classifier->gather);
    gl_target_destroy(&classifier->tiles);
}
