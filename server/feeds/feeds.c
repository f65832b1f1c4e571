#include "server/feeds/feeds.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/mem.h"
#include "server/process/heartbeat.h"

#define MOST_AREA 6.0   // of all regions together, in ponds
#define OPENED_AREA 2.0 // a second, since each new feed starts by encoding all its water

// Of the time, for all the feeds together that are not predicted. They leave out ticks to keep within it.
#define UNPREDICTED_SHARE 0.35

// These two places are kept for format 1, which every client reads, so that there is always a feed to give.
enum {
    WHOLE,
    OVERVIEW,
    FIRST_FREE
};

static feed_set bit(int number) {
    return (feed_set)1 << number;
}

static bool is_region(const struct feed_request *request) {
    return feed_request_area(request) < 1;
}

// Each of these two returns -1 if there is none.
static int find_equal(const struct feeds *feeds, const struct feed_request *request) {
    for (int i = 0; i < MAX_FEEDS; i++) {
        if (feeds->slots[i].feed && feed_request_equal(&feeds->slots[i].feed->request, request)) {
            return i;
        }
    }
    return -1;
}

static int find_vacant(const struct feeds *feeds) {
    for (int i = FIRST_FREE; i < MAX_FEEDS; i++) {
        if (!feeds->slots[i].feed) {
            return i;
        }
    }
    return -1;
}

static int open_feed(struct feeds *feeds, int number, const struct feed_request *request) {
    struct feed *feed = feeds->slots[number].feed = mem_alloc(1, sizeof *feed);
    feed->request = *request;
    feed->life = &feeds->life;
    feed->cards = &feeds->cards;
    feed->encoder.format = request->format;
    feed->encoder.feed = number;
    feeds->slots[number].last_keyframe_time = -INFINITY;
    return number;
}

// The whole pond, or its overview. With no room for the format that is wanted, it is in format 1.
static int find_whole(struct feeds *feeds, int format, bool overview) {
    struct feed_request request = feed_request_whole(format);
    request.overview = overview;
    int number = find_equal(feeds, &request);
    if (number >= 0) {
        return number;
    }
    if (format == 1) {
        return open_feed(feeds, overview ? OVERVIEW : WHOLE, &request);
    }
    number = find_vacant(feeds);
    return number >= 0 ? open_feed(feeds, number, &request) : find_whole(feeds, 1, overview);
}

static int find_region(struct feeds *feeds, const struct feed_request *request, double time) {
    int best = -1;
    double best_area = 1;
    double area = feed_request_area(request);
    double total = area;
    for (int i = MAX_FEEDS - 1; i >= FIRST_FREE; i--) {
        const struct feed_request *other = feeds->slots[i].feed ? &feeds->slots[i].feed->request : NULL;
        if (other && is_region(other)) {
            total += feed_request_area(other);
            if (feed_request_contains(other, request) && feed_request_area(other) < best_area) {
                best = i;
                best_area = feed_request_area(other);
            }
        }
    }
    int vacant = find_vacant(feeds);
    if (vacant >= 0 && total <= MOST_AREA && best_area > area &&
        token_bucket_take(&feeds->new_area, area, OPENED_AREA, 4 * MOST_AREA, time)) {
        return open_feed(feeds, vacant, request);
    }
    return best >= 0 ? best : find_whole(feeds, request->format, false);
}

static void close_feed(struct feeds *feeds, int number) {
    if (feeds->slots[number].feed) {
        feed_destroy(feeds->slots[number].feed);
        free(feeds->slots[number].feed);
        feeds->slots[number].feed = NULL;
    }
}

int feeds_join(struct feeds *feeds, const struct feed_request *request, const struct settings *settings,
               double time) {
    int number = find_whole(feeds, request->format, false);
    if (request->overview) { // which is sent the whole while the pond is small
        number = find_whole(feeds, feeds->slots[number].feed->request.format, true);
        find_whole(feeds, feeds->slots[number].feed->request.format, false);
    } else if (is_region(request) && !feed_request_widens(request, settings)) {
        number = find_region(feeds, request, time);
    }
    feeds->slots[number].watchers++;
    feeds->watchers++;
    feeds->wanted |= bit(number);
    return number;
}

// The whole and the overview stay, with their numbering and their limit on keyframes.
void feeds_leave(struct feeds *feeds, int number) {
    feeds->watchers--;
    if (--feeds->slots[number].watchers == 0) {
        feeds->wanted &= ~bit(number);
        feeds->snaps_wanted &= ~bit(number);
        if (is_region(&feeds->slots[number].feed->request)) {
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
    struct feed_request request = feeds->slots[number].feed->request;
    if (is_region(&request) || overview_factor(water->shape.columns, water->shape.rows) > 1) {
        return own;
    }
    if (request.overview) {
        return 0;
    }
    request.overview = true;
    int overview = find_equal(feeds, &request);
    return overview >= 0 && feeds->slots[overview].watchers ? own | bit(overview) : own;
}

static void publish(struct feeds *feeds, enum job_kind kind, feed_set listeners, struct buffer frame) {
    struct job *job = job_create(kind, NULL);
    job->result = frame;
    job->feeds = listeners;
    feeds->publish(feeds->user, job);
}

static void follow(struct feeds *feeds, int number, struct water *water, const struct water_change *change,
                   struct moment moment) {
    struct buffer frame = {0};
    if (feed_follow(feeds->slots[number].feed, water, change, moment, &frame)) {
        publish(feeds, JOB_FRAME, audience(feeds, number, water), frame);
    }
    heartbeat_beat();
}

// These take long, so they come last, and rest in proportion. A step waits for them, as its time is its own.
static void follow_unpredicted(struct feeds *feeds, feed_set chosen, struct water *water,
                               const struct water_change *change, struct moment moment) {
    for (int i = 0; i < MAX_FEEDS; i++) {
        struct feed_slot *slot = &feeds->slots[i];
        if (!(chosen & bit(i))) {
            continue;
        }
        if (!moment.paused && clock_now() < slot->rests_until && feed_leave_out(slot->feed, water, change)) {
            continue;
        }
        water_read(water); // the wait for the GPU is not this feed's cost
        double start = clock_now();
        follow(feeds, i, water, change, moment);
        slot->rests_until = start + (clock_now() - start) * __builtin_popcountll(chosen) / UNPREDICTED_SHARE;
    }
}

static bool is_wanted(const struct feeds *feeds, int number, const struct water *water) {
    return feeds->slots[number].feed && !feeds->congested && audience(feeds, number, water);
}

void feeds_predict(struct feeds *feeds, struct water *water, const struct water_change *change) {
    for (int i = 0; i < MAX_FEEDS; i++) {
        if (is_wanted(feeds, i, water)) {
            feed_predict(feeds->slots[i].feed, water, change);
            heartbeat_beat();
        }
    }
}

void feeds_follow(struct feeds *feeds, struct water *water, const struct water_change *change,
                  struct moment moment) {
    feed_set unpredicted = 0;
    for (int i = 0; i < MAX_FEEDS; i++) {
        struct feed *feed = feeds->slots[i].feed;
        if (!feed) {
            continue;
        }
        if (!is_wanted(feeds, i, water)) {
            feed_skip(feed);
        } else if (feed_is_unpredicted(feed, water) && !water->resting) {
            unpredicted |= bit(i);
        } else {
            follow(feeds, i, water, change, moment);
        }
    }
    follow_unpredicted(feeds, unpredicted, water, change, moment);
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
    life_tracks_destroy(&feeds->life);
    visitor_cards_destroy(&feeds->cards);
}
