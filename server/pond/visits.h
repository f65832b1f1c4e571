// Visitors on their phones: how many are here, their colours, and what their pages are told.
#pragma once

#include "server/pond/pond.h"

// Takes note of a `visit`, and adds the answer to the job's reply.
void visits_answer(struct pond *pond, struct job *job, const struct command *command);
void visits_end(struct pond *pond, struct sender *sender);
// Those who are on their phones, and those who wade.
int visits_count_people(const struct pond *pond);
// Gives a `touch` or `feed` its sender's colour, if it has none of its own.
void visits_give_colour(const struct sender *sender, struct command *command);
// For such a command, if it has a colour and the scene shows those. The position runs from 0 to 1.
void visits_show_halo(struct pond *pond, const struct command *command, const double at[2], bool trails);
