// What passes between the network thread and the tick thread. A job has one owner at a time.
#pragma once

#include "server/hand.h"

// A connection, as the tick thread knows it. The network thread holds the memory but keeps out of it.
struct visitor {
    struct hand hand;
    bool watching;
    bool held_up; // scratch for ticker.c
};

enum job_kind {
    // Requests. Each comes back done, and those of one visitor in the order sent.
    JOB_COMMANDS,
    JOB_STATE,
    JOB_HEIGHTS,
    JOB_LEAVE, // a visitor's last
    // News from the tick thread.
    JOB_FRAME,
    JOB_KEYFRAME,
};

struct job {
    struct job *next;
    enum job_kind kind;
    struct visitor *visitor;
    struct batch batch;
    bool can_watch; // it came on a WebSocket
    enum height_kind heights;
    struct error error; // if set beforehand, the job only keeps its place in line

    // Progress through the batch.
    bool begun;
    int done;
    int ticks_left;
    bool wants_status;
    cJSON *additions; // for the reply

    struct buffer result;
    enum {
        STREAM_AS_IT_WAS,
        STREAM_STARTS,
        STREAM_STOPS
    } stream;
};

// First in, first out. Zero-initialise.
struct job_list {
    struct job *first, *last;
    int count;
};

struct job *job_create(enum job_kind kind, struct visitor *visitor);
void job_destroy(struct job *job);
// Takes `value` over. It replaces an earlier one of that name, so a reply stays small.
void job_add_to_reply(struct job *job, const char *name, cJSON *value);
// Makes `result` the reply that `error` and the batch's `req` call for.
void job_reply(struct job *job, uint64_t tick);

void job_list_add(struct job_list *list, struct job *job);
// Takes the job after `previous`, or the first if that is NULL. Returns NULL if there is none.
struct job *job_list_take(struct job_list *list, struct job *previous);
