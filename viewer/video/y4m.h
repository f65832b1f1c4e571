// Writes YUV4MPEG2 to a file or a pipe.
#pragma once

#include <stdatomic.h>

#include "common/buffer.h"
#include "common/error.h"

struct y4m_spec {
    const char *path; // "-" is standard output
    int width, height;
    double fps;
    // Once this is set, a reader gets one more second to take the frame in hand.
    const atomic_bool *stopping;
};

struct y4m {
    struct y4m_spec spec;
    const char *name; // for messages
    int descriptor;
    int old_flags;      // to put back, since a shell may share standard output
    double fps;         // as the header has it: 29.97 stands for 30000 / 1001
    bool has_no_reader; // the cause of a failure was that it left, or did not read in time for the stop
};

// For a named pipe, it waits for a reader. Close it whether or not this succeeds.
bool y4m_open(struct y4m *y4m, const struct y4m_spec *spec, struct error *error);
// At least one.
double y4m_frames_in(const struct y4m *y4m, double seconds);
// `planes` is from yuv_convert. It waits for the reader.
bool y4m_write(struct y4m *y4m, const struct buffer *planes, struct error *error);
void y4m_close(struct y4m *y4m);
