#include "viewer/render/classifier.h"

#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "viewer/render/covering.h"
#include "viewer/render/shader_constants.h"
#include "viewer/render/weather.h"

#define WATER_MARGIN 1.5 // of its own pixels, that enlarged water reaches under the land

// `depth` runs from -1 to 1, and lies between two of those that classify_pixels.frag gives.
static const struct {
    float depth;
    GLenum test; // 0 takes every pixel
} depth_tests[PIXEL_CLASSES] = {
    [PIXELS_OPEN] = {-0.5F, GL_GREATER},
    [PIXELS_NEAR] = {0.5F, GL_LESS},
};

// Otherwise it is all open water.
static bool is_classified(const struct frame_context *frame) {
    return frame->camera->perspective || frame_has_ground(frame);
}

static bool classify_pixels(struct classifier *classifier, const struct frame_context *frame,
                            const struct classifier_input *input, struct error *error) {
    GLuint program = pass_begin(frame, &classifier->classify_pixels, "shared/screen.vert",
                                "classify/classify_pixels.frag", error);
    if (program) {
        gl_set_texture(program, "distances", UNIT_DISTANCES, input->distances);
        gl_set_texture(program, "land_layer", UNIT_SOURCE, input->land);
        gl_set_texture(program, "plants_layer", UNIT_PLANTS_LAYER, input->plants);
        gl_set_vec2(program, "has_scenery", input->land != 0, input->plants != 0);
        double most_sway[2];
        weather_most_sway(frame, most_sway);
        gl_set_vec2(program, "most_sway", most_sway[0], most_sway[1]);
        struct frame_context water = frame_of_water(frame);
        double margin = frame_enlarges_water(frame) ? WATER_MARGIN / frame_scale(&water) : 0;
        gl_set_vec2(program, "water_margin", margin / frame->width, margin / frame->height);
        gl_set_int(program, "over_water", input->over_water);
        gl_set_int(program, "sees_under", frame_traces_ground(frame));
        pass_fill();
    }
    return program != 0;
}

// Leaves the tiles bound.
static bool classify_tiles(struct classifier *classifier, const struct frame_context *frame,
                           const struct gl_target *pixels, struct error *error) {
    struct gl_texture_spec spec = {(pixels->width + TILE - 1) / TILE, (pixels->height + TILE - 1) / TILE,
                                   GL_RGBA8, GL_RGBA, .type = GL_UNSIGNED_BYTE};
    if (!gl_target_fit(&classifier->tiles, &spec, error)) {
        return false;
    }
    GLuint program = pass_begin(frame, &classifier->classify_tiles, "shared/screen.vert",
                                "classify/classify_tiles.frag", error);
    if (program) {
        gl_set_texture(program, "pixels", UNIT_SOURCE, pixels->texture);
        gl_set_int(program, "tile", TILE);
        gl_target_overwrite(&classifier->tiles);
        pass_fill();
    }
    return program != 0;
}

static void cover_tiles(struct classifier *classifier) {
    const struct gl_target *tiles = &classifier->tiles;
    uint8_t *texels = mem_alloc((size_t)tiles->width * tiles->height, PIXEL_CLASSES);
    glReadPixels(0, 0, tiles->width, tiles->height, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    struct buffer squares = {0};
    for (int kind = 0; kind < PIXEL_CLASSES; kind++) {
        covering_find(&(struct tile_marks){texels + kind, PIXEL_CLASSES, tiles->width, tiles->height},
                      &squares);
        classifier->starts[kind + 1] = (int)(squares.size / sizeof(struct square));
    }
    size_t row = SQUARES_ACROSS * sizeof(struct square);
    memset(buffer_extend(&squares, row), 0, row); // so that the last row is whole
    glDeleteTextures(1, &classifier->squares);
    classifier->squares =
        gl_texture(&(struct gl_texture_spec){SQUARES_ACROSS, (int)(squares.size / row), GL_RGBA16UI,
                                             GL_RGBA_INTEGER, GL_UNSIGNED_SHORT, .pixels = squares.data});
    buffer_destroy(&squares);
    free(texels);
}

bool classifier_find_squares(struct classifier *classifier, const struct frame_context *frame,
                             const struct classifier_input *input, const struct gl_target *scratch,
                             struct error *error) {
    if (classifier->stage == frame->stage || !is_classified(frame)) {
        return true;
    }
    classifier->stage = frame->stage;
    classifier->tile[0] = (float)TILE / (float)scratch->width;
    classifier->tile[1] = (float)TILE / (float)scratch->height;
    gl_target_overwrite(scratch);
    if (!classify_pixels(classifier, frame, input, error) ||
        !classify_tiles(classifier, frame, scratch, error)) {
        return false;
    }
    cover_tiles(classifier);
    return true;
}

bool classifier_fill_depths(struct classifier *classifier, const struct frame_context *frame,
                            const struct classifier_input *input, struct error *error) {
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glColorMask(false, false, false, false);
    bool ok = classify_pixels(classifier, frame, input, error);
    glColorMask(true, true, true, true);
    glDisable(GL_DEPTH_TEST);
    return ok;
}

void classifier_draw(const struct classifier *classifier, const struct frame_context *frame, GLuint program,
                     enum pixel_class kind) {
    bool has_mesh = frame_has_mesh(frame);
    bool has_squares = !has_mesh && is_classified(frame);
    gl_set_int(program, "has_squares", has_squares);
    gl_set_texture(program, "squares", UNIT_SQUARES, classifier->squares);
    gl_set_vec2(program, "tile", classifier->tile[0], classifier->tile[1]);
    gl_set_float(program, "depth", depth_tests[kind].depth);
    if (has_squares) {
        const int *start = &classifier->starts[kind];
        gl_set_int(program, "first_square", start[0]);
        glDrawArrays(GL_TRIANGLES, 0, 6 * (start[1] - start[0]));
    } else if (has_mesh && depth_tests[kind].test) {
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(depth_tests[kind].test);
        glDepthMask(false);
        pass_fill();
        glDepthMask(true);
        glDisable(GL_DEPTH_TEST);
    } else {
        pass_fill();
    }
}

void classifier_destroy(struct classifier *classifier) {
    lazy_program_destroy(&classifier->classify_pixels);
    lazy_program_destroy(&classifier->classify_tiles);
    gl_target_destroy(&classifier->tiles);
    glDeleteTextures(1, &classifier->squares);
}
