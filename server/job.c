#include "server/job.h"

#include <stdlib.h>

#include "common/mem.h"

struct job *job_create(enum job_kind kind, struct visitor *visitor) {
    struct job *job = mem_alloc(1, sizeof *job);
    job->kind = kind;
    job->visitor = visitor;
    return job;
}

void job_destroy(struct job *job) {
    batch_destroy(&job->batch);
    buffer_destroy(&job->result);
    free(job);
}

void job_reply(struct job *job, uint64_t tick, cJSON *extra) {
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
    while (extra && extra->child) {
        cJSON *member = cJSON_DetachItemViaPointer(extra, extra->child);
        cJSON_AddItemToArray(reply, member); // which keeps its key
    }
    cJSON_Delete(extra);
    json_flush(reply, &job->result);
}

void job_list_add(struct job_list *list, struct job *job) {
    job->next = NULL;
    *(list->last ? &list->last->next : &list->first) = job;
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
