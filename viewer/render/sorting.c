#include "viewer/render/sorting.h"

enum {
    TILE = 16 // pixels
};

// `depth` runs from -1 to 1, and lies between two of the depths that shaders/sort.frag gives.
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

static bool sort(struct sorting *sorting, const struct pass *pass, const struct sorting_input *input,
                 struct error *error) {
    GLuint program = pass_begin(pass, &sorting->sort, "screen.vert", "sort.frag", error);
    if (!program) {
        return false;
    }
    gl_set_texture(program, "distances", UNIT_DISTANCES, input->distances);
    gl_set_texture(program, "front", UNIT_SOURCE, input->front);
    gl_set_texture(program, "behind", UNIT_FLOOR, input->behind);
    gl_set_vec2(program, "has_scenery", input->front != 0, input->behind != 0);
    gl_set_int(program, "over_water", input->over_water);
    gl_set_int(program, "sees_under", pass_traces_ground(pass));
    bool for_tiles = !pass_has_mesh(pass);
    gl_target_bind(input->canvas);
    glDepthFunc(GL_ALWAYS);
    glDepthMask(true);
    glColorMask(for_tiles, for_tiles, for_tiles, for_tiles);
    pass_fill();
    glColorMask(true, true, true, true);
    return true;
}

static bool gather(struct sorting *sorting, const struct pass *pass, const struct gl_target *canvas,
                   struct error *error) {
    struct gl_texture_spec spec = {(canvas->width + TILE - 1) / TILE, (canvas->height + TILE - 1) / TILE,
                                   GL_RGBA8, GL_RGBA, .type = GL_UNSIGNED_BYTE};
    if ((spec.width != sorting->tiles.width || spec.height != sorting->tiles.height) &&
        !gl_target_init(&sorting->tiles, &spec, error)) {
        return false;
    }
    GLuint program = pass_begin(pass, &sorting->gather, "screen.vert", "sort_tiles.frag", error);
    if (program) {
        gl_set_texture(program, "sorted", UNIT_SOURCE, canvas->texture);
        gl_set_int(program, "tile", TILE);
        gl_target_bind(&sorting->tiles);
        pass_fill();
    }
    return program != 0;
}

bool sorting_update(struct sorting *sorting, const struct pass *pass, const struct sorting_input *input,
                    struct error *error) {
    bool ok = true;
    if (pass_has_mesh(pass) || sorting->stage != pass->stage) {
        sorting->stage = pass->stage;
        sorting->has_tiles = !pass_has_mesh(pass);
        ok = sort(sorting, pass, input, error) &&
             (!sorting->has_tiles || gather(sorting, pass, input->canvas, error));
    }
    gl_target_bind(input->canvas);
    return ok;
}

void sorting_fill(const struct sorting *sorting, GLuint program, const struct gl_target *canvas,
                  enum selection selection) {
    int tiles = sorting->has_tiles ? selections[selection].tiles : 0;
    gl_set_texture(program, "tiles", UNIT_TILES, sorting->tiles.texture);
    gl_set_int(program, "channel", selection);
    gl_set_int(program, "tiles_in_square", tiles);
    gl_set_vec2(program, "square", (float)(tiles * TILE) / (float)canvas->width,
                (float)(tiles * TILE) / (float)canvas->height);
    gl_set_float(program, "depth", selections[selection].depth);
    glDepthFunc(selections[selection].test);
    glDepthMask(false);
    if (tiles) {
        int squares =
            ((sorting->tiles.width + tiles - 1) / tiles) * ((sorting->tiles.height + tiles - 1) / tiles);
        glDrawArrays(GL_TRIANGLES, 0, 6 * squares);
    } else {
        pass_fill();
    }
}

void sorting_destroy(struct sorting *sorting) {
    lazy_program_destroy(&sorting->sort);
    lazy_program_destroy(&sorting->gather);
    gl_target_destroy(&sorting->tiles);
}
