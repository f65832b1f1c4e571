// Chooses the quality by the frame rate, on a ladder of fine steps. Each has a quarter more pixels than the
// one below, and the top one is `high`. A wall's screens tell each other their steps, so never renumber them.
#pragma once

#include "viewer/render/quality.h"

enum {
    AUTO_SOFTWARE_STEP = 3, // where to start with no GPU
    AUTO_TOP_STEP = 19,
};

// Zero-initialise, and call auto_quality_start.
struct auto_quality {
    int step;              // in force
    int holds;             // the highest that it hopes to keep up with
    int ceiling;           // the highest that the rest of its wall does
    double spent, slowest; // seconds of all the frames in the present sample, and of one
    int frames, late;      // in it
    double late_for;       // seconds since most were last in time
    double smooth;         // seconds since frames were last late
    int too_high;          // the last step that it could not keep up with
    int retreats;          // from that, since the first
    bool is_on_trial;      // it has climbed, and has yet to show that it can stay
    int climbed_from;
    double frame_seconds; // the mean of the last sample
};

struct frame_timing {
    double seconds;
    double refresh; // the screen's period
    double window_pixels;
    bool has_chores; // that will soon be done, such as making textures
};

void auto_quality_start(struct auto_quality *auto_quality, int step);
// Call with each frame.
void auto_quality_count(struct auto_quality *auto_quality, struct frame_timing frame);
void auto_quality_set_ceiling(struct auto_quality *auto_quality, int step);
// The level whose features a step has.
enum quality auto_quality_level(int step);
struct quality_spec auto_quality_spec(int step);
