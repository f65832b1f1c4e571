#include "server/pond/subscriptions.h"

// With NULL, it stops watching.
static void watch(struct pond *pond, struct sender *sender, const struct subscription *wish, double time) {
    int old = sender->feed;
    if (wish) {
        struct feed_request request = feed_request_of(wish);
        sender->feed = feeds_join(&pond->feeds, &request, &pond->water.scene.settings, time);
    }
    if (sender->watching) {
        feeds_leave(&pond->feeds, old);
    }
    sender->watching = wish != NULL;
}

void subscriptions_change(struct pond *pond, struct job *job, const struct command *command, double time) {
    const struct subscription *wish = &command->as.subscribe;
    unsigned hears = job->sender->hears;
    const bool wanted[EVENT_KINDS] = {wish->touches, wish->commands, wish->life};
    for (int kind = 0; kind < EVENT_KINDS; kind++) {
        if (command_has(command, event_names[kind])) {
            hears = wanted[kind] ? hears | 1U << kind : hears & ~(1U << kind);
        }
    }
    if (hears != job->sender->hears) {
        pond_send_events(pond); // which are from before it asked
        events_set_hearing(&pond->events, job->sender, hears);
    }
    job->stream = wish->frames ? STREAM_STARTS : STREAM_STOPS;
    watch(pond, job->sender, wish->frames && !job->sender->behind_edge ? wish : NULL, time);
    job->feeds = (feed_set)1 << job->sender->feed;
}

void subscriptions_end(struct pond *pond, struct sender *sender, double time) {
    watch(pond, sender, NULL, time);
    events_set_hearing(&pond->events, sender, 0);
    probes_set(&pond->probes, sender, NULL, 0);
}
