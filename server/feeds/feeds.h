// All the feeds in use, and who is owed a keyframe. Belongs to the tick thread.
#pragma once

#include "server/feeds/feed.h"
#include "server/jobs/job.h"

// Zero-initialise, and set the first two.
struct feeds {
    void (*publish)(void *user, struct job *job);
    void *user;
    struct feed_slot {
        struct feed *feed; // NULL while it has no watchers
        int watchers;
        double last_keyframe_time;
        double rests_until; // by clock_now, if it is not predicted
    } slots[MAX_FEEDS];
    // The owner has these two follow each update, before the feeds do.
    struct life_tracks life;
    struct visitor_cards cards;
    int watchers;
    feed_set wanted, snaps_wanted; // of keyframes, and of just the snap before one
    struct token_bucket new_area;
    bool congested; // set by the owner while frames are not being collected: none are made
};

// Returns the feed's number. When there is no room for another region, it is one that holds the region.
// Its format may be older than the request's.
int feeds_join(struct feeds *feeds, const struct feed_request *request, const struct settings *settings,
               double time);
void feeds_leave(struct feeds *feeds, int number);
int feeds_count(const struct feeds *feeds);

// These two follow an update of the water. The first does what needs none of its heights, while the GPU is
// still at work on them.
void feeds_predict(struct feeds *feeds, struct water *water, const struct water_change *change);
void feeds_follow(struct feeds *feeds, struct water *water, const struct water_change *change,
                  struct moment moment);
// Those that are wanted, and whose last keyframe is at least `interval` old.
feed_set feeds_due(const struct feeds *feeds, double time, double interval);
// Just after feeds_follow.
void feeds_send_keyframes(struct feeds *feeds, feed_set chosen, const struct water *water,
                          struct moment moment);
void feeds_destroy(struct feeds *feeds);
