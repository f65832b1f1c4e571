// Writes live video at an even rate, on a thread of its own, however slow the drawing or the reader.
// Frames are numbered from 0 by the clock. One that is not drawn in time repeats the last. A reader that
// pauses is caught up with repeats, and beyond two seconds of those, frames are dropped.
#pragma once

#include "viewer/video/y4m.h"

// Frame 0 is `first`, and is due at once. `frames` may be INFINITY. `y4m` is the thread's until the end.
struct steady_writer *steady_writer_start(struct y4m *y4m, struct buffer *first, double frames);
// The number of the frame whose time it is.
int64_t steady_writer_present_frame(const struct steady_writer *writer);
// When that of another comes, by clock_now.
double steady_writer_time_of(const struct steady_writer *writer, int64_t frame);
// Where a frame will be in the video, in seconds, given those that have been dropped so far.
double steady_writer_place_of(const struct steady_writer *writer, int64_t frame);
// Takes the planes, and leaves a spent buffer in their place. So does steady_writer_start.
void steady_writer_show(struct steady_writer *writer, int64_t frame, struct buffer *planes);
// Whether it has written its last frame, failed, or run out of time for the rest.
bool steady_writer_is_done(const struct steady_writer *writer);
// Once the y4m's `stopping` is set. Logs its counts, frees it, and returns false if writing failed.
// `seconds` is set to the video's length.
bool steady_writer_finish(struct steady_writer *writer, double *seconds, struct error *error);
