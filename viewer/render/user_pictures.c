#include "viewer/render/user_pictures.h"

#include "common/maths.h"

#define DARK_SHARE 0.2
#define OPAQUE_SHARE 0.9
#define PIXELS_A_FRAME 250e3 // of a slide, while the last one shows
#define MOST_SKIPPED 3

// Where a good part of it is dark, that is what would be lost on a pond's floor.
static float choose_backing(const struct picture_upload *upload) {
    if (upload->covered > OPAQUE_SHARE * upload->width * upload->height) {
        return 0;
    }
    return upload->dark > DARK_SHARE * upload->covered ? 1 : -1;
}

void user_pictures_set(struct user_pictures *pictures, enum picture_slot slot, uint32_t id, uint8_t *rgba,
                       int width, int height) {
    struct arrival *arrival = &pictures->arrivals[slot];
    picture_upload_destroy(&arrival->upload);
    *arrival = (struct arrival){
        .id = id, .upload = {.width = width, .height = height, .is_on_white = slot == PICTURE_SKY}};
    arrival->upload.rgba = rgba;
}

uint32_t user_pictures_newest(const struct user_pictures *pictures, enum picture_slot slot) {
    if (pictures->arrivals[slot].id) {
        return pictures->arrivals[slot].id;
    }
    return pictures->slots[slot].is_too_coarse ? 0 : pictures->slots[slot].id;
}

bool user_pictures_are_arriving(const struct user_pictures *pictures) {
    bool is_any = false;
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        is_any |= pictures->arrivals[slot].id != 0;
    }
    return is_any;
}

const struct user_picture *user_pictures_get(const struct user_pictures *pictures,
                                             const struct frame_context *frame, enum picture_slot slot) {
    uint32_t id = frame->shading->picture_ids[slot];
    const struct user_picture *picture = &pictures->slots[slot];
    // In a slide show, the last floor or sky stays until the next has come.
    return id && picture->id && (id == picture->id || slot < PICTURE_FLOATER) ? picture : NULL;
}

static void drop_arrival(struct arrival *arrival) {
    picture_upload_destroy(&arrival->upload);
    arrival->id = 0;
}

static void drop_picture(struct user_picture *picture) {
    glDeleteTextures(1, &picture->texture);
    *picture = (struct user_picture){0};
}

// In metres.
static double width_on_floor(const struct frame_context *frame, double aspect) {
    const struct look *look = &frame->shading->look;
    if (look->floor_picture_width > 0) {
        return look->floor_picture_width;
    }
    // As large as it needs to cover the pond, turned as it is.
    double cosine = fabs(cos(radians(look->floor_picture_angle)));
    double sine = fabs(sin(radians(look->floor_picture_angle)));
    const struct pond_info *pond = frame->pond;
    return look->floor_scale * fmax(cosine * pond->width + sine * pond->height,
                                    aspect * (sine * pond->width + cosine * pond->height));
}

// How often a floor of this size may be halved, and still have a texel for each pixel. Just making room for
// a whole large one takes a driver many frames' time.
static int spare_levels(const struct frame_context *frame, int width, int height) {
    if (frame->camera->perspective || frame_has_logo(frame)) {
        return 0;
    }
    double pixels = width_on_floor(frame, (double)width / height) / frame_pixel_size(frame);
    return (int)clamp(log2(width / pixels), 0, MOST_SKIPPED);
}

static void go_on_arriving(struct user_pictures *pictures, const struct frame_context *frame,
                           enum picture_slot slot) {
    struct user_picture *picture = &pictures->slots[slot];
    struct arrival *arrival = &pictures->arrivals[slot];
    struct picture_upload *upload = &arrival->upload;
    bool is_slide = frame->is_real_time && user_pictures_get(pictures, frame, slot);
    if (is_slide && slot == PICTURE_FLOOR && !upload->texture) {
        arrival->skipped = upload->skipped = spare_levels(frame, upload->width, upload->height);
    }
    if (picture_upload_go_on(upload, is_slide ? PIXELS_A_FRAME : INFINITY)) {
        drop_picture(picture);
        *picture = (struct user_picture){upload->texture,        arrival->id,
                                         upload->width,          upload->height,
                                         choose_backing(upload), .skipped = arrival->skipped};
        upload->texture = 0;
        drop_arrival(arrival);
    }
}

void user_pictures_update(struct user_pictures *pictures, const struct frame_context *frame) {
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        struct user_picture *picture = &pictures->slots[slot];
        struct arrival *arrival = &pictures->arrivals[slot];
        if (!frame->shading->picture_ids[slot] && (picture->id || arrival->id)) {
            drop_picture(picture);
            drop_arrival(arrival);
        }
        if (arrival->id) {
            go_on_arriving(pictures, frame, slot);
        }
        picture->is_too_coarse =
            picture->skipped && picture->skipped > spare_levels(frame, picture->width, picture->height);
    }
}

void user_pictures_bind_floor(const struct user_pictures *pictures, const struct frame_context *frame,
                              GLuint program) {
    const struct user_picture *picture = user_pictures_get(pictures, frame, PICTURE_FLOOR);
    const struct look *look = &frame->shading->look;
    const struct pond_info *pond = frame->pond;
    gl_set_texture(program, "floor_picture", UNIT_FLOOR_PICTURE, picture ? picture->texture : 0);
    double aspect = picture ? (double)picture->width / picture->height : 1;
    double width = picture ? width_on_floor(frame, aspect) : 0;
    double angle = radians(look->floor_picture_angle);
    gl_set_vec4(program, "picture_place", look->floor_picture_x * pond->width,
                look->floor_picture_y * pond->height, width, width / aspect);
    gl_set_vec2(program, "picture_turn", cos(angle), sin(angle));
    gl_set_float(program, "logo_backing", picture ? picture->backing : 0);
}

void user_pictures_destroy(struct user_pictures *pictures) {
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        drop_picture(&pictures->slots[slot]);
        drop_arrival(&pictures->arrivals[slot]);
    }
}
