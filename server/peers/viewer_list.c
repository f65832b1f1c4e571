#include "server/peers/viewer_list.h"

#include <math.h>
#include <string.h>

#include "common/clock.h"
#include "server/peers/wall_step.h"

#define RATE_SECONDS 2.0 // over which a viewer's bandwidth is averaged
enum {
    MAX_LISTED = 200
};

void viewer_list_count_bytes(struct peer *peer, size_t size) {
    double now = clock_now();
    peer->listing.rate = peer->listing.rate * exp((peer->listing.rate_time - now) / RATE_SECONDS) +
                         (double)size / RATE_SECONDS;
    peer->listing.rate_time = now;
}

static cJSON *describe(struct peer *peer) {
    cJSON *viewer = cJSON_CreateObject();
    viewer_list_count_bytes(peer, 0);
    cJSON_AddStringToObject(viewer, "name", peer->listing.name);
    cJSON_AddStringToObject(viewer, "address", peer->address);
    cJSON_AddNumberToObject(viewer, "bits_per_second", round(8 * peer->listing.rate));
    cJSON_AddNumberToObject(viewer, "frames_waiting", peer->ws.outbox.frames);
    if (peer->listing.has_figures) {
        cJSON_AddNumberToObject(viewer, "delay", peer->listing.figures.delay);
    }
    if (*peer->listing.screen) {
        cJSON_AddStringToObject(viewer, "screen", peer->listing.screen);
    }
    if (*peer->listing.screen && peer->listing.has_figures) {
        cJSON_AddNumberToObject(viewer, "offset", peer->listing.figures.offset);
    }
    return viewer;
}

static cJSON *list_viewers(const struct peers *all) {
    cJSON *list = cJSON_CreateArray();
    int count = 0;
    for (int screens = 1; screens >= 0; screens--) { // which come first, so that a crowd cannot hide them
        for (struct peer *peer = all->first; peer && count < MAX_LISTED; peer = peer->next) {
            if (peer->ws.watch != WATCH_NOTHING && (*peer->listing.screen != 0) == screens) {
                cJSON_AddItemToArray(list, describe(peer));
                count++;
            }
        }
    }
    return list;
}

void viewer_list_answer_anyone(const struct peers *all, struct job *job) {
    for (int i = 0; i < job->batch.count; i++) {
        enum op op = job->batch.entries[i].command.op;
        if (op == OP_PING) {
            job_add_to_reply(job, "time", json_number(all->backend->time(all->backend)));
        } else if (op == OP_VIEWERS && !json_member(job->additions, "list")) {
            job_add_to_reply(job, "list", list_viewers(all));
        } else if (op == OP_STATUS) {
            job_add_to_reply(job, "url",
                             *all->public_url ? cJSON_CreateString(all->public_url) : cJSON_CreateNull());
            job_add_to_reply(job, "bad_datagrams", cJSON_CreateNumber((double)all->counters.bad_datagrams));
            if (all->certificate_expiry > 0) {
                double days = (all->certificate_expiry - (double)clock_calendar()) / (24 * 3600);
                job_add_to_reply(job, "certificate_days", cJSON_CreateNumber(floor(days)));
            }
        }
    }
}

void viewer_list_answer(struct peer *peer, struct job *job) {
    for (int i = 0; i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        if (command->op == OP_PING) {
            peer->listing.figures = command->given ? command->as.ping : peer->listing.figures;
            peer->listing.has_figures |= command->given != 0;
            job_add_to_reply(job, "wall_step", cJSON_CreateNumber(wall_step_find(peer->all)));
        }
    }
    viewer_list_answer_anyone(peer->all, job);
}

void viewer_list_note_subscription(struct peer *peer, const struct job *job) {
    for (int i = 0; i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        if (command->op != OP_SUBSCRIBE || !command->as.subscribe.frames) {
            continue;
        }
        if (strcmp(peer->listing.screen, command->as.subscribe.screen) != 0) {
            peer->listing.screen_since = clock_now();
        }
        memcpy(peer->listing.screen, command->as.subscribe.screen, sizeof peer->listing.screen);
        memcpy(peer->listing.name, command->as.subscribe.name, sizeof peer->listing.name);
    }
}
