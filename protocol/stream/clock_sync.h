// Estimates the server's clock from pings. The server read its clock between each ping's leaving and its
// return, which bounds the difference of the clocks from both sides; the estimate is the middle of the
// tightest bounds. So it takes only one quick trip in each direction, not both in one ping.
#pragma once

enum {
    SYNC_SAMPLES = 128
};

// Zero-initialise. All in seconds.
struct clock_sync {
    double offset; // our clock less the server's
    int count;     // of samples in use; 0 while there is no estimate
    int next;
    double bounds[SYNC_SAMPLES][2];
};

void clock_sync_add(struct clock_sync *sync, double sent, double server_time, double returned);
