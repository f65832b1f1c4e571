// Threads that share the rows of a large grid with the tick thread (see protocol/predictor/bands.h).
#pragma once

#include <stdbool.h>

#include "protocol/predictor/bands.h"

enum {
    WORKERS_MAX_THREADS = 64
};

// `threads` counts the caller's. With 0, there is one for each core that the process may use, up to 8.
// They are started when a grid is first large enough to need them.
struct bands *workers_create(int threads);
int workers_threads(const struct bands *bands);
// For work on a grid that is too small to share by rows, but long enough to be worth waking a thread: has a
// helper begin all of it, as one row. Returns false, and does nothing, for any other. Until workers_finish,
// every band is run by the thread that asks.
bool workers_hand_over(struct bands *bands, band_work *work, const void *user, int cells);
// Waits for that work, or does it if no helper has begun.
void workers_finish(struct bands *bands);
void workers_destroy(struct bands *bands);
