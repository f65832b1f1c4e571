#include "server/cluster/sessions.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/mem.h"
#include "protocol/stream/frame.h"
#include "server/ticker/ticker.h"

enum {
    MAX_JOBS_OUT = 100000 // beyond which a session that adds more is ended
};

struct session {
    struct sessions *all;
    struct channel in, out;
    double heard, stirred; // when it last sent anything, and a visitor's commands
    feed_set wants_keyframe;
    int listeners[EVENT_KINDS];
    struct remote *remotes[MAX_SLOTS];
};

static void flush(struct session *session) {
    char topic[TOPIC_SIZE];
    snprintf(topic, sizeof topic, "edge.%016" PRIx64, session->out.id);
    channel_flush(&session->out, session->all->bus, topic);
}

static void send_record(struct session *session, int type, int slot, struct buffer *head,
                        const struct buffer *body) {
    channel_add(&session->out, type, slot, head, body);
    if (session->out.message.size > CHANNEL_MAX_BYTES - RECORD_MAX_BYTES - 1024) {
        flush(session);
    }
}

static void set_interests(struct remote *remote, unsigned hears, feed_set feed) {
    struct session *session = remote->owner;
    for (int kind = 0; kind < COUNT_OF(session->listeners); kind++) {
        session->listeners[kind] += (int)(hears >> kind & 1) - (int)(remote->hears >> kind & 1);
    }
    for (int i = 0; feed != remote->feed && i < MAX_FEEDS; i++) {
        session->all->watchers[i] += (int)(feed >> i & 1) - (int)(remote->feed >> i & 1);
    }
    remote->hears = hears;
    remote->feed = feed;
}

static void on_job(struct remote *remote, struct job *job) {
    if (job_result_size(job) > RECORD_MAX_BYTES) {
        error_format(&job->error, ERROR_TOO_LARGE,
                     "the answer is over %d bytes, too large for an edge: ask the origin", RECORD_MAX_BYTES);
        job_withdraw_result(job);
    }
    long_text_flatten(&job->opening, &job->result);
    struct buffer head = {0};
    buffer_put_uint(&head, job->kind == JOB_EVENT ? 0 : job->hears, 1);
    if (job->kind == JOB_COMMANDS) {
        set_interests(remote, job->hears,
                      job->stream == STREAM_STARTS && !remote->sender.behind_edge ? job->feeds
                                                                                  : remote->feed);
    }
    if (job->kind != JOB_EVENT) {
        buffer_put_uint(&head, job->error.code != ERROR_NONE, 1);
        buffer_put_uint(&head, remote->feed ? __builtin_ctzll(remote->feed) : 0, 1);
        buffer_put_uint(&head, job->tick, 8);
    }
    send_record(remote->owner, job->kind == JOB_EVENT ? RECORD_EVENT : RECORD_REPLY, remote->slot, &head,
                &job->result);
}

static void take_job(struct session *session, int slot, struct reader in) {
    static const enum job_kind kinds[] = {JOB_COMMANDS, JOB_STATE, JOB_HEIGHTS};
    enum job_kind kind = kinds[reader_int_within(&in, 1, 0, COUNT_OF(kinds) - 1)];
    enum height_kind heights = reader_int_within(&in, 1, 0, HEIGHTS_SWELL);
    enum role role = reader_int_within(&in, 1, 0, ROLE_NONE);
    uint64_t flags = reader_uint(&in, 1);
    char address[INET6_ADDRSTRLEN] = "";
    size_t size = reader_int_within(&in, 1, 0, sizeof address - 1);
    const uint8_t *text = reader_bytes(&in, size);
    if (in.failed) {
        return;
    }
    memcpy(address, text, size);
    struct remote *remote = session->remotes[slot];
    if (!remote) {
        remote = session->remotes[slot] = remote_create(session->all->remotes, address, on_job);
        remote->owner = session;
        remote->slot = slot;
        remote->sender.lasting = remote->sender.can_watch = flags & JOB_LASTING;
        remote->sender.behind_edge = !(flags & JOB_MIRROR);
    }
    struct job *job = job_create(kind, &remote->sender);
    job->heights = heights;
    job->batch.role = role;
    session->stirred = role == ROLE_TOUCH ? session->heard : session->stirred;
    remote_submit(remote, job, in);
}

static void let_go(struct session *session, int slot) {
    if (session->remotes[slot]) {
        set_interests(session->remotes[slot], 0, 0);
        remote_leave(session->remotes[slot]);
        session->remotes[slot] = NULL;
    }
}

static void pong(struct session *session, struct reader in) {
    const struct sessions *all = session->all;
    struct backend *backend = all->remotes->peers->backend;
    struct tick_stats stats = ticker_stats(backend->ticker);
    int stirring = 0;
    for (int i = 0; i < MAX_SESSIONS; i++) {
        stirring += all->all[i] && all->all[i]->stirred > session->heard - 1;
    }
    struct buffer head = {0};
    buffer_put_f64(&head, reader_f64(&in, -INFINITY, INFINITY));
    buffer_put_f64(&head, backend->time(backend));
    buffer_put_uint(&head, stats.tick, 8);
    buffer_put_f64(&head, stats.time);
    bool stalled = !backend->check_health(backend, &(struct error){0});
    buffer_put_uint(&head,
                    (stats.paused ? PONG_PAUSED : 0) | (stats.has_overview ? PONG_OVERVIEW : 0) |
                        (stalled ? PONG_STALLED : 0) | PONG_FORMAT_2,
                    1);
    buffer_put_uint(&head, stirring, 2);
    for (int slot = 0; slot < MAX_FEEDS; slot++) {
        if (session->remotes[slot] && session->remotes[slot]->feed) {
            buffer_put_uint(&head, slot, 1);
            buffer_put_uint(&head, all->sequences[__builtin_ctzll(session->remotes[slot]->feed)], 4);
        }
    }
    send_record(session, RECORD_PONG, 0, &head, NULL);
    flush(session); // at once, for the clock's sake
}

static void take_record(struct session *session, const struct record *record) {
    struct backend *backend = session->all->remotes->peers->backend;
    feed_set feed = session->remotes[record->slot] ? session->remotes[record->slot]->feed : 0;
    if (record->type == RECORD_PING) {
        pong(session, record->payload);
    } else if (record->type == RECORD_JOB) {
        take_job(session, record->slot, record->payload);
    } else if (record->type == RECORD_LEAVE) {
        let_go(session, record->slot);
    } else if (record->type == RECORD_WANT_KEYFRAME) {
        session->wants_keyframe |= feed;
        backend->want_keyframe(backend, feed);
    } else if (record->type == RECORD_WANT_SNAP) {
        ticker_want_snap(backend->ticker, feed);
    }
}

static void end(struct session **place, bool tell_ticker) {
    for (int slot = 0; tell_ticker && slot < MAX_SLOTS; slot++) {
        let_go(*place, slot);
    }
    buffer_destroy(&(*place)->in.message);
    buffer_destroy(&(*place)->out.message);
    free(*place);
    *place = NULL;
}

// Returns NULL if there is no room.
static struct session **find(struct sessions *sessions, uint64_t id) {
    struct session **room = NULL;
    for (struct session **each = sessions->all; each < sessions->all + MAX_SESSIONS; each++) {
        if (*each && (*each)->out.id == id) {
            return each;
        }
        room = *each ? room : each;
    }
    if (room) {
        *room = mem_alloc(1, sizeof **room);
        (*room)->all = sessions;
        (*room)->out.id = id;
        (*room)->stirred = -INFINITY;
    }
    return room;
}

void sessions_receive(struct sessions *sessions, const struct bus_message *part) {
    struct session **place = channel_sender(part) ? find(sessions, channel_sender(part)) : NULL;
    if (!place) {
        return;
    }
    struct session *session = *place;
    session->heard = clock_now();
    if (!channel_receive(&session->in, part) || sessions->remotes->jobs > MAX_JOBS_OUT) {
        end(place, true);
        return;
    }
    if (!session->in.complete) {
        send_record(session, RECORD_HEARD, 0, NULL, NULL);
    }
    struct reader message = {.data = session->in.message.data,
                             .left = session->in.complete ? session->in.message.size : 0};
    for (struct record record; message.left && channel_next_record(&message, &record);) {
        take_record(session, &record);
    }
}

static void publish_frame(struct sessions *sessions, const struct job *job) {
    struct frame_header header;
    frame_read_header(job->result.data, job->result.size, &header, &(struct error){0});
    for (int number = 0; number < MAX_FEEDS; number++) {
        if (!(job->feeds >> number & 1)) {
            continue;
        }
        sessions->sequences[number] = header.sequence;
        if (job->kind == JOB_FRAME && sessions->watchers[number]) {
            char topic[TOPIC_SIZE];
            snprintf(topic, sizeof topic, "feed.%d", number);
            sessions_flush(sessions); // which may hold the keyframe that this builds on
            sessions->feeds[number].id = 1;
            buffer_append(&sessions->feeds[number].message, job->result.data, job->result.size);
            channel_flush(&sessions->feeds[number], sessions->bus, topic);
        }
    }
}

static void tell(struct session *session, struct job *job) {
    struct buffer head = {0};
    if (job->kind == JOB_EVENT && job->hears && session->listeners[__builtin_ctz(job->hears)] &&
        job_result_size(job) <= RECORD_MAX_BYTES) {
        long_text_flatten(&job->opening, &job->result);
        buffer_put_uint(&head, job->hears, 1);
        send_record(session, RECORD_EVENT, 0, &head, &job->result);
    }
    if (job->kind != JOB_KEYFRAME || !(session->wants_keyframe & job->feeds) ||
        job->result.size > RECORD_MAX_BYTES) {
        return;
    }
    for (int slot = 0; slot < MAX_FEEDS; slot++) {
        if (session->remotes[slot] && (session->remotes[slot]->feed & session->wants_keyframe & job->feeds)) {
            send_record(session, RECORD_KEYFRAME, slot, NULL, &job->result);
        }
    }
    session->wants_keyframe &= ~job->feeds;
}

void sessions_publish(struct sessions *sessions, struct job *job) {
    if (job->kind != JOB_EVENT) {
        publish_frame(sessions, job);
    }
    for (int i = 0; job->kind != JOB_FRAME && i < MAX_SESSIONS; i++) {
        if (sessions->all[i]) {
            tell(sessions->all[i], job);
        }
    }
}

void sessions_flush(struct sessions *sessions) {
    for (int i = 0; i < MAX_SESSIONS; i++) {
        if (sessions->all[i] && sessions->all[i]->out.message.size) {
            flush(sessions->all[i]);
        }
    }
}

void sessions_end_silent(struct sessions *sessions, double seconds) {
    for (int i = 0; i < MAX_SESSIONS; i++) {
        if (sessions->all[i] && clock_now() >= sessions->all[i]->heard + seconds) {
            end(&sessions->all[i], true);
        }
    }
}

void sessions_destroy(struct sessions *sessions) {
    for (int i = 0; i < MAX_SESSIONS; i++) {
        if (sessions->all[i]) {
            end(&sessions->all[i], false);
        }
    }
}
