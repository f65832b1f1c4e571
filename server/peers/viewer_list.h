// Who is watching, and how well the stream reaches them. Belongs to the network thread.
#pragma once

#include "server/peers/peer.h"

// Notes what the job's commands say of their peer, and adds what `ping` and `viewers` ask to the reply.
void viewer_list_answer(struct peer *peer, struct job *job);
// The second half alone, for a sender that is no peer.
void viewer_list_answer_anyone(const struct peers *all, struct job *job);
void viewer_list_count_bytes(struct peer *peer, size_t size);
// Call with each job that has started its stream.
void viewer_list_note_subscription(struct peer *peer, const struct job *job);
