// Chooses the quality by the frame rate.
#pragma once

#include "viewer/render/quality.h"

// Zero-initialise, and set `level`.
struct auto_quality {
    enum quality level;
    double spent;     // seconds of frames in the present sample
    int frames, late; // in it
    double smooth;    // seconds since frames were last late
    int retreats;     // from a level that it had stepped up to
    bool stepped_up;
    double frame_seconds; // the mean of the last sample
};

// Tell it how long each frame took. `refresh` is the screen's period.
void auto_quality_count(struct auto_quality *auto_quality, double seconds, double refresh);
