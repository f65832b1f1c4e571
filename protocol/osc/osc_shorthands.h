// Names that OSC has beside those of the command table, since a control sends only numbers.
#pragma once

// In place of a command: it takes 1 for one, and 0 for another.
struct osc_switch {
    const char *name, *on, *off;
};

// In place of a key: it takes a value for each of two.
struct osc_pair {
    const char *name, *first, *second;
};

extern const struct osc_pair osc_pad_pair;

// Both return NULL for any other name.
const struct osc_switch *osc_find_switch(const char *name);
const struct osc_pair *osc_find_pair(const char *name);
