#include "viewer/view.h"

#include <stdio.h>

#include "common/log.h"
#include "common/maths.h"

#define CALMING_SECONDS 1.0

bool view_init(struct view *view, struct error *error) {
    view->pond = (struct pond_info){.width = 4, .height = 2.25F, .tick_rate = 60};
    shading_read(&view->shading, (struct reader){0});
    view->surface_stale = true;
    return renderer_init(&view->renderer, error);
}

void view_set_connected(struct view *view, bool connected) {
    playout_disconnect(&view->playout);
    if (connected) {
        view->send(view->user, FRAME_SUBSCRIBE);
    }
}

void view_receive(struct view *view, const uint8_t *data, size_t size, double now) {
    playout_push(&view->playout, data, size, now);
}

bool view_is_live(const struct view *view) {
    return view->playout.decoder.live;
}

static bool follow(unsigned *seen, unsigned revision) {
    bool changed = *seen != revision;
    *seen = revision;
    return changed;
}

static bool shading_is_moving(const struct view *view) {
    return view_is_live(view) && !(view->playout.decoder.header.flags & FRAME_PAUSED) &&
           shading_moves(&view->shading);
}

bool view_update(struct view *view, double now) {
    struct playout *playout = &view->playout;
    double old_tick = playout->tick;
    playout_advance(playout, now);
    if (playout->wants_keyframe) {
        playout->wants_keyframe = false;
        log_info("%s: asking for a keyframe", playout->trouble.message);
        view->send(view->user, FRAME_SUBSCRIBE);
    }
    float fading = (float)fmax(view->strength - fmin(now - view->last_update, 0.1) / CALMING_SECONDS, 0);
    float strength = view_is_live(view) ? 1 : fading;
    view->surface_stale |= strength != view->strength || playout->blend != view->composed_blend;
    view->strength = strength;
    view->last_update = now;
    if (!view_is_live(view)) {
        return view->surface_stale;
    }
    const struct stream *stream = &playout->decoder.stream;
    view->pond = stream->pond;
    for (int id = 0; id < LAYER_COUNT; id++) {
        view->surface_stale |= follow(&view->layer_revisions[id], stream->layer_revisions[id]);
    }
    bool new_look = follow(&view->look_revision, stream->note_revisions[NOTE_LOOK]);
    if (new_look) {
        const struct buffer *note = &stream->notes[NOTE_LOOK];
        shading_read(&view->shading, (struct reader){.data = note->data, .left = note->size});
    }
    return view->surface_stale || new_look || (playout->tick != old_tick && shading_moves(&view->shading));
}

bool view_is_moving(const struct view *view) {
    return playout_is_busy(&view->playout) || shading_is_moving(view) ||
           (!view_is_live(view) && view->strength > 0);
}

void view_draw(struct view *view, int width, int height) {
    view->camera = camera_top_down(view->pond.width, view->pond.height, (float)width / (float)height);
    if (view->surface_stale) {
        float *heights = surface_compose(&view->surface, &view->playout, view->strength);
        relief_upload(&view->renderer.surface, &view->surface.shape, heights, NULL, false);
        view->composed_blend = view->playout.blend;
        view->surface_stale = false;
    }
    renderer_draw(&view->renderer, &(struct picture_spec){&view->pond, &view->shading, &view->camera,
                                                          view->playout.tick, width, height});
}

void view_touch(struct view *view, int id, enum pointer_phase phase, double x, double y) {
    static const char *const phases[] = {"down", "move", "up"};
    double place[2];
    camera_pick(&view->camera, x, y, place);
    char json[128];
    snprintf(json, sizeof json, "{\"op\":\"touch\",\"id\":%d,\"phase\":\"%s\",\"x\":%.5f,\"y\":%.5f}", id,
             phases[phase], clamp(place[0] / view->pond.width, 0, 1),
             clamp(place[1] / view->pond.height, 0, 1));
    view->send(view->user, json);
}

void view_destroy(struct view *view) {
    renderer_destroy(&view->renderer);
    surface_destroy(&view->surface);
    playout_destroy(&view->playout);
}
