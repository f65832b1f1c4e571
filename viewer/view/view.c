#include "viewer/view/view.h"

#include <string.h>

#include "common/log.h"
#include "common/maths.h"
#include "protocol/notes/transition.h"
#include "viewer/render/plants.h"
#include "viewer/render/surface_detail.h"
#include "viewer/render/visible_area.h"
#include "viewer/view/opening.h"

#define LEVEL_HEIGHT 0.003 // lengths of the pond
#define CALMING_SECONDS 1.0
// How long the first picture waits for the pond's look, with a connection and without. Making the default
// look's textures meanwhile would only hold up the real one.
#define LOOK_SECONDS 4.0
#define CONNECTING_SECONDS 0.5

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

static bool follow(unsigned *seen, unsigned revision) {
    bool changed = *seen != revision;
    *seen = revision;
    return changed;
}

static bool same_camera(const struct look *a, const struct look *b) {
    return a->camera == b->camera && a->fit == b->fit && a->camera_angle == b->camera_angle &&
           a->camera_pitch == b->camera_pitch && a->camera_distance == b->camera_distance;
}

static double brightness_at(const struct view *view, double tick) {
    return view->spec.stays_bright ? 1
                                   : fading_read(&view->shading.fading, view->shading.look.brightness, tick);
}

double view_brightness(const struct view *view) {
    return brightness_at(view, view->playout.tick);
}

bool view_has_output_pass(const struct view *view) {
    return view->placement.wall || view_brightness(view) < 1;
}

// The height of a swell is known only from its waves, which format 1 does not give.
static bool is_level(const struct view *view) {
    const struct layer *swell = &view->playout.decoder.stream.layers[LAYER_SWELL];
    double height = layer_cells(swell) && !swell->sines.count ? INFINITY : 0;
    for (int i = 0; i < swell->sines.count; i++) {
        height += fabsf(swell->sines.all[i].amplitude);
    }
    return view->shading.look.style == STYLE_POOL && !quality_spec(view_quality(view))->lavish &&
           height < LEVEL_HEIGHT * fmaxf(view->pond.width, view->pond.height);
}

static double span_of(const struct view *view) {
    return shading_span(&view->shading, fmaxf(view->pond.width, view->pond.height));
}

static bool needs_night_lights(const struct look *look) {
    return look->ambient < DUSK || look_glows(look);
}

static bool has_transitions(const struct view *view) {
    return view->shading.look.transition > 0 || view->shading.transition.ticks > 0;
}

static bool has_night_lights(const struct view *view) {
    return has_transitions(view) || needs_night_lights(&view->shown.shading.look) ||
           view->poses.lists[POSES_LANTERNS].size;
}

static struct frame_context make_frame_context(const struct view *view, int width, int height) {
    placement_turn(&view->placement, &width, &height);
    return (struct frame_context){
        .pond = &view->pond,
        .shading = &view->shown.shading,
        .camera = &view->camera,
        .quality = &view->quality,
        .surface = &view->maps.surface,
        .swell = &view->maps.swell,
        .broad = &view->maps.broad,
        .land = &view->maps.land,
        .turf = &view->maps.turf,
        .canopy = &view->maps.canopy,
        .plants = &view->seen_plants,
        .poses = &view->poses,
        .tick = view->playout.tick,
        .brightness = view_brightness(view),
        .width = width,
        .height = height,
        .placement = &view->placement,
        .aspect = placement_aspect(&view->placement, width, height),
        .time = view->last_update - view->playout.lag,
        .stage = view->stage,
        .rain = fmin(view->shading.wetness, view->shown.shading.wetness),
        .has_transitions = has_transitions(view),
        .has_night_lights = has_night_lights(view),
        .is_real_time = view->spec.is_real_time,
        .may_draft = view->spec.quality == QUALITY_AUTO,
        .keeps_drafts = view->opening_left > 0,
        .level = is_level(view),
    };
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
    struct frame_context frame = make_frame_context(view, 1, 1);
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

static bool shows_pattern(const struct view *view) {
    return placement_shows_pattern(&view->placement);
}

static bool is_dark(const struct view *view) {
    return view_brightness(view) == 0 && !shows_pattern(view);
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

bool view_update(struct view *view, double now) {
    struct playout *playout = &view->playout;
    double old_tick = playout->tick;
    keep_time(view, now);
    if (playout->decoder.live) {
        follow_stream(view);
    }
    if (!view->has_look) {
        view->first_update = view->first_update ? view->first_update : now;
        view->has_look =
            playout->decoder.live ||
            now - view->first_update > (view->subscriber.connected ? LOOK_SECONDS : CONNECTING_SECONDS);
        view->stale |= view->has_look;
    }
    float fading = (float)fmax(view->strength - fmin(now - view->last_update, 0.1) / CALMING_SECONDS, 0);
    float strength = view_is_live(view) ? 1 : fading;
    view->surface_stale |= strength != view->strength || playout->blend != view->composed_blend;
    view->strength = strength;
    view->last_update = now;
    view->stale |= view->land_stale;
    view->moved |= shows_pattern(view) || renderer_has_work_left(&view->renderer) || view->opening_left ||
                   brightness_at(view, playout->tick) != brightness_at(view, old_tick) ||
                   view->surface_stale || (playout->tick != old_tick && follows_ticks(view));
    // One black picture does for the whole night.
    view->moved = view->was_dark ? !is_dark(view) : view->moved || is_dark(view);
    return view->stale || view->moved;
}

bool view_is_moving(const struct view *view) {
    bool fades = view_brightness(view) != brightness_at(view, INFINITY);
    if (view->was_dark && !fades && !playout_is_busy(&view->playout)) {
        return false;
    }
    return !view->has_look || shows_pattern(view) || playout_is_busy(&view->playout) ||
           (view_is_live(view) ? !view_is_paused(view) && (fades || follows_ticks(view))
                               : view->strength > 0);
}

enum quality view_quality(const struct view *view) {
    return view->spec.quality == QUALITY_AUTO ? auto_quality_level(view->auto_quality.step)
                                              : view->spec.quality;
}

void view_count_frame(struct view *view, double seconds, double refresh) {
    double pixels = (double)view->drawn.width * view->drawn.height;
    bool has_chores = renderer_has_work_left(&view->renderer) || view->opening_left;
    auto_quality_count(&view->auto_quality, (struct frame_timing){seconds, refresh, pixels, has_chores});
}

// Returns whether the last picture was drawn otherwise.
static bool choose_drawing(struct view *view, int width, int height) {
    const struct drawing old = view->drawn;
    bool is_auto = view->spec.quality == QUALITY_AUTO;
    view->quality = is_auto ? auto_quality_spec(view->auto_quality.step) : *quality_spec(view->spec.quality);
    const struct drawing now = {.width = width,
                                .height = height,
                                .quality = view_quality(view),
                                .pixels = fmin(view->quality.pixels, (double)width * height),
                                .is_level = is_level(view)};
    view->drawn = now;
    return now.width != old.width || now.height != old.height || now.quality != old.quality ||
           now.pixels != old.pixels || now.is_level != old.is_level;
}

static void follow_orientation(struct view *view, double aspect) {
    const double clearly = 1.15; // what is nearer to square than this has no orientation
    double pond = view->pond.width / view->pond.height;
    bool differs = (pond > clearly && aspect < 1 / clearly) || (pond < 1 / clearly && aspect > clearly);
    if (view->spec.turns && differs != view->is_sideways) {
        view->is_sideways = differs;
        view_reset_camera(view);
    }
}

static void compose_poses(struct view *view) {
    const struct stream *stream = &view->playout.decoder.stream;
    painted_follow(&view->renderer.bodies.painted, &stream->decks[DECK_MARKINGS], view->poses.painted_ids);
    view->poses.absence = 1 - view->strength;
    poses_compose(&view->poses, &view->life, &stream->tracks, view->playout.blend);
    poses_add_halos(&view->poses, &stream->decks[DECK_HALOS], view->playout.tick,
                    (const double[]){view->pond.width, view->pond.height}, span_of(view));
}

bool view_draw(struct view *view, const struct gl_target *destination, struct error *error) {
    int width = destination->width;
    int height = destination->height;
    follow_orientation(view, (double)width / height);
    bool is_new_stage = choose_drawing(view, width, height) || view->stale;
    if (is_new_stage) {
        view->stage++;
    }
    double old_gain = view->shown.shading.look.ripple_gain;
    struct relighting relighting =
        shown_look_advance(&view->shown, &view->shading, view->playout.tick, view->pond.tick_rate);
    view->surface_stale |= view->shown.shading.look.ripple_gain != old_gain;
    compose_poses(view);
    struct frame_context frame = make_frame_context(view, width, height);
    frame.relighting = relighting;
    view->aspect = frame.aspect;
    bool needs_ripples = !surface_needs_only_slopes(&frame);
    view->surface_stale |= needs_ripples && view->maps.detail.slopes_only;
    if (view->surface_stale) {
        surface_compose(&view->surface, &view->playout, view->strength,
                        (float)view->shown.shading.look.ripple_gain, needs_ripples);
        view->composed_blend = view->playout.blend;
    }
    maps_upload_water(&view->maps, &view->surface, &frame, view->surface_stale);
    if (view->land_stale && view->opening_left && view->has_look &&
        !renderer_get_ahead(&view->renderer, &frame, error)) {
        return false;
    }
    if (view->land_stale) {
        maps_build_land(&view->maps, &view->playout.decoder.stream, &frame);
    }
    if (is_new_stage) {
        plants_pick(&view->maps.plants, &frame, &view->seen_plants);
    }
    view->stale = view->moved = view->surface_stale = view->land_stale = false;
    view->was_dark = is_dark(view);
    if (!view->has_look) {
        renderer_draw_blank(destination);
        return true;
    }
    opening_leave_out(view->opening_left, &view->poses, &view->seen_plants);
    bool ok = renderer_draw(&view->renderer, &frame, destination, error);
    if (view->opening_left && --view->opening_left == 0) {
        view->stale = true;
    }
    return ok;
}

void view_destroy(struct view *view) {
    renderer_destroy(&view->renderer);
    maps_destroy(&view->maps);
    buffer_destroy(&view->seen_plants);
    poses_destroy(&view->poses);
    surface_destroy(&view->surface);
    playout_destroy(&view->playout);
}
