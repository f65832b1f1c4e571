#include "viewer/render/bodies.h"

#include "common/maths.h"
#include "viewer/render/fish_boxes.h"
#include "viewer/render/mottling.h"
#include "viewer/render/shader_constants.h"

#define LAYER_MARGIN 0.03 // of the canvas's longer side
#define FISH_DEPTH 0.5    // of a fish's length
#define TINY_FISH 70.0    // pixels long
#define MOST_DRIFT 0.05   // of a ray from the top, for each metre down
enum {
    FLOWER_ROWS = PETALS_IN_RING * PETAL_RINGS + 1,
    LANTERN_ROWS = 2 + 2 * LANTERN_WALLS,
};

// Each floater is `rows` strips of `cells`.
static const struct mesh {
    const char *vertex, *fragment;
    struct strips strips, coarse; // the second for a small picture
} meshes[POSES_FISH] = {
    [POSES_HALOS] = {"floaters/floater.vert",
                     "floaters/floater_halo.frag",
                     {.rows = 2, .cells = 2},
                     {.rows = 1, .cells = 1}},
    [POSES_PELLETS] = {"floaters/floater.vert",
                       "floaters/floater_pellet.frag",
                       {.rows = 1, .cells = 1},
                       {.rows = 1, .cells = 1}},
    [POSES_PETALS] = {"floaters/floater.vert",
                      "floaters/floater_petal.frag",
                      {.rows = 1, .cells = 1},
                      {.rows = 1, .cells = 1}},
    [POSES_LEAVES] = {"floaters/floater.vert",
                      "floaters/floater_leaf.frag",
                      {.rows = 2, .cells = 2},
                      {.rows = 1, .cells = 1}},
    [POSES_PADS] = {"floaters/floater.vert",
                    "floaters/floater_pad.frag",
                    {.rows = 4, .cells = 4},
                    {.rows = 1, .cells = 2}},
    [POSES_PICTURES] = {"floaters/floater.vert",
                        "floaters/floater_picture.frag",
                        {.rows = 6, .cells = 6},
                        {.rows = 3, .cells = 3}},
    [POSES_FLOWERS] = {"floaters/flower.vert",
                       "floaters/flower.frag",
                       {.rows = FLOWER_ROWS, .cells = 3},
                       {.rows = FLOWER_ROWS, .cells = 1}},
    [POSES_BALLS] = {"floaters/ball.vert",
                     "floaters/ball.frag",
                     {.rows = 1, .cells = 1},
                     {.rows = 1, .cells = 1}},
    [POSES_LANTERNS] = {"lanterns/lantern.vert",
                        "lanterns/lantern.frag",
                        {.rows = LANTERN_ROWS, .cells = 1},
                        {.rows = LANTERN_ROWS, .cells = 1}},
};

// See shaders/fish/fish.vert. A triangle costs a GPU at least a few pixels, however small it is.
struct fish_mesh {
    int fin_rows, tail_rows, body_rows, cells;
};
static const struct fish_mesh fine_fish = {.fin_rows = 2, .tail_rows = 5, .body_rows = 22, .cells = 6};
static const struct fish_mesh coarse_fish = {.fin_rows = 1, .tail_rows = 4, .body_rows = 14, .cells = 3};
static const struct fish_mesh tiny_fish = {.fin_rows = 1, .tail_rows = 2, .body_rows = 9, .cells = 2};

// `length` is a typical fish's, in metres.
static struct strips choose_fish_mesh(GLuint program, const struct frame_context *frame, double length) {
    const struct fish_mesh *mesh = &fine_fish;
    if (!frame->quality->fine) {
        mesh = length < TINY_FISH * frame_pixel_size(frame) ? &tiny_fish : &coarse_fish;
    }
    gl_set_int(program, "fin_rows", mesh->fin_rows);
    gl_set_int(program, "tail_rows", mesh->tail_rows);
    gl_set_int(program, "body_rows", mesh->body_rows);
    return (struct strips){4 * mesh->fin_rows + mesh->tail_rows + mesh->body_rows + 1, mesh->cells};
}

static struct strips strips_of(const struct mesh *mesh, const struct frame_context *frame) {
    return frame->quality->fine ? mesh->strips : mesh->coarse;
}

static bool is_picture(enum pose_list list) {
    return list >= POSES_PICTURES && list < POSES_FLOWERS;
}

// NULL if the list is of something else, or its picture has not come yet.
static const struct user_picture *picture_of(const struct frame_context *frame,
                                             const struct materials *materials, enum pose_list list) {
    return is_picture(list)
               ? user_pictures_get(&materials->pictures, frame, PICTURE_FLOATER + list - POSES_PICTURES)
               : NULL;
}

// Returns false if the list is not to be drawn: it is empty, or its picture has not come yet.
static bool is_shown(const struct frame_context *frame, const struct materials *materials,
                     enum pose_list list) {
    return frame->poses->lists[list].size && (!is_picture(list) || picture_of(frame, materials, list));
}

static void draw_list(GLuint program, const struct frame_context *frame, const struct materials *materials,
                      enum pose_list list, struct strips strips) {
    const struct user_picture *picture = picture_of(frame, materials, list);
    double longer = picture ? max_int(picture->width, picture->height) : 1;
    gl_set_texture(program, "picture", UNIT_SOURCE, picture ? picture->texture : 0);
    gl_set_vec2(program, "proportions", picture ? picture->width / longer : 1,
                picture ? picture->height / longer : 1);
    pass_draw_poses(program, &frame->poses->lists[list], strips);
}

// All that are round share a shader.
static enum pose_list shadow_kind(enum pose_list list) {
    if (is_picture(list)) {
        return POSES_PICTURES;
    }
    return list == POSES_FISH || list == POSES_LEAVES ? list : POSES_PADS;
}

bool bodies_draw_shadows(struct bodies *bodies, const struct frame_context *frame,
                         const struct materials *materials, const struct caustics *caustics,
                         struct error *error) {
    for (int list = 0; list < POSE_LISTS; list++) {
        if (list == POSES_FLOWERS || list == POSES_HALOS || !is_shown(frame, materials, list)) {
            continue;
        }
        struct frame_context casting = *frame;
        casting.kind = shadow_kind(list);
        GLuint program =
            pass_begin(&casting, &bodies->shadow, "caustics/shadow.vert", "caustics/shadow.frag", error);
        if (!program) {
            return false;
        }
        caustics_bind(caustics, frame, program);
        // By colour, since a GPU may round alpha to the two bits that the caustics have for it.
        glEnable(GL_BLEND);
        glBlendFunc(GL_ZERO, GL_SRC_COLOR);
        draw_list(program, frame, materials, list, (struct strips){.rows = 1, .cells = 1});
        glDisable(GL_BLEND);
    }
    return true;
}

static void bind_mottling(struct bodies *bodies, GLuint program) {
    gl_set_texture(program, "mottling", UNIT_MOTTLING, bodies->mottling);
    if (!bodies->mottling) {
        bodies->mottling = mottling_make(); // on that unit
    }
}

static bool fit_layer(struct bodies *bodies, const struct gl_target *canvas, struct error *error) {
    int longer = max_int(canvas->width, canvas->height);
    int margin = min_int((int)(LAYER_MARGIN * longer), (gl_max_texture_size() - longer) / 2);
    struct gl_texture_spec spec = {canvas->width + 2 * margin,
                                   canvas->height + 2 * margin,
                                   GL_RGBA8,
                                   GL_RGBA,
                                   GL_UNSIGNED_BYTE,
                                   .smooth = true};
    bodies->layer_zoom[0] = (float)canvas->width / (float)spec.width;
    bodies->layer_zoom[1] = (float)canvas->height / (float)spec.height;
    return gl_target_fit(&bodies->fish_layer, &spec, error);
}

static double mean_size(const struct buffer *list) {
    const struct pose *poses = (const struct pose *)list->data;
    size_t count = list->size / sizeof *poses;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += poses[i].size;
    }
    return sum / (double)count;
}

bool bodies_draw_fish(struct bodies *bodies, const struct frame_context *frame,
                      const struct materials *materials, const struct caustics *caustics,
                      const struct gl_target *canvas, struct error *error) {
    if (!fit_layer(bodies, canvas, error)) {
        return false;
    }
    GLuint program =
        pass_begin(frame, &bodies->programs[POSES_FISH], "fish/fish.vert", "fish/fish.frag", error);
    if (!program) {
        return false;
    }
    double length = mean_size(&frame->poses->lists[POSES_FISH]);
    bodies->fish_depth = (float)fmin(FISH_DEPTH * length, frame->shading->look.floor_depth);
    gl_set_int(program, "has_caustics", caustics != NULL);
    if (caustics) {
        caustics_bind(caustics, frame, program);
    }
    gl_set_vec2(program, "layer_zoom", bodies->layer_zoom[0], bodies->layer_zoom[1]);
    lamps_bind(&bodies->lamps, frame, program);
    bind_mottling(bodies, program);
    gl_set_texture(program, "painted", UNIT_PAINTED, bodies->painted.texture);
    gl_target_clear(&bodies->fish_layer);
    draw_list(program, frame, materials, POSES_FISH, choose_fish_mesh(program, frame, length));
    return true;
}

void bodies_bind(const struct bodies *bodies, const struct frame_context *frame, GLuint program) {
    lamps_bind(&bodies->lamps, frame, program);
    gl_set_texture(program, "fish_layer", UNIT_FISH, bodies->fish_layer.texture);
    gl_set_vec2(program, "layer_zoom", bodies->layer_zoom[0], bodies->layer_zoom[1]);
    gl_set_float(program, "fish_depth", bodies->fish_depth);
}

void bodies_fill_round_fish(struct bodies *bodies, const struct frame_context *frame, GLuint program) {
    fish_boxes_find(frame, MOST_DRIFT * bodies->fish_depth, &bodies->fish_boxes);
    const struct fish_box *boxes = (const struct fish_box *)bodies->fish_boxes.data;
    int count = (int)(bodies->fish_boxes.size / sizeof *boxes);
    for (int first = 0; first < count; first += BOXES_AT_ONCE) {
        int batch = min_int(count - first, BOXES_AT_ONCE);
        gl_set_vec4s(program, "boxes", batch, (const float *)&boxes[first]);
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, batch);
    }
}

bool bodies_draw_floaters(struct bodies *bodies, const struct frame_context *frame,
                          const struct materials *materials, GLuint distances, struct error *error) {
    for (int list = 0; list < POSES_FISH; list++) {
        if (!is_shown(frame, materials, list)) {
            continue;
        }
        int kind = is_picture(list) ? POSES_PICTURES : list;
        GLuint program =
            pass_begin(frame, &bodies->programs[kind], meshes[kind].vertex, meshes[kind].fragment, error);
        if (!program) {
            return false;
        }
        bind_mottling(bodies, program);
        gl_set_texture(program, "distances", UNIT_DISTANCES, distances);
        lamps_bind(&bodies->lamps, frame, program);
        draw_list(program, frame, materials, list, strips_of(&meshes[kind], frame));
    }
    return true;
}

void bodies_destroy(struct bodies *bodies) {
    for (int list = 0; list < POSE_LISTS; list++) {
        lazy_program_destroy(&bodies->programs[list]);
    }
    lazy_program_destroy(&bodies->shadow);
    glDeleteTextures(1, &bodies->mottling);
    buffer_destroy(&bodies->fish_boxes);
    painted_destroy(&bodies->painted);
    lamps_destroy(&bodies->lamps);
    gl_target_destroy(&bodies->fish_layer);
}
