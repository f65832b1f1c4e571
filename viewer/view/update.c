#include "viewer/view/update.h"

#include "common/log.h"
#include "common/maths.h"
#include "protocol/notes/transition.h"
#include "viewer/render/visible_area.h"
#include "viewer/view/draw.h"

#define CALMING_SECONDS 1.0
#define LONGEST_CALMING_STEP 0.1 // seconds, so that a late update does not flatten the water at once
// How long the first picture waits for the pond's look, with a connection and without. Making the default
// look's textures meanwhile would only hold up the real one.
#define LOOK_SECONDS 4.0
#define CONNECTING_SECONDS 0.5

static bool follow(unsigned *seen, unsigned revision) {
    bool changed = *seen != revision;
    *seen = revision;
    return changed;
}

static bool same_camera(const struct look *a, const struct look *b) {
    return a->camera == b->camera && a->fit == b->fit && a->camera_angle == b->camera_angle &&
           a->camera_pitch == b->camera_pitch && a->camera_distance == b->camera_distance;
}

static void follow_wall(struct view *view) {
    const struct stream *stream = &view->playout.decoder.stream;
    if (follow(&view->note_revisions[NOTE_WALL], stream->note_revisions[NOTE_WALL])) {
        wall_read(&view->wall, stream_note(stream, NOTE_WALL));
        if (!placement_on_wall(&view->placement, &view->wall, view->spec.screen)) {
            view->placed = false;
            subscriber_subscribe(&view->subscriber); // for the refusal, which lists the screens
        }
        view->stale = true;
    }
    if (!view->placement.wall) {
        return;
    }
    double box[4];
    struct frame_context frame = view_frame_context(view, 1, 1);
    struct shading now = shading_at(&view->shading, view->playout.tick);
    frame.shading = &now;
    visible_area_needed(&frame, box);
    const struct layer_shape *shape = &stream->layers[LAYER_RIPPLE].shape;
    view->covered = shape->left <= box[0] && shape->top <= box[1] &&
                    shape->left + (shape->columns + 0.5) * shape->cell >= box[2] &&
                    shape->top + (shape->rows + 0.5) * shape->cell >= box[3];
    view->placed |= view->covered;
    const double part[4] = {box[0] / view->pond.width, box[1] / view->pond.height, box[2] / view->pond.width,
                            box[3] / view->pond.height};
    const double whole[4] = {0, 0, 1, 1};
    subscriber_need(&view->subscriber, view->wall.regions ? part : whole);
}

static void keep_time(struct view *view, double now) {
    struct playout *playout = &view->playout;
    const struct clock_sync *sync = &view->subscriber.sync;
    playout->is_paced = view->placement.wall && sync->count;
    playout->fixed_lag = sync->offset + view->wall.delay;
    playout_advance(playout, now);
    double delay = now - sync->offset - playout_time(playout, now);
    subscriber_update(&view->subscriber,
                      &(struct ping_figures){.known = sync->count && view_is_live(view),
                                             .delay = delay,
                                             .offset = delay - view->wall.delay,
                                             .step = view->auto_quality.holds},
                      now);
    if (playout->wants_keyframe) {
        playout->wants_keyframe = false;
        log_info("%s: asking for a keyframe", playout->trouble.message);
        subscriber_subscribe(&view->subscriber);
    }
}

static void follow_look(struct view *view, struct reader note) {
    const struct shading old = view->shading;
    shading_read(&view->shading, note);
    view->wave_height = view->shading.wave_height;
    view->wave_speed = view->shading.wave_clock.rate;
    view->moved = true;
    view->shown.has_jumped |= shading_jumps(&old, &view->shading, view->playout.tick);
    view->stale |= view->shown.has_jumped;
    view->land_stale |= old.garden_scale != view->shading.garden_scale ||
                        maps_have_trees(&old) != maps_have_trees(&view->shading);
}

static void follow_stream(struct view *view) {
    const struct stream *stream = &view->playout.decoder.stream;
    const struct look old = view->shading.look;
    const struct look *look = &view->shading.look;
    view->pond = stream->pond;
    if (follow(&view->note_revisions[NOTE_LOOK], stream->note_revisions[NOTE_LOOK])) {
        follow_look(view, stream_note(stream, NOTE_LOOK));
    }
    if (follow(&view->note_revisions[NOTE_LIFE], stream->note_revisions[NOTE_LIFE])) {
        life_read(&view->life, stream_note(stream, NOTE_LIFE));
        view->moved = true;
    }
    view->moved |= follow(&view->note_revisions[NOTE_CAPTION], stream->note_revisions[NOTE_CAPTION]);
    view->moved |= follow(&view->track_revision, stream->track_revision);
    for (int id = 0; id < DECK_COUNT; id++) {
        view->moved |= follow(&view->deck_revisions[id], stream->decks[id].revision);
    }
    for (int id = 0; id < LAYER_COUNT; id++) {
        view->surface_stale |= follow(&view->layer_revisions[id], stream->layer_revisions[id]);
    }
    view->surface_stale |= look->style != old.style;
    view->land_stale |= follow(&view->medium_revision, stream->medium_revision);
    view->land_stale |= follow(&view->note_revisions[NOTE_SHORE], stream->note_revisions[NOTE_SHORE]);
    view->land_stale |= follow(&view->note_revisions[NOTE_LAND], stream->note_revisions[NOTE_LAND]);
    view->land_stale |=
        look->floor_depth != old.floor_depth || look->land != old.land || look->style != old.style;
    if (!same_camera(look, &old) || view->camera.pond_width != view->pond.width ||
        view->camera.pond_height != view->pond.height) {
        view_reset_camera(view);
    }
    if (view->spec.screen) {
        follow_wall(view);
    }
}

static bool has_halos(const struct view *view) {
    for (int place = 0; place < DECK_PLACES; place++) {
        if (view->playout.decoder.stream.decks[DECK_HALOS].cards[place].size) {
            return true;
        }
    }
    return false;
}

// Whether the picture changes as the ticks go by, with the water still.
static bool follows_ticks(const struct view *view) {
    return shading_moves(&view->shading) || shading_is_changing(&view->shading, view->shown.tick) ||
           renderer_is_catching_up(&view->renderer) || has_halos(view);
}

static void wait_for_look(struct view *view, double now) {
    if (!view->first_update) {
        view->first_update = now;
    }
    double patience = view->subscriber.connected ? LOOK_SECONDS : CONNECTING_SECONDS;
    view->has_look = view->playout.decoder.live || now - view->first_update > patience;
    view->stale |= view->has_look;
}

// Without the server, the water calms down.
static void follow_strength(struct view *view, double now) {
    double seconds = fmin(now - view->last_update, LONGEST_CALMING_STEP);
    float strength = view_is_live(view) ? 1 : (float)fmax(view->strength - seconds / CALMING_SECONDS, 0);
    view->surface_stale |= strength != view->strength;
    view->strength = strength;
}

static bool has_moved_since(const struct view *view, double old_tick) {
    if (view->surface_stale || view->opening_left || placement_shows_pattern(&view->placement) ||
        renderer_has_work_left(&view->renderer)) {
        return true;
    }
    return view_brightness(view) != view_brightness_at(view, old_tick) ||
           (view->playout.tick != old_tick && follows_ticks(view));
}

bool view_update(struct view *view, double now) {
    double old_tick = view->playout.tick;
    keep_time(view, now);
    if (view->playout.decoder.live) {
        follow_stream(view);
    }
    if (!view->has_look) {
        wait_for_look(view, now);
    }
    follow_strength(view, now);
    view->last_update = now;
    view->surface_stale |= view->playout.blend != view->composed_blend;
    view->stale |= view->land_stale;
    view->moved |= has_moved_since(view, old_tick);
    // One black picture does for the whole night.
    if (view->was_dark || view_is_dark(view)) {
        view->moved = view->was_dark != view_is_dark(view);
    }
    return view->stale || view->moved;
}

bool view_is_moving(const struct view *view) {
    bool fades = view_brightness(view) != view_brightness_at(view, INFINITY);
    if (view->was_dark && !fades && !playout_is_busy(&view->playout)) {
        return false;
    }
    return !view->has_look || placement_shows_pattern(&view->placement) || playout_is_busy(&view->playout) ||
           (view_is_live(view) ? !view_is_paused(view) && (fades || follows_ticks(view))
                               : view->strength > 0);
}
