#include "viewer/view/view.h"

#include <string.h>

#include "common/maths.h"
#include "protocol/notes/transition.h"
#include "viewer/view/opening.h"

void view_reset_camera(struct view *view) {
    int kind = view->spec.fixed_camera ? view->spec.fixed_camera - 1 : view->shading.look.camera;
    view->stale = true;
    if (view->is_sideways) {
        view->camera = camera_sideways(&view->shading.look, &view->pond, kind == CAMERA_PERSPECTIVE);
    } else {
        view->camera = camera_from_look(&view->shading.look, &view->pond, kind == CAMERA_PERSPECTIVE);
    }
}

void view_init(struct view *view, const struct view_spec *spec) {
    memset(view, 0, sizeof *view);
    view->spec = *spec;
    // A screen starts with an empty region, just to learn of the wall.
    view->subscriber = (struct subscriber){.send = spec->send,
                                           .user = spec->user,
                                           .subscription = spec->subscription,
                                           .has_region = spec->screen != NULL};
    view->placement = placement_alone();
    view->pond = (struct pond_info){.width = 4, .height = 2.25F, .tick_rate = 60};
    shading_read(&view->shading, (struct reader){0});
    view->shown.shading = view->shading;
    view_reset_camera(view);
    int software_step = spec->opens_gradually ? 0 : AUTO_SOFTWARE_STEP;
    auto_quality_start(&view->auto_quality, gl_is_software() ? software_step : AUTO_TOP_STEP);
    view->quality = *quality_spec(view_quality(view));
    view->opening_left = spec->opens_gradually ? OPENING_PICTURES : 0;
    view->aspect = 1;
    view->surface_stale = true;
}

void view_send(const struct view *view, const char *json) {
    view->spec.send(view->spec.user, json);
}

void view_set_connected(struct view *view, bool connected) {
    playout_disconnect(&view->playout);
    subscriber_set_connected(&view->subscriber, connected);
}

void view_receive(struct view *view, const uint8_t *data, size_t size, double now) {
    if (playout_push(&view->playout, data, size, now)) {
        view->subscriber.awaits_keyframe = false;
    }
}

// An older server does not say what the wall holds, and neighbours at different steps would show a seam.
static void follow_wall_step(struct view *view, double wall_step) {
    view->subscriber.takes_steps = wall_step >= 0;
    if (view->subscriber.takes_steps) {
        auto_quality_set_ceiling(&view->auto_quality, (int)fmin(wall_step, AUTO_TOP_STEP));
    } else {
        view->spec.quality = gl_is_software() ? QUALITY_LOW : QUALITY_HIGH;
    }
}

void view_pong(struct view *view, struct pong pong, double now) {
    clock_sync_add(&view->subscriber.sync, pong.req, pong.time, now);
    if (view->spec.screen && view->spec.quality == QUALITY_AUTO && isfinite(pong.req + pong.time)) {
        int old_step = view->auto_quality.step;
        follow_wall_step(view, pong.wall_step);
        view->moved |= view->auto_quality.step != old_step;
    }
}

bool view_refused(struct view *view, const char *message, double now) {
    if (subscriber_fall_back(&view->subscriber, message)) {
        return false;
    }
    if (!view_is_live(view) || (view->spec.screen && !view->covered)) {
        subscriber_retry(&view->subscriber, now);
    }
    return true;
}

bool view_is_live(const struct view *view) {
    return view->playout.decoder.live && (!view->spec.screen || view->placed);
}

bool view_is_paused(const struct view *view) {
    return view->playout.decoder.header.flags & FRAME_PAUSED;
}

uint32_t view_wanted_picture(const struct view *view, enum picture_slot slot) {
    uint32_t id = view->shading.picture_ids[slot];
    return view_is_live(view) && id != user_pictures_newest(&view->renderer.materials.pictures, slot) ? id
                                                                                                      : 0;
}

void view_set_picture(struct view *view, enum picture_slot slot, uint32_t id, uint8_t *rgba, int width,
                      int height) {
    user_pictures_set(&view->renderer.materials.pictures, slot, id, rgba, width, height);
    view->moved = true;
}

double view_brightness_at(const struct view *view, double tick) {
    return view->spec.stays_bright ? 1
                                   : fading_read(&view->shading.fading, view->shading.look.brightness, tick);
}

double view_brightness(const struct view *view) {
    return view_brightness_at(view, view->playout.tick);
}

bool view_is_dark(const struct view *view) {
    return view_brightness(view) == 0 && !placement_shows_pattern(&view->placement);
}

bool view_has_output_pass(const struct view *view) {
    return view->placement.wall || view_brightness(view) < 1;
}

enum quality view_quality(const struct view *view) {
    return view->spec.quality == QUALITY_AUTO ? auto_quality_level(view->auto_quality.step)
                                              : view->spec.quality;
}

void view_destroy(struct view *view) {
    renderer_destroy(&view->renderer);
    maps_destroy(&view->maps);
    buffer_destroy(&view->seen_plants);
    poses_destroy(&view->poses);
    surface_destroy(&view->surface);
    playout_destroy(&view->playout);
}
