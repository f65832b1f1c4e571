#include "server/pond/day.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "protocol/notes/transition.h"
#include "protocol/scene/scene_change.h"
#include "server/hours/sun.h"

#define CLOSING_SECONDS 5.0
enum {
    STANDBY_SECONDS = 8,   // after closing, when the picture has faded
    WARMING_SECONDS = 180, // before opening, for projectors
};
// The light moves on in steps, since a viewer works harder while it changes.
#define AMBIENT_STEP 0.01
#define ANGLE_STEP 3.0
#define STEP_SECONDS 20.0
#define LEAP 0.1 // of `ambient`: this much is no passing of time, but a new scene or a new clock
#define LEAP_SECONDS 2.0

// Time stands still in a paused pond, and one that has just started has no picture to fade from.
static double ticks_for(const struct pond *pond, double seconds) {
    return pond->paused || !pond->has_started ? 0 : at_ticks(seconds);
}

static void follow_opening(struct pond *pond, time_t now) {
    const struct opening *opening = &pond->opening;
    struct water *water = &pond->water;
    struct scene *scene = &water->scene;
    if (scene->is_closed == opening->is_open) {
        log_info("the pond is %s", opening->is_open ? "open" : "closed");
        double ticks = ticks_for(pond, CLOSING_SECONDS);
        scene_set_closed(scene, !opening->is_open, water->tick, ticks);
        pond->dark_tick = water->tick + (uint64_t)ticks;
        pond->closing_time = ticks > 0 ? now : 0;
        water->pending.scene = true;
    }
    bool has_faded = now < pond->closing_time || now >= pond->closing_time + STANDBY_SECONDS;
    bool opens_soon = opening->changes_at && opening->changes_at - now <= WARMING_SECONDS;
    bool is_on_standby = scene->is_closed && opening->hours.as.hours.standby && has_faded && !opens_soon;
    water->pending.scene |= is_on_standby != scene->is_on_standby;
    scene->is_on_standby = is_on_standby;
}

// This is no change of the operator's, so it is neither saved nor undone.
static void follow_sun(struct pond *pond, time_t now) {
    const struct hours *hours = &pond->opening.hours.as.hours;
    struct scene *scene = &pond->water.scene;
    const struct look old = scene->look;
    const double hour = (double)(now + zone_offset(pond->opening.zone, now)) / 3600;
    const struct sun sun = sun_at(hour, hours->sunrise, hours->sunset);
    const double gap = fabs(sun.ambient - old.ambient);
    if (gap < AMBIENT_STEP && fabs(sun.angle - old.sun_angle) < ANGLE_STEP) {
        return;
    }
    scene->look.ambient = sun.ambient;
    scene->look.sun_angle = sun.angle;
    const double tick = (double)pond->water.tick;
    const double left = scene->transition.tick + scene->transition.ticks - tick; // of a change of garden
    const double ticks = ticks_for(pond, fmax(gap > LEAP ? LEAP_SECONDS : STEP_SECONDS, left / TICK_RATE));
    transition_begin(&scene->transition, &old, &scene->look, tick, ticks);
    pond->water.pending.scene = true;

    struct command told = {OP_LOOK, .as.look = scene->look};
    command_give(&told, "ambient");
    command_give(&told, "sun_angle");
    events_note(&pond->events, &told, NULL);
}

void day_follow(struct pond *pond, time_t now) {
    opening_follow(&pond->opening, &pond->water.scene, now);
    follow_opening(pond, now);
    if (pond->opening.hours.as.hours.daylight) {
        follow_sun(pond, now);
    }
}

static cJSON *describe_time(const struct zone *zone, time_t time) {
    char text[ZONE_TEXT_BYTES];
    zone_write_time(time, zone_offset(zone, time), text);
    return cJSON_CreateString(text);
}

void day_describe(const struct pond *pond, cJSON *object) {
    const struct opening *opening = &pond->opening;
    cJSON_AddBoolToObject(object, "open", opening->is_open);
    cJSON_AddItemToObject(object, "changes_at",
                          opening->changes_at ? describe_time(opening->zone, opening->changes_at)
                                              : cJSON_CreateNull());
    cJSON_AddItemToObject(object, "local_time", describe_time(opening->zone, clock_calendar()));
}
