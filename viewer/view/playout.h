// Plays frames out on the screen's own clock. Frames wait, still encoded, until their time; the picture
// is then a blend of two ticks, so motion is even at any refresh rate.
#pragma once

#include "protocol/stream/decoder.h"
#include "viewer/sound/cue.h"

enum {
    PLAYOUT_MAX_FRAMES = 512,
    PLAYOUT_MAX_BYTES = 64 << 20, // beyond the first frame
};

struct waiting_frame {
    struct frame_header header;
    struct buffer bytes;
};

// Zero-initialise. All times are in seconds; `now` is on the caller's steady clock.
struct playout {
    double fixed_lag; // with `is_paced`, an agreed `lag`; otherwise the water shows as soon as is smooth
    bool is_paced;
    // For a film, no clock counts: frames are applied as they come, and this is the tick on show.
    double stepped_tick;
    bool is_stepped;

    // What to show, after playout_advance.
    struct decoder decoder;
    struct buffer earlier[LAYER_COUNT]; // float metres, one tick before the decoder's; empty if unknown
    float blend;                        // from 0, `earlier`, to 1, the decoder's
    double tick;                        // with a fraction
    bool wants_keyframe;                // the caller asks for one, and clears this
    struct error trouble;               // why
    struct cue cues[MAX_CUES];          // for hearing.h, which takes them
    int cue_count;
    bool keeps_cues;

    struct waiting_frame ring[PLAYOUT_MAX_FRAMES];
    int first, count;
    size_t bytes;
    bool has_clock;
    double offset; // our clock less the server's, by the quickest recent frame
    double jitter; // how much slower the slowest recent frame was
    double lag;    // our clock less the server time on show; it follows the two above, gently
    double last_arrival, last_advance;
    double tick_time; // server time of the decoder's tick
};

// The frame's body must not be deflated. Returns whether it was a keyframe.
bool playout_push(struct playout *playout, const uint8_t *data, size_t size, double now);
void playout_advance(struct playout *playout, double now);
// The server time of what is on show.
double playout_time(const struct playout *playout, double now);
// Whether the heights will change without another frame arriving.
bool playout_is_busy(const struct playout *playout);
// Drops what is waiting, and forgets the server's clock. The last heights stay.
void playout_disconnect(struct playout *playout);
void playout_destroy(struct playout *playout);
