#include "server/jobs/read_queue.h"

#include <string.h>

#include "common/thread.h"
#include "protocol/scene/scene_file.h"

size_t read_queue_picture_bytes(const void *text, size_t size) {
    static const char start[] = "\"data:";
    const char *end = (const char *)text + size;
    size_t bytes = 0;
    for (const char *at = text; at && at < end && (at = memmem(at, end - at, start, strlen(start)));) {
        const char *quote = memchr(at + 1, '"', end - at - 1);
        bytes += quote ? quote - at : 0;
        at = quote;
    }
    return bytes;
}

static void read_first(uv_work_t *work) {
    struct job *job = work->data;
    thread_give_way();
    scene_file_read_message(job->unread.data, job->unread.size, &job->batch, &job->error);
}

static void on_read(uv_work_t *work, int status);

static void start_reading(struct read_queue *queue) {
    queue->work.data = queue->jobs.first;
    uv_queue_work(queue->loop, &queue->work, read_first, on_read);
}

static void on_read(uv_work_t *work, int status) {
    (void)status;
    struct read_queue *queue = (struct read_queue *)((char *)work - offsetof(struct read_queue, work));
    if (!queue->backend) {
        job_list_clear(&queue->jobs);
        return;
    }
    struct job *read = queue->jobs.first;
    const struct sender *sender = read->sender;
    buffer_destroy(&read->unread);
    if (read->on_read) {
        read->on_read(read);
    }
    // Its sender's jobs go on, up to the next that must be read.
    struct job *previous = NULL;
    for (struct job *job = read, *next; job && !(job->sender == sender && job->unread.size); job = next) {
        next = job->next;
        if (job->sender == sender) {
            job->sender->being_read--;
            queue->backend->submit(queue->backend, job_list_take(&queue->jobs, previous));
        } else {
            previous = job;
        }
    }
    if (queue->jobs.first) {
        start_reading(queue);
    }
}

void read_queue_submit(struct read_queue *queue, struct backend *backend, struct job *job) {
    if (!job->unread.size && !job->sender->being_read) {
        backend->submit(backend, job);
        return;
    }
    queue->backend = backend;
    job->sender->being_read++;
    job_list_add(&queue->jobs, job);
    if (queue->jobs.first == job) {
        start_reading(queue);
    }
}

void read_queue_stop(struct read_queue *queue) {
    queue->backend = NULL;
}
