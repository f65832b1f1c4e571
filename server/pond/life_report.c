#include "server/pond/life_report.h"

static void add_rounded(cJSON *object, const char *key, double number) {
    cJSON_AddNumberToObject(object, key, round(number * 1e6) / 1e6);
}

static const char *name_kind(enum body_kind kind) {
    if (kind == BODY_FISH || kind == BODY_FOOD) {
        return kind == BODY_FISH ? "fish" : "food";
    }
    return fields_find(op_specs[OP_FLOATERS].fields, "kind")->choices[kind];
}

static bool is_listed(const struct life *life, const struct body *body) {
    if (body->kind == BODY_FISH) {
        return !life_is_guest(life, body) || body->size > 0;
    }
    return body->kind == BODY_FOOD ? body->floater.is_thrown : !body->floater.is_leaving;
}

static cJSON *describe(const struct life *life, const struct body *body) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "kind", name_kind(body->kind));
    cJSON_AddStringToObject(object, "name", life->groups[body->group].as.group.name);
    cJSON_AddNumberToObject(object, "index", body->index);
    if (life_is_guest(life, body)) {
        cJSON_AddNumberToObject(object, "id", life->guests.in_place[body->index]->id);
    }
    add_rounded(object, "x", body->at.x / life->pond_size[0]);
    add_rounded(object, "y", body->at.y / life->pond_size[1]);
    return object;
}

cJSON *life_report_bodies(const struct life *life) {
    static const char *const states[] = {
        [FISH_CRUISING] = "cruising",       [FISH_GLIDING] = "gliding",   [FISH_DARTING] = "darting",
        [FISH_APPROACHING] = "approaching", [FISH_NIBBLING] = "nibbling", [FISH_FEEDING] = "feeding"};
    cJSON *list = cJSON_CreateArray();
    for (const struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        if (!is_listed(life, body)) {
            continue;
        }
        cJSON *object = describe(life, body);
        add_rounded(object, "angle", 360 * fraction(body->angle / (2 * PI)));
        add_rounded(object, "speed", vec_distance(body->at, body->was_at) * TICK_RATE);
        add_rounded(object, "size", body->size);
        if (body->kind == BODY_FISH) {
            add_rounded(object, "depth", body->fish.depth);
            cJSON_AddStringToObject(object, "state", states[body->fish.state]);
        }
        cJSON_AddItemToArray(list, object);
    }
    return list;
}

cJSON *life_report_deeds(const struct life *life) {
    static const char *const deeds[] = {[DEED_STARTLED] = "startled",
                                        [DEED_NIBBLES] = "nibbles",
                                        [DEED_TOUCHED] = "touched",
                                        [DEED_RELEASED] = "released",
                                        [DEED_EATEN] = "eaten"};
    cJSON *list = NULL;
    for (const struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        if (body->deed != DEED_NONE) {
            cJSON *object = describe(life, body);
            cJSON_AddStringToObject(object, "what", deeds[body->deed]);
            list = list ? list : cJSON_CreateArray();
            cJSON_AddItemToArray(list, object);
        }
    }
    return list;
}
