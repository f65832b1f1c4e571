#include "server/pond/releases.h"

#include <string.h>

#include "server/life/roster.h"

static uint64_t address_of(const struct sender *sender) {
    return sender->budget.parent ? sender->budget.parent->address : 0;
}

static bool check_visitors_release(struct guests *guests, const struct visitors *rules,
                                   const struct sender *sender, const struct release *release,
                                   struct error *error) {
    if (rules->koi == KOI_RULE_OFF) {
        return error_set(error, ERROR_CONFLICT,
                         "this pond takes no koi from visitors: its operator can allow them with the command "
                         "\"visitors\"");
    }
    const struct guest *own = guests_find_by_key(guests, release->key);
    int others = 0;
    for (const struct guest *guest = guests->all; guest < guests->all + MAX_DRAWINGS; guest++) {
        others += *guest->key && guest->address == address_of(sender) && guest->state != GUEST_LEAVING &&
                  guest != own;
    }
    return others < rules->koi_per_address ||
           error_set(error, ERROR_LIMIT,
                     "this address is at its limit of %d koi: wait until one has swum away",
                     rules->koi_per_address);
}

static bool check_release(struct guests *guests, const struct scene *scene, const struct sender *sender,
                          const struct release *release, int earlier, struct error *error) {
    const struct visitors rules = scene_visitors(scene);
    if (*release->key && earlier) {
        return error_set(error, ERROR_LIMIT, "a visitor may release one koi in a message");
    }
    if (*release->key && !check_visitors_release(guests, &rules, sender, release, error)) {
        return false;
    }
    return roster_check_room(scene, error) &&
           (guests->count + earlier < MAX_DRAWINGS ||
            error_set(error, ERROR_LIMIT,
                      "%d painted koi are swimming or waiting, which is the limit: try again later",
                      MAX_DRAWINGS));
}

static struct guest *find(struct guests *guests, const struct koi_request *request) {
    return *request->key ? guests_find_by_key(guests, request->key) : guests_find(guests, request->id);
}

static bool check_request(struct guests *guests, const struct koi_request *request, struct error *error) {
    const struct guest *guest = find(guests, request);
    if (!guest) {
        return error_set(error, ERROR_NOT_FOUND, "no koi has that \"%s\": it may have swum away",
                         *request->key ? "key" : "id");
    }
    return request->action != KOI_CALL || guest->state != GUEST_PENDING ||
           error_set(error, ERROR_CONFLICT, "that koi is still waiting for approval");
}

bool releases_check(struct pond *pond, const struct scene *scene, const struct sender *sender,
                    const struct command *command, int earlier, struct error *error) {
    struct guests *guests = &pond->life.guests;
    return command->op == OP_RELEASE
               ? check_release(guests, scene, sender, &command->as.release, earlier, error)
               : check_request(guests, &command->as.koi, error);
}

static void note_request(struct pond *pond, const struct guest *guest, const struct koi_request *request) {
    struct command told = {
        OP_KOI, .as.koi = {.action = request->action, .id = guest->id, .x = request->x, .y = request->y}};
    command_give(&told, "action");
    command_give(&told, "id");
    if (request->action == KOI_CALL) {
        command_give(&told, "x");
        command_give(&told, "y");
    }
    events_note(&pond->events, &told, NULL);
}

static void admit(struct pond *pond, struct guest *guest) {
    guests_admit(&pond->life.guests, guest, scene_visitors(&pond->water.scene).koi_stay);
    roster_want_guests(&pond->life, &pond->water.scene);
    struct buffer text = {0};
    markings_write_text(&guest->markings, &text);
    struct command told = {OP_RELEASE, .as.release = {.markings = blob_create(text.data, text.size),
                                                      .x = guest->at[0],
                                                      .y = guest->at[1],
                                                      .id = guest->id}};
    told.given = UINT64_MAX;
    events_note(&pond->events, &told, NULL);
    blob_release(told.as.release.markings);
    buffer_destroy(&text);
}

static void dismiss(struct pond *pond, struct guest *guest) {
    if (guest->state != GUEST_PENDING) {
        note_request(pond, guest, &(struct koi_request){.action = KOI_REMOVE});
    }
    guests_dismiss(&pond->life.guests, guest);
}

// Ids are scattered, so that those of a recording are unlikely to be a live pond's too.
static int make_id(struct guests *guests, const struct markings *markings) {
    uint64_t random = guests->turns;
    for (int i = 0; i < MARKINGS_CELLS; i++) {
        random = random * MARKINGS_COLOURS + markings->cells[i];
    }
    int id;
    do {
        id = 1 + (int)(random_next(&random) * MAX_GUEST_ID);
    } while (guests_find(guests, id));
    return id;
}

// It takes the place of any with the same key or id.
static void release(struct pond *pond, const struct sender *sender, const struct command *command) {
    const struct release *wish = &command->as.release;
    const struct visitors rules = scene_visitors(&pond->water.scene);
    struct guests *guests = &pond->life.guests;
    bool has_id = command_has(command, "id");
    struct guest *old = has_id ? guests_find(guests, wish->id) : guests_find_by_key(guests, wish->key);
    if (old) {
        dismiss(pond, old);
    }
    struct guest *guest = guests_add(guests, rules.koi_stay);
    markings_read_text(&guest->markings, wish->markings->data, wish->markings->size, &(struct error){0});
    guest->id = has_id ? wish->id : make_id(guests, &guest->markings);
    memcpy(guest->key, wish->key, strlen(wish->key) + 1);
    guest->address = address_of(sender);
    guest->at[0] = wish->x;
    guest->at[1] = wish->y;
    if (!*wish->key || rules.koi == KOI_RULE_AT_ONCE) {
        admit(pond, guest);
    }
}

bool releases_apply(struct pond *pond, const struct sender *sender, const struct command *command,
                    struct error *error) {
    if (!releases_check(pond, &pond->water.scene, sender, command, 0, error)) {
        return false;
    }
    if (command->op == OP_RELEASE) {
        release(pond, sender, command);
        pond_count_use(pond, USAGE_KOI);
        return true;
    }
    const struct koi_request *request = &command->as.koi;
    struct guest *guest = find(&pond->life.guests, request);
    if (request->action == KOI_CALL) {
        guests_call(guest, (const double[]){request->x, request->y});
        note_request(pond, guest, request);
    } else if (request->action == KOI_REMOVE) {
        dismiss(pond, guest);
    } else if (guest->state == GUEST_PENDING) {
        admit(pond, guest);
    }
    return true;
}

void releases_follow_rule(struct pond *pond) {
    struct guests *guests = &pond->life.guests;
    if (!guests->count || scene_visitors(&pond->water.scene).koi != KOI_RULE_OFF) {
        return;
    }
    for (struct guest *guest = guests->all; guest < guests->all + MAX_DRAWINGS; guest++) {
        if (*guest->key && guest->state != GUEST_LEAVING) {
            dismiss(pond, guest);
        }
    }
}

cJSON *releases_describe(const struct guest *guest) {
    static const char *const states[] = {[GUEST_PENDING] = "pending",
                                         [GUEST_ARRIVING] = "arriving",
                                         [GUEST_SWIMMING] = "swimming",
                                         [GUEST_LEAVING] = "leaving"};
    cJSON *object = cJSON_CreateObject();
    cJSON_AddNumberToObject(object, "id", guest->id);
    cJSON_AddStringToObject(object, "state", states[guest->state]);
    cJSON_AddNumberToObject(object, "seconds_left", ceil(guest->ticks_left * TICK_SECONDS));
    return object;
}

cJSON *releases_list(const struct pond *pond, const struct command *command) {
    const struct guests *guests = &pond->life.guests;
    bool is_for_one = command_has(command, "id");
    cJSON *list = cJSON_CreateArray();
    for (const struct guest *guest = guests->all; guest < guests->all + MAX_DRAWINGS; guest++) {
        if (guest->state == GUEST_NONE || (is_for_one && guest->id != command->as.drawings.id)) {
            continue;
        }
        cJSON *object = releases_describe(guest);
        if (is_for_one) {
            struct buffer text = {0};
            markings_write_text(&guest->markings, &text);
            cJSON_AddStringToObject(object, "markings", buffer_text(&text));
            buffer_destroy(&text);
        }
        cJSON_AddItemToArray(list, object);
    }
    return list;
}
