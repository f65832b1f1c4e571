#include "server/feeds/feed.h"

#include <string.h>

#include "common/maths.h"
#include "protocol/scene/wall_plan.h"

#define OVERVIEW_BYTES (1.94e6 / 8 / TICK_RATE) // a tick
// In each tick, the slack grows by a share for every tick of overspending, or else shrinks a little.
#define LOOSENING_TICKS 300
#define MOST_LOOSENING 0.05
#define TIGHTENING 0.997F

static struct frame_stamp stamp_of(const struct feed *feed, const struct water *water, struct moment moment) {
    bool still =
        moment.paused || (water->resting && !feed->encoder.stream.layers[LAYER_SWELL].stencil.substeps);
    return (struct frame_stamp){
        .tick = water->tick,
        .time = (uint64_t)(moment.time * 1e6),
        .flags = (still ? FRAME_STILL : 0) | (moment.paused ? FRAME_PAUSED : 0),
    };
}

bool feed_is_unpredicted(const struct feed *feed, const struct water *water) {
    return feed->encoder.format == 1 && water->scene.settings.model == MODEL_WATER;
}

static void describe_ripples(struct feed *feed, const struct water *water) {
    struct encoder *encoder = &feed->encoder;
    const struct feed_region *region = &feed->region;
    encoder_stencil(encoder, LAYER_RIPPLE,
                    feed_is_unpredicted(feed, water) ? &(struct stencil){0} : &region->stencil);
    encoder_medium(encoder, LAYER_RIPPLE, region->medium);
    size_t cells = layer_cells(&encoder->stream.layers[LAYER_RIPPLE]);
    encoder_note(encoder, NOTE_SHORE, region->shore, region->shore ? cells : 0);
    encoder_note(encoder, NOTE_LAND, region->land.data, region->land.size);
}

static void restart_ripples(struct feed *feed, struct water *water) {
    feed->encoder.stream.layers[LAYER_RIPPLE].bands = water->bands;
    encoder_shape(&feed->encoder, LAYER_RIPPLE, feed->region.shape);
    describe_ripples(feed, water);
    if (!water->resting) {
        struct truth truth = feed_region_read(&feed->region, water);
        if (feed_is_unpredicted(feed, water)) {
            truth.before = truth.now;
        } else {
            feed_region_read_before(&feed->region, water, &truth);
        }
        encoder_state(&feed->encoder, LAYER_RIPPLE, &truth);
    }
}

// In tolerances. Format 2 predicts an overview better.
static float least_slack(const struct feed *feed) {
    return feed->encoder.format > 1 ? 4 : 20;
}

// An overview cannot predict what is finer than its cells, so it trades accuracy for a steady rate.
static void keep_to_budget(struct feed *feed) {
    float slack = fmaxf(feed->encoder.slack, least_slack(feed));
    feed->spent = clamp(feed->spent - OVERVIEW_BYTES, -OVERVIEW_BYTES, TICK_RATE * OVERVIEW_BYTES);
    if (feed->spent > 0) {
        slack *= 1 + (float)fmin(feed->spent / OVERVIEW_BYTES / LOOSENING_TICKS, MOST_LOOSENING);
    } else if (feed->spent == -OVERVIEW_BYTES) {
        slack = fmaxf(TIGHTENING * slack, least_slack(feed));
    }
    encoder_loosen(&feed->encoder, slack);
}

static bool must_restart(const struct feed *feed, const struct water *water,
                         const struct water_change *change) {
    return !feed->following || change->unpredictable ||
           (float)water->scene.settings.tolerance != feed->encoder.tolerance;
}

static bool has_moved(const struct feed *feed, const struct water *water, const struct water_change *change) {
    return !water->resting && (change->dent_count || change->rippled || feed->behind);
}

void feed_predict(struct feed *feed, struct water *water, const struct water_change *change) {
    struct encoder *encoder = &feed->encoder;
    struct feed_region *region = &feed->region;
    if (must_restart(feed, water, change)) {
        return;
    }
    if (change->scene) {
        feed_region_update(region, &feed->request, water);
        describe_ripples(feed, water);
    }
    const struct layer *swell = &encoder->stream.layers[LAYER_SWELL];
    // So that one wait does for both layers.
    if (change->ticked && !change->scene && swell->stencil.substeps) {
        swell_prefetch(&water->swells[0], water->solver, &water->scene, &swell->shape, (double)water->tick);
    }
    if (change->flattened || change->came_to_rest) {
        encoder_flatten(encoder, LAYER_RIPPLE);
    }
    if (!has_moved(feed, water, change) || feed_is_unpredicted(feed, water)) {
        return;
    }
    feed_region_prefetch(region, water, feed->was_off);
    encoder_dents(encoder, LAYER_RIPPLE, feed_region_dents(region, change->dents, change->dent_count),
                  change->dent_count);
    if (change->rippled && !region->open_sides) {
        encoder_advance(encoder, LAYER_RIPPLE);
    }
}

static void correct_ripples(struct feed *feed, struct water *water, const struct water_change *change) {
    struct encoder *encoder = &feed->encoder;
    struct feed_region *region = &feed->region;
    if (region->factor > 1) {
        keep_to_budget(feed);
    }
    struct truth truth = feed_region_read(region, water);
    if (feed_is_unpredicted(feed, water)) {
        encoder_replace(encoder, LAYER_RIPPLE, &truth);
        return;
    }
    if (change->rippled && region->open_sides) {
        encoder_advance_within(encoder, region->open_sides, &truth);
    }
    feed->was_off = encoder_is_off(encoder, LAYER_RIPPLE, &truth);
    if (feed->was_off) {
        feed_region_read_before(region, water, &truth);
        encoder_correct(encoder, LAYER_RIPPLE, &truth);
    }
}

// Returns whether the layer has started afresh.
static bool describe_swell(struct encoder *encoder, const struct water *water, bool restart) {
    struct layer_shape shape = swell_shape(&water->scene);
    restart |= !layer_same_grid(&shape, &encoder->stream.layers[LAYER_SWELL].shape);
    if (restart) {
        encoder_shape(encoder, LAYER_SWELL, shape);
    }
    if (shape.columns) {
        struct stencil stencil = swell_stencil(&water->scene);
        encoder_stencil(encoder, LAYER_SWELL, &stencil);
    }
    return restart;
}

static void follow_swell(struct feed *feed, struct water *water, const struct water_change *change,
                         bool restart) {
    struct encoder *encoder = &feed->encoder;
    const struct layer *layer = &encoder->stream.layers[LAYER_SWELL];
    if (restart || change->scene) {
        restart = describe_swell(encoder, water, restart);
    }
    bool moves = change->ticked && layer->stencil.substeps;
    if (!layer_cells(layer) || (!moves && !restart && !change->scene && !feed->behind)) {
        return;
    }
    if (moves && !restart) {
        encoder_advance(encoder, LAYER_SWELL);
    }
    bool has_waves = encoder->format > 1;
    if (has_waves) {
        struct sines sines;
        swell_sines(&water->scene, (double)water->tick, &sines);
        encoder_waves(encoder, LAYER_SWELL, &sines);
    }
    struct truth truth = {.now = water_read_swell(water, &layer->shape, 0), .stride = layer->shape.columns};
    if (has_waves) {
        encoder_replace(encoder, LAYER_SWELL, &truth);
    } else if (restart) {
        truth.before = water_read_swell(water, &layer->shape, 1);
        encoder_state(encoder, LAYER_SWELL, &truth);
    } else if (encoder_is_off(encoder, LAYER_SWELL, &truth)) {
        truth.before = water_read_swell(water, &layer->shape, 1);
        encoder_correct(encoder, LAYER_SWELL, &truth);
    }
}

static void describe_shading(struct feed *feed, const struct water *water) {
    const struct scene *scene = &water->scene;
    struct shading shading;
    struct buffer note = {0};
    scene_shading(scene, &shading);
    shading.marks = water->marks;
    // A room may be set up after closing time.
    if (scene->is_closed && water->marks.count) {
        shading.look.brightness = scene->look.brightness;
    }
    shading.is_on_standby &= !water->marks.count && !*water->marked_screen && !scene->wall.as.wall.pattern;
    shading_write(&shading, &note);
    encoder_note(&feed->encoder, NOTE_LOOK, note.data, note.size);
    feed->shading_moves = shading_moves(&shading) || shading_fades(&shading);
    struct wall wall;
    wall_plan(scene, &wall, &(struct error){0});
    for (int i = 0; i < wall.count; i++) {
        wall.screens[i].pattern = strcmp(wall.screens[i].name, water->marked_screen) == 0;
    }
    note.size = 0;
    wall_write(&wall, &note);
    encoder_note(&feed->encoder, NOTE_WALL, note.data, note.size);
    const struct blob *caption = scene_visitors(scene).caption;
    encoder_note(&feed->encoder, NOTE_CAPTION, caption ? caption->data : NULL, caption ? caption->size : 0);
    buffer_destroy(&note);
}

static bool finish(struct feed *feed, const struct frame_stamp *stamp, struct buffer *out) {
    encoder_finish(&feed->encoder, stamp, &feed->frame);
    compression_deflate(&feed->compression, &feed->frame, out);
    feed->spent += (double)out->size;
    return true;
}

bool feed_follow(struct feed *feed, struct water *water, const struct water_change *change,
                 struct moment moment, struct buffer *out) {
    struct encoder *encoder = &feed->encoder;
    const struct settings *settings = &water->scene.settings;
    struct pond_info pond = {(float)settings->size[0], (float)settings->size[1], TICK_RATE,
                             (float)settings->tolerance};
    bool restart = must_restart(feed, water, change);
    feed->following = true;
    if (restart) {
        feed_region_update(&feed->region, &feed->request, water);
        encoder_pond(encoder, &pond);
        encoder_loosen(encoder, feed->region.factor > 1 ? least_slack(feed) : 1);
        restart_ripples(feed, water);
    } else if (has_moved(feed, water, change)) {
        correct_ripples(feed, water, change);
    }
    follow_swell(feed, water, change, restart);
    feed->behind = false;
    if (encoder->format > 1) {
        life_tracks_encode(feed->life, restart, encoder);
        visitor_cards_encode(feed->cards, restart, encoder);
    }
    if (restart || change->scene) {
        describe_shading(feed, water);
    }
    struct frame_stamp stamp = stamp_of(feed, water, moment);
    // Viewers count ticks for themselves while the pond runs, but must be told of steps.
    bool stepped = moment.paused && change->ticked && feed->shading_moves;
    return (encoder_has_news(encoder) || stamp.flags != encoder->last.flags || stepped) &&
           finish(feed, &stamp, out);
}

bool feed_snap(struct feed *feed, const struct water *water, struct moment moment, struct buffer *out) {
    struct frame_stamp stamp = stamp_of(feed, water, moment);
    encoder_snap(&feed->encoder);
    return encoder_has_news(&feed->encoder) && finish(feed, &stamp, out);
}

void feed_keyframe(struct feed *feed, const struct water *water, struct moment moment, struct buffer *out) {
    struct frame_stamp stamp = stamp_of(feed, water, moment);
    encoder_keyframe(&feed->encoder, &stamp, &feed->frame);
    compression_deflate(&feed->compression, &feed->frame, out);
}

bool feed_leave_out(struct feed *feed, const struct water *water, const struct water_change *change) {
    bool only_moved = change->rippled && !change->scene && !change->unpredictable && !change->flattened &&
                      !change->came_to_rest;
    if (!feed->following || !only_moved || !feed_is_unpredicted(feed, water)) {
        return false;
    }
    feed->behind = true;
    return true;
}

void feed_skip(struct feed *feed) {
    feed->following = false;
}

void feed_destroy(struct feed *feed) {
    encoder_destroy(&feed->encoder);
    feed_region_destroy(&feed->region);
    compression_destroy(&feed->compression);
    buffer_destroy(&feed->frame);
}
