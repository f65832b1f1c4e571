#include "server/pond/pond.h"

#include "server/water/sources.h"

bool pond_init(struct pond *pond, struct error *error) {
    pond->feeds = (struct feeds){pond->publish, .user = pond->user};
    pond->timed_budget.rate = TOUCH_BUDGET_ADDRESS;
    pond->crowd.rate = TOUCH_BUDGET_CROWD;
    return water_init(&pond->water, error);
}

void pond_send_events(struct pond *pond) {
    for (struct job *event; (event = events_take(&pond->events, pond->water.tick));) {
        pond->publish(pond->user, event);
    }
}

void pond_update(struct pond *pond, bool tick, double time) {
    pond_send_events(pond);
    if (tick) {
        sources_advance(&pond->water);
        strokes_advance(&pond->strokes, &pond->water);
        wakes_advance(&pond->wakes, &pond->water);
    }
    struct water_change change = water_update(&pond->water, tick);
    feeds_follow(&pond->feeds, &pond->water, &change, (struct moment){time, pond->paused});
    if (tick) {
        for (struct job *event; (event = probes_take(&pond->probes, &pond->water));) {
            pond->publish(pond->user, event);
        }
    }
}

static void send_keyframes(struct pond *pond, double time, double interval) {
    feed_set due = feeds_due(&pond->feeds, time, interval);
    if (due) {
        pond_update(pond, false, time);
        feeds_send_keyframes(&pond->feeds, due, &pond->water, (struct moment){time, pond->paused});
    }
}

void pond_send_keyframes(struct pond *pond, double time) {
    send_keyframes(pond, time, 0);
}

void pond_serve_keyframe(struct pond *pond, double time) {
    send_keyframes(pond, time, KEYFRAME_INTERVAL);
}

void pond_drop_gpu(struct pond *pond) {
    for (int i = 0; i < MAX_FEEDS; i++) {
        if (pond->feeds.slots[i].feed) {
            grid_destroy(&pond->feeds.slots[i].feed->region.coarse);
        }
    }
    water_drop_gpu(&pond->water);
}

void pond_destroy(struct pond *pond) {
    pond_send_events(pond);
    while (pond->probes.count) {
        probes_set(&pond->probes, pond->probes.all[0].sender, NULL, 0);
    }
    strokes_clear(&pond->strokes);
    feeds_destroy(&pond->feeds);
    water_destroy(&pond->water);
}
