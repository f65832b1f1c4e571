// A view with its connection, and the notices over its picture. It draws for a window or offscreen alike.
#pragma once

#include "viewer/audio/audio.h"
#include "viewer/native/config.h"
#include "viewer/native/notices.h"
#include "viewer/native/picture_fetch.h"

struct session {
    const struct config *config;
    int index; // among the screens on the command line
    struct link *link;
    struct view view;
    struct picture_fetch fetch;
    struct notices notices;
    struct buffer subscription;
    struct error refusal; // the last on this connection
    bool waiting;
    double last_live;
    int connections; // so far
    // If set, it is given each reply that says more than "ok", and returns true for those that are its own.
    bool (*take_reply)(void *user, const cJSON *reply);
    void *user;
};

// All of these need the GL context to be current.
// `index` counts the screens on the command line, and `wake` is as for link_create. Close it whether or not
// this succeeds.
bool session_open(struct session *session, const struct config *config, int index, void (*wake)(void),
                  struct error *error);
// Takes its news, and returns whether its picture has changed.
bool session_update(struct session *session);
// Whether it has all that the picture needs: the water, and the scene's own pictures.
bool session_is_complete(const struct session *session);
// Plays what its view has heard up to `tick`, which is at `seconds` in a file. The windows of several screens
// share the speakers, from left to right.
bool session_sound(struct session *session, struct audio *audio, double tick, double seconds,
                   struct error *error);
// Leaves `destination` bound.
bool session_draw(struct session *session, const struct gl_target *destination, struct error *error);
void session_close(struct session *session);
