#include "server/pond/queries.h"

#include <string.h>

#include "common/clock.h"
#include "common/maths.h"
#include "protocol/formats/base64.h"
#include "protocol/outlines/natural.h"
#include "protocol/pictures/picture.h"
#include "protocol/scene/wall_plan.h"
#include "server/pond/day.h"
#include "server/pond/visits.h"

void queries_add_picture(const struct pond *pond, struct job *job, const struct picture_request *request) {
    const struct blob *picture = scene_picture(&pond->water.scene, request->name);
    if (!picture) {
        return;
    }
    const struct blob *file = picture_for_viewers(picture, request->small);
    int offset = min_int(request->offset, (int)file->size);
    struct buffer text = {0};
    base64_encode((const uint8_t *)file->data + offset, min_int((int)file->size - offset, PICTURE_PART_BYTES),
                  &text);
    cJSON *part = cJSON_CreateObject();
    cJSON_AddStringToObject(part, "name", picture_slot_names[request->name]);
    cJSON_AddNumberToObject(part, "id", picture_of(picture)->id);
    cJSON_AddNumberToObject(part, "size", (double)file->size);
    cJSON_AddNumberToObject(part, "offset", offset);
    cJSON_AddStringToObject(part, "data", buffer_text(&text));
    buffer_destroy(&text);
    job_add_to_reply(job, "picture", part);
}

static cJSON *list_screens(const struct scene *scene) {
    struct wall wall;
    wall_plan(scene, &wall, &(struct error){0});
    cJSON *names = cJSON_CreateArray();
    for (int i = 0; i < wall.count; i++) {
        cJSON_AddItemToArray(names, cJSON_CreateString(wall.screens[i].name));
    }
    return names;
}

void queries_add_status(const struct pond *pond, struct job *job, double time) {
    const struct water *water = &pond->water;
    job_add_to_reply(job, "version", cJSON_CreateString(MILLPOND_VERSION));
    job_add_to_reply(job, "renderer", cJSON_CreateString(water->solver->info.renderer));
    job_add_to_reply(job, "solver", cJSON_CreateString(SOLVER_NAMES[water->solver->info.kind]));
    job_add_to_reply(job, "time", cJSON_CreateNumber(time));
    job_add_to_reply(job, "paused", cJSON_CreateBool(pond->paused));
    job_add_to_reply(job, "resting", cJSON_CreateBool(water->resting && !water_dents_waiting(water)));
    job_add_to_reply(job, "inviting", cJSON_CreateBool(pond->invitation.is_on));
    job_add_to_reply(job, "viewers", cJSON_CreateNumber(pond->feeds.watchers));
    job_add_to_reply(job, "people", cJSON_CreateNumber(visits_count_people(pond)));
    job_add_to_reply(job, "feeds", cJSON_CreateNumber(feeds_count(&pond->feeds)));
    job_add_to_reply(job, "screens", list_screens(&water->scene));
    job_add_to_reply(job, "late_ticks", cJSON_CreateNumber((double)pond->late_ticks));
    // Beside a scene, it is that scene's.
    job_add_to_reply(job, "scene_revision",
                     cJSON_CreateNumber(job->opening.size ? job->scene_revision : pond->scene_revision));
    job_add_to_reply(job, "scheduled", cJSON_CreateNumber(pond->schedule.count));
    job_add_to_reply(job, "size", cJSON_CreateDoubleArray(water->scene.settings.size, 2));
    job_add_to_reply(job, "grid", cJSON_CreateDoubleArray(water->scene.settings.grid, 2));
    job_add_to_reply(job, "undo", cJSON_CreateNumber(pond->history.sides[HISTORY_PAST].count));
    job_add_to_reply(job, "redo", cJSON_CreateNumber(pond->history.sides[HISTORY_FUTURE].count));
    static const char *const savings[] = {
        [SAVING_OFF] = "off", [SAVING_OK] = "ok", [SAVING_FAILING] = "failing"};
    job_add_to_reply(job, "saving", cJSON_CreateString(savings[pond->saving]));
    cJSON *day = cJSON_CreateObject();
    day_describe(pond, day);
    for (const cJSON *member = day->child; member; member = member->next) {
        job_add_to_reply(job, member->string, cJSON_Duplicate(member, false));
    }
    cJSON_Delete(day);
}

void queries_add_banks(const struct pond *pond, struct job *job) {
    const struct scene *scene = &pond->water.scene;
    cJSON *banks = cJSON_CreateObject();
    const struct command *item;
    for (int cursor = 0; (item = scene_next(scene, OP_OBSTACLE, &cursor));) {
        if (item->as.obstacle.shape != SHAPE_BANK) {
            continue;
        }
        struct blob *points = natural_bank_points(&item->as.obstacle, scene->settings.size);
        cJSON *list = cJSON_AddArrayToObject(banks, item->as.obstacle.name);
        for (int i = 0; i < blob_point_count(points); i++) {
            cJSON_AddItemToArray(list, cJSON_CreateDoubleArray(blob_point(points, i), 2));
        }
        blob_release(points);
    }
    job_add_to_reply(job, "banks", banks);
}

void queries_add_usage(const struct pond *pond, struct job *job, const struct usage_request *request) {
    const time_t day = 24 * 3600;
    struct buffer text = {0};
    usage_write(&pond->usage, request->days ? clock_calendar() - request->days * day : 0, &text);
    job_add_to_reply(job, "csv", cJSON_CreateString(buffer_text(&text)));
    buffer_destroy(&text);
}

void queries_add_scene(struct job *job) {
    if (job->opening.size) {
        job->result.size -= strlen("}");
        buffer_printf(&job->result, ",\"scene\":");
        long_text_prepend(&job->opening, &job->result);
        buffer_printf(&job->result, "}");
    }
}

void queries_write_state(const struct pond *pond, struct job *job) {
    cJSON *state = cJSON_CreateObject();
    cJSON_AddItemToObject(state, "tick", json_number((double)job->tick));
    cJSON_AddBoolToObject(state, "paused", pond->paused);
    json_flush(state, &job->result);
    queries_add_scene(job);
}
