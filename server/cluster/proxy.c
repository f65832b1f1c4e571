#include "server/cluster/proxy.h"

#include <string.h>

#include "common/clock.h"
#include "common/maths.h"
#include "server/peers/peer.h"

_Static_assert(MAX_SLOTS > MAX_FEEDS + MAX_PEERS + 2 * RESERVED_PEERS + 1, "every peer must find a slot");

// What a visitor's message of dents counts here, so that all edges together send the origin 2,000 a second
// at most. The origin then prices them properly.
#define MESSAGE_COST (TOUCH_BUDGET_CROWD / 2000)

static const struct command *only_command(const struct job *job, enum op op) {
    return job->batch.count == 1 && job->batch.entries->command.op == op ? &job->batch.entries->command
                                                                         : NULL;
}

static bool is_local(const struct command *command) {
    return command->op == OP_PING || command->op == OP_LOGIN || command->op == OP_VIEWERS ||
           (command->op == OP_SUBSCRIBE && !command_has(command, "screen") &&
            !command_has(command, "touches") && !command_has(command, "commands") &&
            !command_has(command, "life"));
}

static bool answer_from_cache(struct proxy *proxy, struct job *job) {
    const struct command *command = only_command(job, OP_PICTURE);
    cJSON *part = command ? picture_cache_get(&proxy->pictures, &command->as.picture,
                                              mirrors_picture_id(proxy->mirrors, command->as.picture.name))
                          : NULL;
    if (part) {
        job_add_to_reply(job, "picture", part);
    }
    return part != NULL;
}

static bool may_stir(struct proxy *proxy, struct job *job) {
    bool stirs = false;
    bool lifts = false;
    for (int i = 0; i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        stirs |= !(op_specs[command->op].traits & OP_READ_ONLY);
        lifts |= command->op == OP_TOUCH && command->as.touch.phase == TOUCH_UP;
    }
    proxy->crowd.rate = TOUCH_BUDGET_CROWD / max_int(proxy->uplink->stirring, 1);
    return job->batch.role == ROLE_CONTROL || !stirs || lifts ||
           touch_budget_pay(&job->sender->budget, &proxy->crowd, MESSAGE_COST, clock_now()) ||
           error_set(
               &job->error, ERROR_BUSY,
               "that is more than a visitor's share of the water: send fewer dents, or show a control token");
}

static bool needs_origin(struct proxy *proxy, struct job *job) {
    bool needed = job->kind == JOB_STATE || job->kind == JOB_HEIGHTS;
    for (int i = 0; i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        needed |= !is_local(command) || (command->op == OP_SUBSCRIBE && !job->sender->can_watch);
    }
    if (job->error.code || job->kind == JOB_LEAVE) {
        return false;
    }
    if (!proxy->uplink->up) {
        return error_set(&job->error, ERROR_UNAVAILABLE, "this edge has no connection to the pond's origin");
    }
    if (job->batch.document.text.size > MAX_EDGE_MESSAGE_BYTES) {
        return error_set(&job->error, ERROR_TOO_LARGE,
                         "the message is over %d bytes, too large for an edge: send one picture at a time, "
                         "or send it to the origin",
                         MAX_EDGE_MESSAGE_BYTES);
    }
    return needed && !answer_from_cache(proxy, job) && may_stir(proxy, job);
}

static void watch(struct proxy *proxy, struct sender *sender, const struct subscription *wish) {
    int old = sender->feed;
    sender->feed = wish ? mirrors_join(proxy->mirrors, wish) : old;
    if (sender->watching) {
        mirrors_leave(proxy->mirrors, old);
    }
    sender->watching = wish != NULL;
}

// Adds the edge's own part, such as its clock and its viewers, to the origin's reply.
static void amend_reply(struct proxy *proxy, struct job *job) {
    const struct command *picture = only_command(job, OP_PICTURE);
    cJSON *reply = job->additions || picture
                       ? cJSON_ParseWithLength((const char *)job->result.data, job->result.size)
                       : NULL;
    if (!reply) {
        return;
    }
    if (picture) {
        picture_cache_put(&proxy->pictures, &picture->as.picture, json_member(reply, "picture"));
    }
    cJSON *amended = json_exact(reply);
    if (json_member(reply, "viewers")) {
        job_add_to_reply(job, "viewers", cJSON_CreateNumber(proxy->mirrors->watchers));
    }
    for (const cJSON *own = job->additions ? job->additions->child : NULL; own; own = own->next) {
        cJSON_DeleteItemFromObjectCaseSensitive(amended, own->string);
        cJSON_AddItemToObject(amended, own->string, cJSON_Duplicate(own, true));
    }
    job->result.size = 0;
    json_flush(amended, &job->result);
    cJSON_Delete(reply);
}

static void finish(struct proxy *proxy, struct job *job) {
    for (int i = 0; !job->error.code && proxy->uplink->up && i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        if (command->op == OP_SUBSCRIBE) {
            watch(proxy, job->sender, command->as.subscribe.frames ? &command->as.subscribe : NULL);
            job->stream = command->as.subscribe.frames ? STREAM_STARTS : STREAM_STOPS;
            job->feeds = (feed_set)1 << job->sender->feed;
        }
    }
    job->hears = job->sender->hears;
    if (!job->result.size) {
        job_reply(job, uplink_tick(proxy->uplink));
    } else if (!job->error.code && job->kind == JOB_COMMANDS) {
        amend_reply(proxy, job);
    }
}

static void drain(struct proxy *proxy, struct proxy_slot *place) {
    while (place->jobs.first && place->jobs.first->is_away == place->jobs.first->is_back) {
        struct job *job = job_list_take(&place->jobs, NULL);
        if (job->kind == JOB_LEAVE) {
            watch(proxy, place->sender, NULL);
            if (place->known) {
                channel_add(&proxy->uplink->out, RECORD_LEAVE, (int)(place - proxy->slots), NULL, NULL);
            }
            *place = (struct proxy_slot){0};
        } else {
            finish(proxy, job);
        }
        job_list_add(&proxy->uplink->done, job);
    }
}

// Slots are taken in turn, so that what is still on its way to one who has left finds nobody there.
static struct proxy_slot *slot_of(struct proxy *proxy, struct sender *sender) {
    while (!sender->slot) {
        proxy->last_slot = max_int((proxy->last_slot + 1) % MAX_SLOTS, MAX_FEEDS);
        if (!proxy->slots[proxy->last_slot].sender) {
            proxy->slots[proxy->last_slot].sender = sender;
            sender->slot = proxy->last_slot;
        }
    }
    return &proxy->slots[sender->slot];
}

void proxy_submit(struct proxy *proxy, struct job *job) {
    struct proxy_slot *place = slot_of(proxy, job->sender);
    job->is_away = needs_origin(proxy, job);
    if (job->is_away) {
        uplink_send_job(proxy->uplink, job->sender->slot, job, &job->batch.document.text);
        place->known = true;
    }
    // Nobody is left to hear the answers, and the origin must learn of that now, to end any step.
    for (struct job *earlier = place->jobs.first; earlier && job->kind == JOB_LEAVE;
         earlier = earlier->next) {
        earlier->is_back = earlier->is_away;
    }
    job_list_add(&place->jobs, job);
    drain(proxy, place);
}

static enum error_code code_in(const struct buffer *refusal) {
    cJSON *reply = cJSON_ParseWithLength((const char *)refusal->data, refusal->size);
    const char *name = cJSON_GetStringValue(json_member(json_member(reply, "error"), "code"));
    enum error_code code = ERROR_UNAVAILABLE;
    for (int each = ERROR_NONE + 1; name && each < ERROR_COUNT; each++) {
        code = strcmp(name, error_name(each)) == 0 ? (enum error_code)each : code;
    }
    cJSON_Delete(reply);
    return code;
}

void proxy_take_reply(struct proxy *proxy, int slot, struct reader in) {
    unsigned hears = (unsigned)reader_uint(&in, 1);
    bool refused = reader_uint(&in, 1);
    int feed = reader_int_within(&in, 1, 0, MAX_FEEDS - 1);
    uint64_t tick = reader_uint(&in, 8);
    struct job *job = proxy->slots[slot].jobs.first; // which is away, or it would have been drained
    if (slot < MAX_FEEDS) {
        mirrors_take_feed(proxy->mirrors, slot, feed);
    } else if (job) {
        if (tick > uplink_tick(proxy->uplink)) {
            proxy->uplink->tick = tick;
            proxy->uplink->time = uplink_time(proxy->uplink);
        }
        buffer_append(&job->result, in.data, in.left);
        job->error.code = refused ? code_in(&job->result) : ERROR_NONE;
        job->sender->hears = job->kind == JOB_COMMANDS ? hears : job->sender->hears;
        job->is_back = true;
        drain(proxy, &proxy->slots[slot]);
    }
}

void proxy_take_event(struct proxy *proxy, int slot, struct reader in) {
    unsigned kind = (unsigned)reader_uint(&in, 1);
    if (kind || proxy->slots[slot].sender) {
        struct job *job = job_create(JOB_EVENT, kind ? NULL : proxy->slots[slot].sender);
        job->hears = kind;
        buffer_append(&job->result, in.data, in.left);
        job_list_add(&proxy->uplink->done, job);
    }
}

void proxy_reset(struct proxy *proxy) {
    for (struct proxy_slot *place = proxy->slots; place < proxy->slots + MAX_SLOTS; place++) {
        for (struct job *job = place->jobs.first; job; job = job->next) {
            if (job->is_away) {
                job->is_back = true;
                error_format(&job->error, ERROR_UNAVAILABLE,
                             "this edge lost the pond's origin, which may or may not have carried that out");
            }
        }
        if (place->sender) {
            place->known = place->sender->watching = false;
            drain(proxy, place);
        }
    }
}

void proxy_destroy(struct proxy *proxy) {
    for (int slot = 0; slot < MAX_SLOTS; slot++) {
        job_list_clear(&proxy->slots[slot].jobs);
    }
    picture_cache_destroy(&proxy->pictures);
}
