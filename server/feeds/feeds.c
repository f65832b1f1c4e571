#include "server/feeds/feeds.h"

#include <stdlib.h>

#include "common/mem.h"
#include "server/process/heartbeat.h"

#define MOST_AREA 6.0   // of all regions together, in ponds
#define OPENED_AREA 2.0 // a second, since each new feed starts by encoding all its water

enum {
    WHOLE,
    OVERVIEW,
    FIRST_REGION
};

static const struct feed_request whole = {false, {0, 0, REGION_PARTS, REGION_PARTS}};

static feed_set bit(int number) {
    return (feed_set)1 << number;
}

static int find_region(struct feeds *feeds, const struct feed_request *request, double time) {
    int vacant = 0;
    int best = WHOLE;
    double best_area = 1;
    double total = feed_request_area(request);
    for (int i = MAX_FEEDS - 1; i >= FIRST_REGION; i--) {
        const struct feed *feed = feeds->slots[i].feed;
        vacant = feed ? vacant : i;
        total += feed ? feed_request_area(&feed->request) : 0;
        if (feed && feed_request_contains(&feed->request, request) &&
            feed_request_area(&feed->request) < best_area) {
            best = i;
            best_area = feed_request_area(&feed->request);
        }
    }
    return vacant && total <= MOST_AREA && best_area > feed_request_area(request) &&
                   token_bucket_take(&feeds->new_area, feed_request_area(request), OPENED_AREA, 4 * MOST_AREA,
                                     time)
               ? vacant
               : best;
}

static void open_feed(struct feeds *feeds, int number, const struct feed_request *request) {
    if (!feeds->slots[number].feed) {
        struct feed *feed = feeds->slots[number].feed = mem_alloc(1, sizeof *feed);
        feed->request = number == WHOLE ? whole : *request;
        feed->encoder.feed = number;
        feeds->slots[number].last_keyframe_time = -INFINITY;
    }
}

static void close_feed(struct feeds *feeds, int number) {
    if (feeds->slots[number].feed) {
        feed_destroy(feeds->slots[number].feed);
        free(feeds->slots[number].feed);
        feeds->slots[number].feed = NULL;
    }
}

int feeds_join(struct feeds *feeds, const struct feed_request *request, double time) {
    int number = request->overview ? OVERVIEW : find_region(feeds, request, time);
    open_feed(feeds, WHOLE, NULL);
    open_feed(feeds, number, request);
    feeds->slots[number].watchers++;
    feeds->watchers++;
    feeds->wanted |= bit(number);
    return number;
}

// The first two stay, with their numbering and their limit on keyframes.
void feeds_leave(struct feeds *feeds, int number) {
    feeds->watchers--;
    if (--feeds->slots[number].watchers == 0) {
        feeds->wanted &= ~bit(number);
        feeds->snaps_wanted &= ~bit(number);
        if (number >= FIRST_REGION) {
            close_feed(feeds, number);
        }
    }
}

int feeds_count(const struct feeds *feeds) {
    int count = 0;
    for (int i = 0; i < MAX_FEEDS; i++) {
        count += feeds->slots[i].feed && feeds->slots[i].feed->following;
    }
    return count;
}

// Who gets a feed's frames. A pond that needs no overview gives its watchers the whole.
static feed_set audience(const struct feeds *feeds, int number, const struct water *water) {
    feed_set own = feeds->slots[number].watchers ? bit(number) : 0;
    if (number >= FIRST_REGION || overview_factor(water->shape.columns, water->shape.rows) > 1) {
        return own;
    }
    if (number == OVERVIEW) {
        return 0;
    }
    return feeds->slots[OVERVIEW].watchers ? own | bit(OVERVIEW) : own;
}

static void publish(struct feeds *feeds, enum job_kind kind, feed_set listeners, struct buffer frame) {
    struct job *job = job_create(kind, NULL);
    job->result = frame;
    job->feeds = listeners;
    feeds->publish(feeds->user, job);
}

void feeds_follow(struct feeds *feeds, struct water *water, const struct water_change *change,
                  struct moment moment) {
    for (int i = 0; i < MAX_FEEDS; i++) {
        struct feed *feed = feeds->slots[i].feed;
        struct buffer frame = {0};
        if (feed && (feeds->congested || !audience(feeds, i, water))) {
            feed_skip(feed);
        } else if (feed && feed_follow(feed, water, change, moment, &frame)) {
            publish(feeds, JOB_FRAME, audience(feeds, i, water), frame);
        }
        heartbeat_beat();
    }
}

feed_set feeds_due(const struct feeds *feeds, double time, double interval) {
    feed_set due = 0;
    for (int i = 0; (feeds->wanted | feeds->snaps_wanted) && !feeds->congested && i < MAX_FEEDS; i++) {
        if (feeds->slots[i].watchers && time >= feeds->slots[i].last_keyframe_time + interval) {
            due |= (feeds->wanted | feeds->snaps_wanted) & bit(i);
        }
    }
    return due;
}

void feeds_send_keyframes(struct feeds *feeds, feed_set chosen, const struct water *water,
                          struct moment moment) {
    for (int i = 0; i < MAX_FEEDS; i++) {
        struct feed *feed = feeds->slots[i].feed;
        feed_set listeners = feed ? audience(feeds, i, water) : 0;
        if (!(listeners & chosen)) {
            continue;
        }
        struct buffer snap = {0};
        struct buffer key = {0};
        if (feed_snap(feed, water, moment, &snap)) {
            publish(feeds, JOB_FRAME, listeners, snap);
        }
        if (feeds->wanted & listeners) {
            feed_keyframe(feed, water, moment, &key);
            publish(feeds, JOB_KEYFRAME, listeners, key);
        }
        heartbeat_beat();
        feeds->wanted &= ~listeners;
        feeds->snaps_wanted &= ~listeners;
        for (int served = 0; served < MAX_FEEDS; served++) {
            if (listeners & bit(served)) {
                feeds->slots[served].last_keyframe_time = moment.time;
            }
        }
    }
}

void feeds_destroy(struct feeds *feeds) {
    for (int i = 0; i < MAX_FEEDS; i++) {
        close_feed(feeds, i);
    }
}
