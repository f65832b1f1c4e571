// A stream's whole state as one frame. Whoever holds the stream can make it: an encoder, or a decoder.
#pragma once

#include "protocol/stream/stream.h"

// Only just after a snap.
bool keyframe_is_possible(const struct stream *stream);
// Replaces the contents of `out`. `header` has the feed and sequence of the last frame.
void keyframe_write(const struct stream *stream, struct frame_header header, struct buffer *out);
