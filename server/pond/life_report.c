#include "server/pond/life_report.h"

static void add_rounded(cJSON *object, const char *key, double number) {
    cJSON_AddNumberToObject(object, key, round(number * 1e6) / 1e6);
}

static cJSON *describe(const struct life *life, const struct body *body) {
    const char *const *kinds = fields_find(op_specs[OP_FLOATERS].fields, "kind")->choices;
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "kind", body->kind == BODY_FISH ? "fish" : kinds[body->kind]);
    cJSON_AddStringToObject(object, "name", life->groups[body->group].as.group.name);
    cJSON_AddNumberToObject(object, "index", body->index);
    add_rounded(object, "x", body->at.x / life->pond_size[0]);
    add_rounded(object, "y", body->at.y / life->pond_size[1]);
    return object;
}

cJSON *life_report_bodies(const struct life *life) {
    static const char *const states[] = {[FISH_CRUISING] = "cruising",
                                         [FISH_GLIDING] = "gliding",
                                         [FISH_DARTING] = "darting",
                                         [FISH_APPROACHING] = "approaching",
                                         [FISH_NIBBLING] = "nibbling"};
    cJSON *list = cJSON_CreateArray();
    for (const struct body *body = life->bodies; body < life->bodies + life->count; body++) {
        if (body->kind != BODY_FISH && body->floater.is_leaving) { // the scene no longer has it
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
    static const char *const deeds[] = {
        [DEED_STARTLED] = "startled", [DEED_NIBBLES] = "nibbles", [DEED_TOUCHED] = "touched"};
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
