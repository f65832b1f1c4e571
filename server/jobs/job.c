#include "server/jobs/job.h"

#include <stdlib.h>
#include <string.h>

#include "common/mem.h"

const char *const event_names[EVENT_KINDS] = {"touches", "commands", "life"};

struct job *job_create(enum job_kind kind, struct sender *sender) {
    struct job *job = mem_alloc(1, sizeof *job);
    job->kind = kind;
    job->sender = sender;
    return job;
}

void job_destroy(struct job *job) {
    batch_destroy(&job->batch);
    cJSON_Delete(job->additions);
    buffer_destroy(&job->unread);
    osc_foreign_destroy(&job->foreign);
    long_text_destroy(&job->opening);
    buffer_destroy(&job->result);
    free(job);
}

void job_add_to_reply(struct job *job, const char *name, cJSON *value) {
    job->additions = job->additions ? job->additions : cJSON_CreateObject();
    cJSON_DeleteItemFromObjectCaseSensitive(job->additions, name);
    cJSON_AddItemToObject(job->additions, name, value);
}

void job_warn(struct job *job, const char *warning) {
    enum {
        MOST_BYTES = 1000
    };
    const char *earlier = cJSON_GetStringValue(json_member(job->additions, "warning"));
    if (earlier && (strstr(earlier, warning) || strlen(earlier) > MOST_BYTES)) {
        return;
    }
    struct buffer all = {0};
    buffer_printf(&all, "%s%s%s", earlier ? earlier : "", earlier ? "; and " : "", warning);
    job_add_to_reply(job, "warning", cJSON_CreateString(buffer_text(&all)));
    buffer_destroy(&all);
}

void job_reply(struct job *job, uint64_t tick) {
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddBoolToObject(reply, "ok", !job->error.code);
    if (job->error.code) {
        cJSON *error = cJSON_AddObjectToObject(reply, "error");
        cJSON_AddStringToObject(error, "code", error_name(job->error.code));
        cJSON_AddStringToObject(error, "message", job->error.message);
    } else {
        cJSON_AddItemToObject(reply, "tick", json_number((double)tick));
    }
    const cJSON *req = job->batch.req;
    if (req) {
        cJSON_AddItemToObject(
            reply, "req", cJSON_IsNumber(req) ? json_number(req->valuedouble) : cJSON_Duplicate(req, false));
    }
    while (!job->error.code && job->additions && job->additions->child) {
        cJSON_AddItemToArray(
            reply, cJSON_DetachItemViaPointer(job->additions, job->additions->child)); // which keeps its key
    }
    json_flush(reply, &job->result);
}

void job_withdraw_result(struct job *job) {
    long_text_destroy(&job->opening);
    job->result.size = 0;
    job_reply(job, 0);
}

void job_list_add(struct job_list *list, struct job *job) {
    job->next = NULL;
    if (list->last) {
        list->last->next = job;
    } else {
        list->first = job;
    }
    list->last = job;
    list->count++;
}

struct job *job_list_take(struct job_list *list, struct job *previous) {
    struct job **link = previous ? &previous->next : &list->first;
    struct job *job = *link;
    if (job) {
        *link = job->next;
        list->last = list->last == job ? previous : list->last;
        list->count--;
    }
    return job;
}

void job_list_clear(struct job_list *list) {
    for (struct job *job; (job = job_list_take(list, NULL));) {
        job_destroy(job);
    }
}
