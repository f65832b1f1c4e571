// Whether the pond is open. That follows from the scene's `hours` and the time alone, and never from what
// went before.
#pragma once

#include "protocol/hours/timetable.h"
#include "protocol/scene/scene.h"
#include "server/hours/zone.h"

// Zero-initialise.
struct opening {
    struct command hours;
    struct zone *zone;
    struct timetable table;
    time_t worked_out; // when the next two were
    bool is_open;
    time_t changes_at; // or 0, if that is not within a year
};

void opening_follow(struct opening *opening, const struct scene *scene, time_t now);
// Once the command `given` has been merged into the scene's `hours`: a choice by hand gets its end, and new
// hours end an earlier choice.
void opening_settle_hand(struct command *hours, const struct command *given, time_t now);
void opening_destroy(struct opening *opening);
