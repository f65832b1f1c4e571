// What passes between the network thread and the tick thread. A job has one owner at a time.
#pragma once

#include "protocol/commands/batch.h"
#include "protocol/osc/osc_foreign.h"
#include "server/access/touch_budget.h"
#include "server/jobs/hand.h"
#include "server/jobs/long_text.h"

struct job;
struct scene;

enum {
    MAX_FEEDS = 64
};

// A bit for each feed.
typedef uint64_t feed_set;

// What can be listened to. What a sender `hears` has a bit for each.
enum event_kind {
    EVENT_TOUCHES,
    EVENT_COMMANDS,
    EVENT_LIFE,
    EVENT_KINDS,
};

// Each is the key of `subscribe`, the event's name, and the key of its list.
extern const char *const event_names[EVENT_KINDS];

// A source of commands, as the tick thread knows it. The network thread holds the memory and sets the
// first eight, but keeps out of the rest until its JOB_LEAVE has come back.
struct sender {
    void (*receive)(struct job *job); // on the network thread, with each job that is for it
    bool lasting; // it outlasts a message, so it can be sent events and own timed commands
    bool can_watch;
    bool behind_edge;    // which sends it frames
    const char *address; // for the origin to know it by
    int most_fingers;    // without the control role
    struct touch_budget budget;
    int being_read; // its jobs in the read queue

    struct hand hand;
    double softening; // of its tracked touches, from 0 to 1, so that a crowd keeps within its budget
    bool watching;
    int feed; // while it is
    unsigned hears;
    bool is_here, has_colour; // by its `visit`
    double colour[3];
    double step_lasts_until; // for a controller: the time until which its changes make no new one
    int scheduled;           // its commands that wait for their tick
    int missed;              // those that were refused when their tick came, since its last reply
    bool is_detached;        // it stands in for one that has gone, until those are done
    bool has_scripted_step;  // its timed commands have made their one step of the history
    bool is_waiting;         // for server/ticker/: a job of its is with another thread
    bool held_up;            // likewise: an earlier job of its waits
    int slot;                // for proxy.c: its place in the session, or 0
};

struct input_name {
    const char *protocol;
    bool is_tracker; // its touches are in its own view
    bool renumbers;  // it gives what it sees a new id in every frame
    char source[NAME_MAX_BYTES + 1], address[NAME_MAX_BYTES + 1];
};

enum job_kind {
    // Requests. Each comes back done, and those of one sender in the order sent.
    JOB_COMMANDS,
    JOB_STATE,
    JOB_HEIGHTS,
    JOB_LEAVE, // a sender's last
    // News from the tick thread.
    JOB_FRAME,
    JOB_KEYFRAME,
    JOB_EVENT, // for its sender or, with none, for all who hear its kind
};

struct job {
    struct job *next;
    enum job_kind kind;
    struct sender *sender;
    struct batch batch;
    size_t text_bytes, picture_bytes; // of its message, which count as waiting until it is back
    struct buffer unread;             // that message, while it is in the read queue
    void (*on_read)(struct job *job); // or NULL; called as it leaves that
    struct input_name input;          // with no `protocol` unless it is from a controller or tracker
    struct osc_foreign foreign;       // OSC, for the scene's maps
    struct error warning;             // about a part that was passed over
    enum height_kind heights;
    struct error error; // if set beforehand, the job only keeps its place in line

    // Progress through the batch.
    struct sender *actor; // whose hand and schedule it uses; NULL until it has begun
    uint64_t start, tick; // at which it began and ended
    bool has_maps_applied, has_had_first_work, is_carried_out; // see slow_work.h
    struct scene *scene;                                       // a copy, while that work waits
    bool changed_scene, has_step;
    unsigned scene_revision; // that it left
    int done;
    bool cut_short; // its steps are to end now
    int ticks_left;
    bool took_turn;        // for downloads.c
    double arrived;        // for job_queue.c
    bool is_away, is_back; // for proxy.c: it has gone to the origin; and been answered

    cJSON *additions; // for the reply

    struct long_text opening; // of the result, if that has the scene or pictures
    struct buffer result;     // the rest
    feed_set feeds; // of a frame, whose watchers it is for; of a reply that starts the stream, which
    unsigned hears; // of an event, its kind; of a reply, what the sender hears from now on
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

struct job *job_create(enum job_kind kind, struct sender *sender);
void job_destroy(struct job *job);
// Takes `value` over. It replaces an earlier one of that name, so a reply stays small.
void job_add_to_reply(struct job *job, const char *name, cJSON *value);
// Adds to the reply's `warning`, while that is short.
void job_warn(struct job *job, const char *warning);
// Makes `result` the reply that `error` and the batch's `req` call for.
void job_reply(struct job *job, uint64_t tick);
static inline size_t job_result_size(const struct job *job) {
    return job->opening.size + job->result.size;
}
// Makes it a refusal, with the `error` that it now has.
void job_withdraw_result(struct job *job);

void job_list_add(struct job_list *list, struct job *job);
// Takes the job after `previous`, or the first if that is NULL. Returns NULL if there is none.
struct job *job_list_take(struct job_list *list, struct job *previous);
// Destroys them all.
void job_list_clear(struct job_list *list);
