#include "server/feeds/life_tracks.h"

// The ticks over which an error is made up. Slow things need longer, or the making up would show.
#define FISH_HORIZON 7.0
#define FLOATER_HORIZON 24.0
#define QUICK_SHARE 0.15 // of a track's rate
#define TRACK_RANGE 0x1p32

_Static_assert((MAX_FISH + MAX_GUESTS) * (FISH_TRACKS + 1) +
                       (MAX_FLOATERS + MAX_PELLETS + 1) * (FLOATER_TRACKS + 1) <=
                   MAX_TRACKS,
               "all must fit");

// From -1 to 2: see TRACK_NOWHERE.
static double shown_depth(const struct fish *fish) {
    return fish->depth - fish->height + fish->gone * (2 - fish->depth);
}

// Returns how many tracks it has.
static int measure(const struct life *life, const struct body *body, double values[FISH_TRACKS]) {
    double unit = life->look.groups[body->group].unit;
    values[TRACK_X] = life_is_guest(life, body) && body->size == 0 ? TRACK_NOWHERE : body->at.x / unit;
    values[TRACK_Y] = body->at.y / unit;
    values[TRACK_ANGLE] = body->angle / (2 * PI) * track_scales[TRACK_ANGLE];
    if (body->kind == BODY_FISH) {
        values[TRACK_DEPTH] = shown_depth(&body->fish) * track_scales[TRACK_DEPTH];
        values[TRACK_BEND] = body->fish.bend / (2 * PI) * track_scales[TRACK_BEND];
        values[TRACK_BEAT] = body->fish.beat / (2 * PI) * track_scales[TRACK_BEAT];
        values[TRACK_EFFORT] = body->fish.effort * track_scales[TRACK_EFFORT];
    }
    return life_tracks_of(body->kind);
}

static double measure_state(const struct body *body) {
    return STATE_SCALE * (body->kind == BODY_FISH ? body->fish.gape : body->floater.passage);
}

static bool has_states(const struct life *life) {
    return life->count && life->look.count < MAX_GROUPS;
}

static int32_t wrapped(double value) {
    return (int32_t)(uint32_t)llround(remainder(value, TRACK_RANGE));
}

static void start_again(struct life_tracks *shown, const struct life *life) {
    shown->note.size = shown->truth.size = 0;
    struct life_look look = life->look;
    int states = has_states(life) ? (life->count + FLOATER_TRACKS - 1) / FLOATER_TRACKS * FLOATER_TRACKS : 0;
    if (states) {
        look.groups[look.count++] =
            (struct group_look){.kind = BODY_STATES, .count = states / FLOATER_TRACKS};
    }
    life_write(&look, &shown->note);
    for (int i = 0; i < life->count; i++) {
        double values[FISH_TRACKS];
        buffer_append(&shown->truth, values, measure(life, &life->bodies[i], values) * sizeof *values);
    }
    for (int i = 0; i < states; i++) {
        double state = i < life->count ? measure_state(&life->bodies[i]) : 0;
        buffer_append(&shown->truth, &state, sizeof state);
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
    // What moves quickly can stray further unseen, but a jump must land where it should.
    double tolerance = horizon == 1 ? 0
                                    : clamp(QUICK_SHARE * horizon * fabs(now - before), TRACK_TOLERANCE,
                                            QUICK_TRACK_TOLERANCE);
    return fabs(miss) > tolerance ? wrapped(miss / horizon) : 0;
}

// Where a step has got to among the tracks.
struct progress {
    int index;
    int skipped; // since the last that was changed
};

static void follow(struct life_tracks *shown, struct progress *progress, double value, double horizon) {
    double *truth = (double *)shown->truth.data + progress->index;
    const struct track *track = &shown->tracks.all[progress->index++];
    int32_t change = find_change(track, *truth, value, horizon);
    *truth = value;
    shown->stepped |= change || track->rate;
    if (change) {
        tracks_write_change(progress->skipped, change, &shown->changes);
    }
    progress->skipped = change ? 0 : progress->skipped + 1;
}

static double horizon_of(const struct life *life, const struct body *body) {
    if (body->kind == BODY_FISH) {
        return life_is_guest(life, body) && body->age <= 1 ? 1 : FISH_HORIZON;
    }
    return body->floater.has_jumped ? 1 : FLOATER_HORIZON;
}

static void step(struct life_tracks *shown, const struct life *life) {
    struct progress progress = {0};
    for (const struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        double values[FISH_TRACKS];
        for (int i = 0, count = measure(life, body, values); i < count; i++) {
            follow(shown, &progress, values[i], horizon_of(life, body));
        }
    }
    for (int i = 0; has_states(life) && i < life->count; i++) {
        follow(shown, &progress, measure_state(&life->bodies[i]), horizon_of(life, &life->bodies[i]));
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
