#include "server/feed.h"

static struct frame_stamp stamp_of(const struct feed *feed, const struct water *water, struct moment moment) {
    bool still =
        moment.paused || (water->resting && !feed->encoder.stream.layers[LAYER_SWELL].stencil.substeps);
    return (struct frame_stamp){
        .tick = water->tick,
        .time = (uint64_t)(moment.time * 1e6),
        .flags = (still ? FRAME_STILL : 0) | (moment.paused ? FRAME_PAUSED : 0),
    };
}

static void describe_ripples(struct encoder *encoder, const struct water *water) {
    encoder_stencil(encoder, LAYER_RIPPLE, &water->ripple.stencil);
    encoder_medium(encoder, LAYER_RIPPLE, water->terrain.medium);
    size_t cells = layer_cells(&encoder->stream.layers[LAYER_RIPPLE]);
    encoder_note(encoder, NOTE_SHORE, water->terrain.shore, water->terrain.shore ? cells : 0);
}

static void restart_ripples(struct encoder *encoder, struct water *water) {
    encoder_shape(encoder, LAYER_RIPPLE, water->shape);
    describe_ripples(encoder, water);
    if (!water->resting) {
        struct truth truth = ripple_read(&water->ripple);
        ripple_read_before(&water->ripple, &truth);
        encoder_state(encoder, LAYER_RIPPLE, &truth);
    }
}

static void follow_ripples(struct encoder *encoder, struct water *water, const struct water_change *change) {
    if (change->scene) {
        describe_ripples(encoder, water);
    }
    if (change->flattened || change->came_to_rest) {
        encoder_flatten(encoder, LAYER_RIPPLE);
    }
    if (water->resting || (!change->dent_count && !change->rippled)) {
        return;
    }
    encoder_dents(encoder, LAYER_RIPPLE, change->dents, change->dent_count);
    if (change->rippled) {
        encoder_advance(encoder, LAYER_RIPPLE);
    }
    struct truth truth = ripple_read(&water->ripple);
    if (encoder_is_off(encoder, LAYER_RIPPLE, &truth)) {
        ripple_read_before(&water->ripple, &truth);
        encoder_correct(encoder, LAYER_RIPPLE, &truth);
    }
}

static void follow_swell(struct encoder *encoder, struct water *water, const struct water_change *change,
                         bool restart) {
    const struct layer *layer = &encoder->stream.layers[LAYER_SWELL];
    if (restart || change->scene) {
        struct layer_shape shape = swell_shape(&water->scene);
        restart |= !layer_same_grid(&shape, &layer->shape);
        if (restart) {
            encoder_shape(encoder, LAYER_SWELL, shape);
        }
        if (!shape.columns) {
            return;
        }
        struct stencil stencil = swell_stencil(&water->scene);
        encoder_stencil(encoder, LAYER_SWELL, &stencil);
    }
    bool moves = change->ticked && layer->stencil.substeps;
    if (!layer_cells(layer) || (!moves && !restart && !change->scene)) {
        return;
    }
    if (moves && !restart) {
        encoder_advance(encoder, LAYER_SWELL);
    }
    struct truth truth = swell_read(&water->swell, &water->scene, &layer->shape, water->tick);
    if (restart || encoder_is_off(encoder, LAYER_SWELL, &truth)) {
        swell_read_before(&water->swell, &water->scene, &layer->shape, water->tick, &truth);
        (restart ? encoder_state : encoder_correct)(encoder, LAYER_SWELL, &truth);
    }
}

static void describe_shading(struct feed *feed, const struct scene *scene) {
    struct shading shading;
    struct buffer note = {0};
    scene_shading(scene, &shading);
    shading_write(&shading, &note);
    encoder_note(&feed->encoder, NOTE_LOOK, note.data, note.size);
    feed->shading_moves = shading_moves(&shading);
    buffer_destroy(&note);
}

static bool finish(struct feed *feed, const struct frame_stamp *stamp, struct buffer *out) {
    encoder_finish(&feed->encoder, stamp, &feed->frame);
    packer_pack(&feed->packer, &feed->frame, out);
    return true;
}

bool feed_follow(struct feed *feed, struct water *water, const struct water_change *change,
                 struct moment moment, struct buffer *out) {
    struct encoder *encoder = &feed->encoder;
    const struct settings *settings = &water->scene.settings;
    struct pond_info pond = {(float)settings->size[0], (float)settings->size[1], TICK_RATE,
                             (float)settings->tolerance};
    bool restart = !feed->following || change->upheaval || pond.tolerance != encoder->stream.pond.tolerance;
    feed->following = true;
    if (restart) {
        encoder_pond(encoder, &pond);
        restart_ripples(encoder, water);
    } else {
        follow_ripples(encoder, water, change);
    }
    follow_swell(encoder, water, change, restart);
    if (restart || change->scene) {
        describe_shading(feed, &water->scene);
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
    packer_pack(&feed->packer, &feed->frame, out);
}

void feed_skip(struct feed *feed) {
    feed->following = false;
}

void feed_destroy(struct feed *feed) {
    encoder_destroy(&feed->encoder);
    packer_destroy(&feed->packer);
    buffer_destroy(&feed->frame);
}
