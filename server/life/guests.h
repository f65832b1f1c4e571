// Visitors' koi come and go: each waits for a place, drops in, swims for a time, and dives out of sight.
#pragma once

#include "server/life/population.h"
#include "server/water/water.h"

// A new one that is pending, for `seconds`, and has nothing else set. NULL if there is no room.
struct guest *guests_add(struct guests *guests, double seconds);
// These two return NULL if there is none such. One that is leaving is no longer found.
struct guest *guests_find(struct guests *guests, int id);
struct guest *guests_find_by_key(struct guests *guests, const char *key);
// It joins at the next tick, or once the oldest has made room, and stays for `seconds`.
void guests_admit(struct guests *guests, struct guest *guest, double seconds);
void guests_dismiss(struct guests *guests, struct guest *guest);
// The position runs from 0 to 1.
void guests_call(struct guest *guest, const double at[2]);

// After each update: gives them their sizes.
void guests_settle(struct life *life);
// One tick, before that of the fish.
void guests_advance(struct life *life);
// The way to where one of their bodies is called, or NULL.
const struct route *guests_route(const struct life *life, const struct body *body);
void guests_destroy(struct guests *guests);
