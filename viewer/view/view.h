// A viewer without its window or its connection: frames and pointers go in, pictures and commands come out.
// update.h moves it on in time, and draw.h draws it.
// It uses no library but libc and GL. Times are seconds on any steady clock.
#pragma once

#include "viewer/render/renderer.h"
#include "viewer/view/auto_quality.h"
#include "viewer/view/double_tap.h"
#include "viewer/view/maps.h"
#include "viewer/view/shown_look.h"
#include "viewer/view/subscriber.h"

struct view_spec {
    void (*send)(void *user, const char *json); // a command for the server
    void *user;
    const char *subscription; // the `subscribe` command, as a JSON object
    const char *screen;       // its name on the wall, or NULL
    enum quality quality;
    int fixed_camera;     // 0 follows the look; otherwise 1 + an enum camera_kind
    bool is_real_time;    // so a slow job is better spread over several pictures
    bool turns;           // the pond, so that its length lies along the picture's
    bool opens_gradually; // see opening.h
    bool stays_bright;    // whatever the look's brightness, for the operator to see by
};

struct view {
    struct view_spec spec;
    struct subscriber subscriber;
    struct wall wall;
    struct placement placement;
    bool covered; // as a screen, it has all the water that it needs
    bool placed;  // it has been `covered` at some time

    struct playout playout;
    struct pond_info pond; // the last known
    struct shading shading;
    struct shown_look shown;
    double wave_height, wave_speed; // the settings, as last asked for
    struct camera camera;
    struct auto_quality auto_quality;
    struct quality_spec quality; // of the last picture
    double aspect;
    bool is_sideways; // whether the camera was set up for a pond that is turned
    float strength;   // of the heights: when the server goes, the water calms down
    double last_update;
    double first_update;
    bool has_look;    // the pond's, or it has given up waiting for that
    int opening_left; // pictures

    struct surface surface;
    struct life_look life;
    struct poses poses;
    struct double_tap taps;
    struct maps maps;
    struct buffer seen_plants;
    struct renderer renderer;
    // What has been seen of the stream, and what is yet to be worked out again.
    unsigned note_revisions[NOTE_COUNT], layer_revisions[LAYER_COUNT], medium_revision, track_revision;
    unsigned deck_revisions[DECK_COUNT];
    float composed_blend;
    bool surface_stale, land_stale;
    bool stale;    // the picture needs drawing, for more than the water's moving; set this after moving the
                   // camera
    bool moved;    // the picture needs drawing, because the water has moved
    bool was_dark; // when it was last drawn
    unsigned stage;
    struct drawing {
        int width, height;
        enum quality quality;
        double pixels; // that the quality allows of those
        bool is_level;
    } drawn; // last
};

// With a GL context current, as for all that draws or takes a picture. `view` must not move afterwards.
void view_init(struct view *view, const struct view_spec *spec);
void view_send(const struct view *view, const char *json);
void view_set_connected(struct view *view, bool connected);
// The frame's body must not be deflated.
void view_receive(struct view *view, const uint8_t *data, size_t size, double now);
// The numbers in the reply to a ping. Those that it lacks are NaN.
struct pong {
    double req, time, wall_step;
};
void view_pong(struct view *view, struct pong pong, double now);
// Call with each refusal. Returns whether the user should be told.
bool view_refused(struct view *view, const char *message, double now);
// Whether it shows the server's water.
bool view_is_live(const struct view *view);
bool view_is_paused(const struct view *view);

// The id of the look's picture if the view lacks it, or else 0.
uint32_t view_wanted_picture(const struct view *view, enum picture_slot slot);
// It takes `rgba` over, and will free it.
void view_set_picture(struct view *view, enum picture_slot slot, uint32_t id, uint8_t *rgba, int width,
                      int height);

// From 0 to 1, as of the last update.
double view_brightness(const struct view *view);
double view_brightness_at(const struct view *view, double tick);
// Whether its picture is all black.
bool view_is_dark(const struct view *view);
// Whether its next picture will go through viewer/render/output.h.
bool view_has_output_pass(const struct view *view);
// The level in force.
enum quality view_quality(const struct view *view);

// A screen shares the wall's camera, and cannot move it.
void view_reset_camera(struct view *view);
void view_destroy(struct view *view);
