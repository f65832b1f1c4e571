#include "viewer/view/draw.h"

#include "common/maths.h"
#include "protocol/notes/transition.h"
#include "viewer/render/plants.h"
#include "viewer/render/surface_detail.h"
#include "viewer/view/opening.h"

#define LEVEL_HEIGHT 0.003 // lengths of the pond: water with a lower swell is drawn as level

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

struct frame_context view_frame_context(const struct view *view, int width, int height) {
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

static void upload_water(struct view *view, const struct frame_context *frame) {
    bool needs_ripples = !surface_needs_only_slopes(frame);
    view->surface_stale |= needs_ripples && view->maps.detail.slopes_only;
    if (view->surface_stale) {
        surface_compose(&view->surface, &view->playout, view->strength,
                        (float)view->shown.shading.look.ripple_gain, needs_ripples);
        view->composed_blend = view->playout.blend;
    }
    maps_upload_water(&view->maps, &view->surface, frame, view->surface_stale);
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
    struct frame_context frame = view_frame_context(view, width, height);
    frame.relighting = relighting;
    view->aspect = frame.aspect;
    upload_water(view, &frame);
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
    view->was_dark = view_is_dark(view);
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
