// Makes people of a tracker's feet, by where they are. Their ids play no part, since some trackers change
// those in every frame.
#pragma once

#include "server/jobs/job.h"

// For all trackers together.
enum {
    MAX_FEET = 512,
    MAX_WALKERS = 256,
};

// Zero-initialise.
struct feet {
    struct foot {
        struct sender *sender;
        int id;
        int profile;  // enum contact_profile
        double at[2]; // from 0 to 1
        bool has_moved;
    } all[MAX_FEET];
    int count;
    struct walker {
        struct sender *sender;
        int id; // of its touches
        double at[2];
        double seen; // when it last had a foot
        bool has_feet;
    } walkers[MAX_WALKERS]; // the oldest first
    int walker_count;
    int last_id;
};

bool feet_has(const struct feet *feet, const struct sender *sender, int id);
// Notes a touch that has been placed on the pond.
void feet_take(struct feet *feet, struct sender *sender, const struct touch *touch, struct error *warning);
// Takes a foot out, if there is one of that id.
void feet_lift(struct feet *feet, const struct sender *sender, int id);
// After each of a sender's frames. It adds its people's touches to the batch.
void feet_gather(struct feet *feet, struct sender *sender, const struct settings *settings, double time,
                 struct batch *batch);
// Forgets one person whose feet have been gone for a while, and sets the touch that lifts them. Returns their
// sender, or NULL if there is none.
struct sender *feet_take_lost(struct feet *feet, double time, struct command *lift);
void feet_forget(struct feet *feet, const struct sender *sender);
