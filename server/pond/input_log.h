// What each controller and tracker is sending, and what was refused: for `inputs`, and for the log.
#pragma once

#include "protocol/osc/osc_packet.h"
#include "protocol/scene/scene.h"
#include "server/access/token_bucket.h"
#include "server/jobs/job.h"

enum {
    MAX_LOGGED_INPUTS = 64, // the longest silent makes room
    MAX_LOGGED_CONTACTS = 64,
    MAX_LOGGED_PROBLEMS = 8,
};

// Zero-initialise.
struct input_log {
    struct logged_input *all[MAX_LOGGED_INPUTS];
    struct token_bucket lines;
    double watched_until; // previews are wanted
};

// Returns the job's entry, having counted the job.
struct logged_input *input_log_begin(struct input_log *log, const struct job *job, bool has_contacts,
                                     double time);
// A touch as the tracker sent it, and as it was placed.
void input_log_contact(struct logged_input *input, const struct touch *sent, const struct touch *placed);
// The latest message that is for the maps.
void input_log_control(struct logged_input *input, const struct osc_message *message);
// Returns whether an operator wants previews. If so it holds this one, in memory, until the next.
bool input_log_preview(const struct input_log *log, struct logged_input *input, const struct preview *preview,
                       double time);
// Counts it, and logs the first of each cause.
void input_log_problem(struct input_log *log, struct logged_input *input, const struct error *problem,
                       double time);
void input_log_leave(struct input_log *log, const struct sender *sender);
cJSON *input_log_list(struct input_log *log, const struct scene *scene, bool previews, double time);
void input_log_destroy(struct input_log *log);
