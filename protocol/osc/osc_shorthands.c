#include "protocol/osc/osc_shorthands.h"

#include <string.h>

static const struct osc_switch pause_switch = {"paused", .on = "pause", .off = "resume"};
const struct osc_pair osc_pad_pair = {"xy", "x", "y"};

const struct osc_switch *osc_find_switch(const char *name) {
    return strcmp(name, pause_switch.name) == 0 ? &pause_switch : NULL;
}

const struct osc_pair *osc_find_pair(const char *name) {
    return strcmp(name, osc_pad_pair.name) == 0 ? &osc_pad_pair : NULL;
}
