#include "server/feeds/life_tracks.h"

// The ticks over which an error is made up. Slow things need longer, or the making up would show.
#define FISH_HORIZON 7.0
#define FLOATER_HORIZON 24.0
#define QUICK_SHARE 0.15 // of a track's rate
#define TRACK_RANGE 0x1p32

_Static_assert(MAX_FISH *FISH_TRACKS + MAX_FLOATERS * FLOATER_TRACKS <= MAX_TRACKS, "all must fit");

// Returns how many tracks it has.
static int measure(const struct life *life, const struct body *body, double values[FISH_TRACKS]) {
    double unit = life->look.groups[body->group].unit;
    values[TRACK_X] = body->at.x / unit;
    values[TRACK_Y] = body->at.y / unit;
    values[TRACK_ANGLE] = body->angle / (2 * PI) * track_scales[TRACK_ANGLE];
    if (body->kind == BODY_FISH) {
        values[TRACK_DEPTH] = body->fish.depth * track_scales[TRACK_DEPTH];
        values[TRACK_BEND] = body->fish.bend / (2 * PI) * track_scales[TRACK_BEND];
        values[TRACK_BEAT] = body->fish.beat / (2 * PI) * track_scales[TRACK_BEAT];
        values[TRACK_EFFORT] = body->fish.effort * track_scales[TRACK_EFFORT];
    }
    return life_tracks_of(body->kind);
}

static int32_t wrapped(double value) {
    return (int32_t)(uint32_t)llround(remainder(value, TRACK_RANGE));
}

static void start_again(struct life_tracks *shown, const struct life *life) {
    shown->note.size = shown->truth.size = 0;
    life_write(&life->look, &shown->note);
    for (int i = 0; i < life->count; i++) {
        double values[FISH_TRACKS];
        buffer_append(&shown->truth, values, measure(life, &life->bodies[i], values) * sizeof *values);
    }
    tracks_resize(&shown->tracks, (int)(shown->truth.size / sizeof(double)));
    for (int i = 0; i < shown->tracks.count; i++) {
        shown->tracks.all[i].value = wrapped(((const double *)shown->truth.data)[i]);
    }
}

// The change of rate that would put the track right at the horizon, or 0 if it will be near enough as it is.
static int32_t find_change(const struct track *track, double before, double now, double horizon) {
    double error = remainder(before - track->value, TRACK_RANGE);
    double miss = error + horizon * (now - before - track->rate);
    // With the truth at rest, the track must come to rest too, or still water would never fall silent.
    if (fabs(now - before) < 1e-3 && fabs(error) <= TRACK_TOLERANCE / 2.0) {
        return -track->rate;
    }
    // What moves quickly can stray further unseen.
    double tolerance =
        clamp(QUICK_SHARE * horizon * fabs(now - before), TRACK_TOLERANCE, QUICK_TRACK_TOLERANCE);
    return fabs(miss) > tolerance ? wrapped(miss / horizon) : 0;
}

static void step(struct life_tracks *shown, const struct life *life) {
    double *truth = (double *)shown->truth.data;
    int index = 0;
    int skipped = 0;
    for (const struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        double values[FISH_TRACKS];
        int count = measure(life, body, values);
        for (int i = 0; i < count; i++, index++) {
            const struct track *track = &shown->tracks.all[index];
            int32_t change = find_change(track, truth[index], values[i],
                                         body->kind == BODY_FISH ? FISH_HORIZON : FLOATER_HORIZON);
            truth[index] = values[i];
            shown->stepped |= change || track->rate;
            if (change) {
                tracks_write_change(skipped, change, &shown->changes);
                skipped = 0;
            } else {
                skipped++;
            }
        }
    }
    tracks_step(&shown->tracks, &(struct reader){.data = shown->changes.data, .left = shown->changes.size});
}

void life_tracks_follow(struct life_tracks *shown, const struct life *life, bool ticked) {
    shown->restarted = shown->revision != life->revision;
    shown->revision = life->revision;
    shown->stepped = false;
    shown->changes.size = 0;
    if (shown->restarted) {
        start_again(shown, life);
    } else if (ticked) {
        step(shown, life);
    }
}

void life_tracks_encode(const struct life_tracks *shown, bool restart, struct encoder *encoder) {
    if (restart || shown->restarted) {
        encoder_note(encoder, NOTE_LIFE, shown->note.data, shown->note.size);
        encoder_tracks(encoder, &shown->tracks);
    } else if (shown->stepped) {
        encoder_track_step(encoder, &shown->changes);
    }
}

void life_tracks_destroy(struct life_tracks *shown) {
    buffer_destroy(&shown->note);
    buffer_destroy(&shown->truth);
    buffer_destroy(&shown->changes);
    tracks_destroy(&shown->tracks);
}
