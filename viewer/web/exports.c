// What the page's JavaScript calls (see engine.js). An instance of the module is one view.
#include <stdlib.h>
#include <string.h>

#ifdef __wasm__
#define STB_IMAGE_IMPLEMENTATION // for its inflate alone
#endif
#include <stb/stb_image.h>

#include "common/mem.h"
#include "viewer/camera/clear_area.h"
#include "viewer/view/draw.h"
#include "viewer/view/hearing.h"
#include "viewer/view/keys.h"
#include "viewer/view/pointer.h"
#include "viewer/view/update.h"
#include "viewer/web/export.h"

void page_send(const char *json); // the page's

static struct view view;
static struct buffer inbox, inflated, subscription, heights;
static struct error error;

static void send_command(void *user, const char *json) {
    (void)user;
    page_send(json);
}

// Room for the bytes or text that the next call takes.
EXPORT(uint8_t *reserve(size_t size)) {
    inbox.size = 0;
    return buffer_extend(&inbox, size);
}

// Takes the `subscribe` command, a NUL, and the screen's name if it is one.
EXPORT(void start(enum quality quality, int camera, bool turns, bool stays_bright)) {
    buffer_append(&subscription, inbox.data, inbox.size);
    const char *command = buffer_text(&subscription);
    const char *screen = command + strlen(command) + 1;
    gl_load(NULL, true);
    view_init(&view, &(struct view_spec){.send = send_command,
                                         .subscription = command,
                                         .screen = *screen ? screen : NULL,
                                         .quality = quality,
                                         .fixed_camera = camera,
                                         .is_real_time = true,
                                         .turns = turns,
                                         .stays_bright = stays_bright,
                                         .opens_gradually = quality == QUALITY_AUTO && !*screen});
}

// Takes the screen's name as ink.
EXPORT(void set_name(int width, int height)) {
    output_set_name(&view.renderer.output, inbox.data, width, height);
}

// Takes the refusal's message.
EXPORT(bool refused(double now)) {
    return view_refused(&view, buffer_text(&inbox), now);
}

EXPORT(void set_connected(bool connected)) {
    view_set_connected(&view, connected);
}

// Takes a frame. One that does not inflate goes on as it is, for the decoder to find damaged.
EXPORT(void receive(double now)) {
    const struct buffer *frame = &inbox;
    struct frame_header header;
    if (frame_read_header(inbox.data, inbox.size, &header, &error) && (header.flags & FRAME_DEFLATED)) {
        inflated.size = 0;
        buffer_append(&inflated, inbox.data, FRAME_HEADER_SIZE);
        frame_mark_deflated(inflated.data, false);
        int size = (int)header.body_size;
        // stb reads ahead, and gives up on a stream that ends just after a short code.
        buffer_put_uint(&inbox, 0, 4);
        if (stbi_zlib_decode_noheader_buffer((char *)buffer_extend(&inflated, size), size,
                                             (const char *)inbox.data + FRAME_HEADER_SIZE,
                                             (int)inbox.size - FRAME_HEADER_SIZE) == size) {
            frame = &inflated;
        }
    }
    view_receive(&view, frame->data, frame->size, now);
}

EXPORT(void pong(double req, double time, double wall_step, double now)) {
    view_pong(&view, (struct pong){req, time, wall_step}, now);
}

EXPORT(bool update(double now)) {
    return view_update(&view, now);
}

// Returns what went wrong, or NULL.
EXPORT(const char *draw(int width, int height)) {
    return view_draw(&view, &(struct gl_target){.width = width, .height = height}, &error) ? NULL
                                                                                           : error.message;
}

EXPORT(void count_frame(double seconds, double refresh)) {
    view_count_frame(&view, seconds, refresh);
}

EXPORT(enum quality quality(void)) {
    return view_quality(&view);
}

EXPORT(bool is_moving(void)) {
    return view_is_moving(&view);
}

EXPORT(bool is_opening(void)) {
    return view.opening_left > 0;
}

EXPORT(bool is_live(void)) {
    return view_is_live(&view);
}

EXPORT(uint32_t wanted_picture(enum picture_slot slot)) {
    return view_wanted_picture(&view, slot);
}

// Room for RGBA pixels, which set_picture takes over.
EXPORT(uint8_t *reserve_picture(int width, int height)) {
    return mem_resize(NULL, (size_t)4 * width * height);
}

EXPORT(void set_picture(enum picture_slot slot, uint32_t id, uint8_t *rgba, int width, int height)) {
    view_set_picture(&view, slot, id, rgba, width, height);
}

EXPORT(void touch(int id, enum pointer_phase phase, double x, double y, double now)) {
    pointer_touch(&view, id, phase, x, y, now);
}

// The place on the pond under a point of the picture, as two floats; or NULL if there is none.
EXPORT(const float *find_place(double x, double y)) {
    static float found[2];
    double place[2];
    bool is_on_pond = pointer_find(&view, x, y, place);
    found[0] = (float)place[0];
    found[1] = (float)place[1];
    return is_on_pond ? found : NULL;
}

// Where a painted koi was last drawn, as three floats: its place in the picture, and its length in widths of
// that. NULL if it is not in the pond.
EXPORT(const float *find_koi(int id)) {
    static float found[3];
    const struct pose *koi = poses_find_painted(&view.poses, id);
    if (!koi) {
        return NULL;
    }
    const struct vector right = view.camera.axes[AXIS_RIGHT];
    double centre[2];
    double beside[2];
    if (!camera_project(&view.camera, view.aspect, (struct vector){koi->x, koi->y, 0}, centre)) {
        return NULL;
    }
    camera_project(&view.camera, view.aspect,
                   (struct vector){koi->x + koi->size * right.x, koi->y + koi->size * right.y, 0}, beside);
    found[0] = (float)centre[0];
    found[1] = (float)centre[1];
    found[2] = (float)(beside[0] - centre[0]);
    return found;
}

// For what the page lays over the picture, nine floats: its brightness, and the four corners in the output of
// the picture's clear area.
EXPORT(const float *shaping(void)) {
    static float found[9];
    const struct wall_screen *screen = view.placement.screen;
    const struct quad to_output = quad_inverse(&view.placement.to_picture);
    static double box[4];
    static unsigned stage;
    if (stage != view.stage || !stage) {
        stage = view.stage;
        clear_area_find(&view.placement, box);
    }
    found[0] = (float)(view_brightness(&view) * (screen ? screen->brightness : 1));
    for (int i = 0; i < 8; i += 2) {
        double corner[2] = {quad_square[i] ? box[2] : box[0], quad_square[i + 1] ? box[3] : box[1]};
        quad_map(&to_output, corner);
        found[1 + i] = (float)corner[0];
        found[2 + i] = (float)corner[1];
    }
    return found;
}

EXPORT(void orbit(double across, double down)) {
    pointer_orbit(&view, across, down);
}

EXPORT(void pan(double across, double down)) {
    pointer_pan(&view, across, down);
}

EXPORT(void reset_camera(void)) {
    view_reset_camera(&view);
}

EXPORT(void zoom(double x, double y, double notches)) {
    pointer_zoom(&view, x, y, notches);
}

// What has been heard since the last call, for sound_exports.c.
EXPORT(const struct hearing *hear(void)) {
    static struct hearing hearing;
    struct moment_heard heard = hearing_take(&view, view.playout.tick);
    hearing.size = (int)(offsetof(struct hearing, cues) + heard.count * sizeof *heard.cues);
    hearing.volume = (float)hearing_volume(&view, heard.tick);
    hearing.heard = heard;
    memcpy(hearing.cues, heard.cues, heard.count * sizeof *heard.cues);
    return &hearing;
}

// Takes the key's name.
EXPORT(bool press(void)) {
    return keys_press(&view, buffer_text(&inbox));
}

EXPORT(const char *help(void)) {
    return keys_help;
}

// The decoded ripples: the tick as a double, columns and rows as u32, and the heights as floats.
EXPORT(const uint8_t *ripples(void)) {
    const struct decoder *decoder = &view.playout.decoder;
    const struct layer *layer = &decoder->stream.layers[LAYER_RIPPLE];
    heights.size = 0;
    buffer_put_f64(&heights, (double)decoder->header.tick);
    buffer_put_uint(&heights, layer->shape.columns, 4);
    buffer_put_uint(&heights, layer->shape.rows, 4);
    layer_heights(layer, (float *)buffer_extend(&heights, layer_cells(layer) * sizeof(float)));
    return heights.data;
}
