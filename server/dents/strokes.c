#include "server/dents/strokes.h"

#include <string.h>

#include "common/maths.h"
#include "protocol/scene/measure.h"
#include "server/dents/spray.h"
#include "server/dents/tremble.h"

static double leg_length(const struct stroke *stroke, int leg, const struct water *water) {
    return measure_distance(&water->scene.settings, blob_point(stroke->points, leg),
                            blob_point(stroke->points, leg + 1));
}

static double path_length(const struct stroke *stroke, const struct water *water) {
    double total = 0;
    for (int leg = 0; leg + 1 < blob_point_count(stroke->points); leg++) {
        total += leg_length(stroke, leg, water);
    }
    return total;
}

// Goes along the path between two shares of its `total` length, and sets `to` to where it got, if anywhere.
// A finger ploughs it.
static void travel(const struct stroke *stroke, double total, double start, double end, struct water *water,
                   double to[2]) {
    int legs = blob_point_count(stroke->points) - 1;
    double speed = stroke->duration > 0 ? total / stroke->duration : 0;
    double passed = 0;
    for (int leg = 0; leg < legs; leg++) {
        double length = leg_length(stroke, leg, water);
        double low = clamp((start * total - passed) / length, 0, 1);
        double high = clamp((end * total - passed) / length, 0, 1);
        if (length > 0 && high - low > 1e-9) {
            const double *at = blob_point(stroke->points, leg);
            const double from[2] = {at[0] + low * (at[2] - at[0]), at[1] + low * (at[3] - at[1])};
            to[0] = at[0] + high * (at[2] - at[0]);
            to[1] = at[1] + high * (at[3] - at[1]);
            if (stroke->body == TOUCH_FINGER) {
                spray_furrow(water, from, to, stroke->radius, stroke->depth, speed);
            }
        }
        passed += length;
    }
}

bool strokes_fit(int count, bool is_visitor, struct error *error) {
    int most = is_visitor ? MAX_STROKES / 2 : MAX_STROKES;
    return count <= most ||
           error_set(error, ERROR_LIMIT, "%d strokes may be under way at once: wait for one to end", most);
}

void strokes_begin(struct strokes *strokes, const struct stroke *stroke, struct water *water) {
    const double *start = blob_point(stroke->points, 0);
    struct moving_stroke moving = {.stroke = *stroke, .at = {start[0], start[1]}};
    if (stroke->body == TOUCH_PERSON) {
        wader_begin(&moving.wader, start, stroke->depth, water);
    } else {
        water_drop(water, start, stroke->radius, stroke->depth);
    }
    if (stroke->duration == 0) {
        travel(stroke, path_length(stroke, water), 0, 1, water, (double[2]){0});
    } else {
        blob_retain(stroke->points);
        strokes->all[strokes->count++] = moving;
    }
}

void strokes_advance(struct strokes *strokes, struct water *water, struct fingertips *fingertips) {
    int kept = 0;
    for (int i = 0; i < strokes->count; i++) {
        struct moving_stroke moving = strokes->all[i];
        double ticks = fmax(moving.stroke.duration * TICK_RATE, 1);
        const struct stroke *stroke = &moving.stroke;
        double length = path_length(stroke, water);
        struct fingertip *tip = &fingertips->all[fingertips->count++];
        *tip = (struct fingertip){.from = {moving.at[0], moving.at[1]},
                                  .radius = stroke->radius,
                                  .depth = stroke->depth,
                                  .speed = length / stroke->duration,
                                  .age = moving.ticks};
        travel(stroke, length, moving.ticks / ticks, (moving.ticks + 1) / ticks, water, moving.at);
        memcpy(tip->at, moving.at, sizeof tip->at);
        if (stroke->body == TOUCH_PERSON) {
            *tip = wader_advance(&moving.wader, moving.at, stroke->depth, water);
        } else if (i >= strokes->count - MAX_TREMBLING) {
            tremble(tip, water);
        }
        if (++moving.ticks < ticks) {
            strokes->all[kept++] = moving;
        } else {
            blob_release(moving.stroke.points);
        }
    }
    strokes->count = kept;
}

void strokes_end_inviting(struct strokes *strokes) {
    int kept = 0;
    for (int i = 0; i < strokes->count; i++) {
        if (strokes->all[i].stroke.invites) {
            blob_release(strokes->all[i].stroke.points);
        } else {
            strokes->all[kept++] = strokes->all[i];
        }
    }
    strokes->count = kept;
}

void strokes_clear(struct strokes *strokes) {
    while (strokes->count) {
        blob_release(strokes->all[--strokes->count].stroke.points);
    }
}
