#include "server/cluster/mirrors.h"

#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "protocol/stream/keyframe.h"

static void subscribe(struct mirrors *mirrors, int place) {
    const struct feed_request *request = &mirrors->all[place].request;
    const double part = 1.0 / REGION_PARTS;
    struct buffer text = {0};
    buffer_printf(&text, "{\"op\":\"subscribe\",\"format\":%d,", request->format);
    if (request->overview) {
        buffer_printf(&text, "\"overview\":true}");
    } else {
        buffer_printf(&text, "\"region\":[[%g,%g],[%g,%g]]}", part * request->parts[0],
                      part * request->parts[1], part * request->parts[2], part * request->parts[3]);
    }
    uplink_send_job(mirrors->uplink, place, &(struct job){.kind = JOB_COMMANDS}, &text);
    buffer_destroy(&text);
    mirrors->all[place].unanswered = true;
}

// The first places are kept for the whole pond, which holds any region, and its overview, in each format.
static int find_place(const struct mirrors *mirrors, struct feed_request *request) {
    int vacant = -1;
    for (int i = MAX_FEEDS - 1; feed_request_area(request) < 1 && i >= 2 * FRAME_NEWEST_FORMAT; i--) {
        if (!mirrors->all[i].watchers) {
            vacant = i;
        } else if (feed_request_equal(&mirrors->all[i].request, request)) {
            return i;
        }
    }
    if (vacant >= 0) {
        return vacant;
    }
    bool overview = request->overview;
    *request = feed_request_whole(request->format);
    request->overview = overview;
    return 2 * (request->format - 1) + (overview ? 1 : 0);
}

int mirrors_join(struct mirrors *mirrors, const struct subscription *wish) {
    struct feed_request request = feed_request_of(wish);
    request.overview &= (mirrors->uplink->flags & PONG_OVERVIEW) != 0;
    request.format = min_int(request.format, uplink_newest_format(mirrors->uplink));
    int place = find_place(mirrors, &request);
    struct mirror *mirror = &mirrors->all[place];
    if (!mirror->watchers++) {
        mirror->request = request;
        subscribe(mirrors, place);
    }
    mirror->has_joiners = true;
    mirrors->watchers++;
    return place;
}

static bool follows(const struct mirror *mirror, int feed) {
    return mirror->watchers && !mirror->unanswered && mirror->feed == feed;
}

static void fit_taps(struct mirrors *mirrors) {
    for (int feed = 0; feed < MAX_FEEDS; feed++) {
        struct tap *tap = &mirrors->taps[feed];
        bool needed = false;
        for (int i = 0; i < MAX_FEEDS; i++) {
            needed |= follows(&mirrors->all[i], feed);
        }
        if (needed != tap->open) {
            char topic[TOPIC_SIZE];
            snprintf(topic, sizeof topic, "feed.%d", feed);
            bus_listen(mirrors->uplink->bus, topic, needed);
            buffer_destroy(&tap->channel.message);
            *tap = (struct tap){.open = needed};
        }
    }
}

void mirrors_leave(struct mirrors *mirrors, int place) {
    struct mirror *mirror = &mirrors->all[place];
    mirrors->watchers--;
    if (--mirror->watchers == 0) {
        channel_add(&mirrors->uplink->out, RECORD_LEAVE, place, NULL, NULL);
        decoder_destroy(&mirror->decoder);
        *mirror = (struct mirror){0};
        fit_taps(mirrors);
    }
}

static void resynchronise(struct mirrors *mirrors, int place) {
    struct mirror *mirror = &mirrors->all[place];
    mirror->decoder.live = false;
    if (!mirror->awaits_keyframe) {
        mirror->awaits_keyframe = true;
        channel_add(&mirrors->uplink->out, RECORD_WANT_KEYFRAME, place, NULL, NULL);
    }
}

void mirrors_take_feed(struct mirrors *mirrors, int place, int feed) {
    struct mirror *mirror = &mirrors->all[place];
    if (mirror->watchers) {
        mirror->unanswered = false;
        mirror->feed = feed;
        mirror->awaits_keyframe = false;
        fit_taps(mirrors);
        resynchronise(mirrors, place);
    }
}

static void pass_on(struct mirrors *mirrors, int place, enum job_kind kind, struct reader frame) {
    struct job *job = job_create(kind, NULL);
    buffer_append(&job->result, frame.data, frame.left);
    job->feeds = (feed_set)1 << place;
    job_list_add(&mirrors->uplink->done, job);
}

// Before the next frame comes, if that was a snap.
static void serve(struct mirrors *mirrors, int place) {
    struct mirror *mirror = &mirrors->all[place];
    const struct decoder *decoder = &mirror->decoder;
    if (!mirror->has_joiners || !decoder->live || clock_now() < mirror->last_keyframe + KEYFRAME_INTERVAL) {
        return;
    }
    if (!keyframe_is_possible(&decoder->stream)) {
        if (!mirror->awaits_snap) {
            mirror->awaits_snap = true;
            channel_add(&mirrors->uplink->out, RECORD_WANT_SNAP, place, NULL, NULL);
        }
        return;
    }
    struct frame_header header = decoder->header;
    if (header.flags & FRAME_STILL) { // time has gone on without frames
        uint64_t tick = uplink_tick(mirrors->uplink);
        header.tick = tick > header.tick ? tick : header.tick;
        header.time = (uint64_t)(fmax(uplink_time(mirrors->uplink), 0) * 1e6);
    }
    struct buffer packed = {0};
    keyframe_write(&decoder->stream, header, &mirrors->plain);
    compression_deflate(&mirrors->compression, &mirrors->plain, &packed);
    pass_on(mirrors, place, JOB_KEYFRAME, (struct reader){.data = packed.data, .left = packed.size});
    buffer_destroy(&packed);
    mirror->has_joiners = false;
    mirror->last_keyframe = clock_now();
}

void mirrors_serve(struct mirrors *mirrors) {
    for (int place = 0; place < MAX_FEEDS; place++) {
        serve(mirrors, place);
    }
}

void mirrors_want_keyframe(struct mirrors *mirrors, feed_set places) {
    for (int place = 0; place < MAX_FEEDS; place++) {
        mirrors->all[place].has_joiners |= (places >> place & 1) && mirrors->all[place].watchers;
    }
}

static void notice_gap(struct mirrors *mirrors, int place) {
    log_info("a frame from the origin was lost: asking for a keyframe");
    resynchronise(mirrors, place);
}

// Viewers are sent the origin's keyframe too, like any frame, since they have missed what the mirror has.
static void take_frame(struct mirrors *mirrors, int place, struct reader frame) {
    struct mirror *mirror = &mirrors->all[place];
    struct error error;
    enum decode_result result =
        compression_inflate(&mirrors->compression, frame.data, frame.left, &mirrors->plain, &error)
            ? decoder_apply(&mirror->decoder, mirrors->plain.data, mirrors->plain.size, &error)
            : DECODE_DAMAGED;
    if (result == DECODE_DAMAGED) {
        notice_gap(mirrors, place);
    } else if (result == DECODE_OK) {
        mirror->awaits_snap &= !keyframe_is_possible(&mirror->decoder.stream);
        pass_on(mirrors, place, JOB_FRAME, frame);
        serve(mirrors, place);
    }
}

void mirrors_take_keyframe(struct mirrors *mirrors, int place, struct reader frame) {
    if (mirrors->all[place].awaits_keyframe) {
        mirrors->all[place].awaits_keyframe = false;
        take_frame(mirrors, place, frame);
    }
}

void mirrors_take_part(struct mirrors *mirrors, int feed, const struct bus_message *part) {
    struct channel *channel = &mirrors->taps[feed].channel;
    if (!mirrors->taps[feed].open || !channel_sender(part)) {
        return;
    }
    channel_receive(channel, part); // a gap shows in the frames' own numbers
    for (int place = 0; channel->complete && place < MAX_FEEDS; place++) {
        if (follows(&mirrors->all[place], feed) && mirrors->all[place].decoder.live) {
            take_frame(mirrors, place,
                       (struct reader){.data = channel->message.data, .left = channel->message.size});
        }
    }
}

// Still water sends no next frame that would show the loss of its last.
void mirrors_take_sequences(struct mirrors *mirrors, struct reader list) {
    while (list.left && !list.failed) {
        int place = reader_int_within(&list, 1, 0, MAX_FEEDS - 1);
        const struct decoder *decoder = &mirrors->all[place].decoder;
        if (reader_uint(&list, 4) != decoder->header.sequence && decoder->live) {
            notice_gap(mirrors, place);
        }
    }
}

uint32_t mirrors_picture_id(const struct mirrors *mirrors, enum picture_slot slot) {
    for (int place = 0; place < MAX_FEEDS; place++) {
        const struct buffer *note = &mirrors->all[place].decoder.stream.notes[NOTE_LOOK];
        if (mirrors->all[place].decoder.live) {
            struct shading shading;
            shading_read(&shading, (struct reader){.data = note->data, .left = note->size});
            return shading.picture_ids[slot];
        }
    }
    return 0;
}

void mirrors_reset(struct mirrors *mirrors) {
    for (int place = 0; place < MAX_FEEDS; place++) {
        decoder_destroy(&mirrors->all[place].decoder);
    }
    memset(mirrors->all, 0, sizeof mirrors->all);
    fit_taps(mirrors);
    mirrors->watchers = 0;
    compression_destroy(&mirrors->compression);
    buffer_destroy(&mirrors->plain);
}
