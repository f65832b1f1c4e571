// Reads messages that carry pictures on a worker thread, one at a time, since decoding one can take seconds.
// A sender's later jobs wait behind its own, and nobody else's do. Belongs to the network thread.
#pragma once

#include <uv.h>

#include "server/jobs/backend.h"

// Zero-initialise, and set the loop.
struct read_queue {
    uv_loop_t *loop;
    struct backend *backend; // NULL once stopped
    struct job_list jobs;    // the worker has the first
    uv_work_t work;
};

// Of the message's data: URLs.
size_t read_queue_picture_bytes(const void *text, size_t size);
// Passes the job to the backend, once its `unread` text, if it has any, is in its batch.
void read_queue_submit(struct read_queue *queue, struct backend *backend, struct job *job);
// The jobs that wait are dropped by the time the loop has run dry.
void read_queue_stop(struct read_queue *queue);
