#include "server/pond/pond.h"

#include "common/clock.h"
#include "server/dents/sources.h"
#include "server/life/roster.h"
#include "server/pond/life_report.h"

void pond_init(struct pond *pond, struct solver *solver, struct bands *bands) {
    pond->feeds = (struct feeds){pond->publish, .user = pond->user};
    pond->timed_budget.rate = TOUCH_BUDGET_ADDRESS;
    pond->crowd.rate = TOUCH_BUDGET_CROWD;
    water_init(&pond->water, solver, bands);
}

void pond_set_scene(struct pond *pond, const struct scene *scene) {
    water_set_scene(&pond->water, scene);
    roster_set_scene(&pond->life, scene);
    pond->scene_revision++;
}

void pond_count_use(struct pond *pond, enum usage_kind kind) {
    if (pond->has_started && !pond->is_playing && pond->opening.is_open) {
        const time_t now = clock_calendar();
        usage_count(&pond->usage, kind, now, zone_offset(pond->opening.zone, now));
    }
}

void pond_send_events(struct pond *pond) {
    for (struct job *event; (event = events_take(&pond->events, pond->water.tick));) {
        pond->publish(pond->user, event);
    }
}

void pond_end_invitation(struct pond *pond) {
    if (invitation_interrupt(&pond->invitation, pond->water.tick)) {
        strokes_end_inviting(&pond->strokes);
        if (pond->life.lure.invites) {
            pond->life.lure.duration = 0;
        }
    }
}

static void report_tick(struct pond *pond) {
    for (struct job *event; (event = probes_take(&pond->probes, &pond->water));) {
        pond->publish(pond->user, event);
    }
    if (pond->events.listeners[EVENT_LIFE]) {
        events_note_life(&pond->events, life_report_deeds(&pond->life));
        pond_send_events(pond);
    }
}

void pond_update(struct pond *pond, bool tick, double time) {
    pond_send_events(pond);
    struct fingertips fingertips;
    fingertips.count = 0;
    if (tick) {
        sources_advance(&pond->water);
        strokes_advance(&pond->strokes, &pond->water, &fingertips);
        wakes_advance(&pond->wakes, &pond->water, &fingertips);
        crowding_advance(&pond->crowding, &fingertips, pond->wakes.crowd, &pond->water);
        life_stir(&pond->life, &pond->water);
    }
    if (pond->water.scene.is_closed && pond->water.tick >= pond->dark_tick) {
        water_flatten(&pond->water);
    }
    struct water_change change = water_update(&pond->water, tick);
    feeds_predict(&pond->feeds, &pond->water, &change); // before floaters make anyone wait for the GPU
    roster_settle(&pond->life, &pond->water);
    if (tick) {
        life_advance(&pond->life, &pond->water, &fingertips);
    }
    life_tracks_follow(&pond->feeds.life, &pond->life, tick);
    visitor_cards_follow(&pond->feeds.cards, &pond->life.guests, pond->water.tick);
    feeds_follow(&pond->feeds, &pond->water, &change, (struct moment){time, pond->paused});
    if (tick) {
        report_tick(pond);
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

void pond_destroy(struct pond *pond) {
    pond_send_events(pond);
    while (pond->probes.count) {
        probes_set(&pond->probes, pond->probes.all[0].sender, NULL, 0);
    }
    pond_end_invitation(pond);
    strokes_clear(&pond->strokes);
    input_log_destroy(&pond->inputs);
    history_destroy(&pond->history);
    usage_destroy(&pond->usage);
    opening_destroy(&pond->opening);
    life_destroy(&pond->life);
    feeds_destroy(&pond->feeds);
    water_destroy(&pond->water);
}
