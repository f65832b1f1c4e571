#include "server/process/heartbeat.h"

static _Thread_local struct heartbeat *own;

void heartbeat_attach(struct heartbeat *heartbeat) {
    own = heartbeat;
}

void heartbeat_beat(void) {
    if (own) {
        own->beats++;
    }
}
