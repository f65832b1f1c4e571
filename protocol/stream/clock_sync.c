#include "protocol/stream/clock_sync.h"

#include "common/maths.h"

void clock_sync_add(struct clock_sync *sync, double sent, double server_time, double returned) {
    double low = sent - server_time;
    double high = returned - server_time;
    if (!(low <= high) || !isfinite(low + high)) {
        return;
    }
    sync->bounds[sync->next][0] = low;
    sync->bounds[sync->next][1] = high;
    int used = 1;
    // Going back in time, it stops where drift between the clocks has made a sample untrue.
    for (; used < min_int(sync->count + 1, SYNC_SAMPLES); used++) {
        const double *older = sync->bounds[(sync->next + SYNC_SAMPLES - used) % SYNC_SAMPLES];
        if (older[0] > high || older[1] < low) {
            break;
        }
        low = fmax(low, older[0]);
        high = fmin(high, older[1]);
    }
    sync->count = used;
    sync->next = (sync->next + 1) % SYNC_SAMPLES;
    sync->offset = (low + high) / 2;
}
