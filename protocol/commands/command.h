// Everything that can be asked of a pond. command.c holds the one table that defines it all.
#pragma once

#include "protocol/notes/life.h"
#include "protocol/notes/look.h"
#include "protocol/notes/markings.h"

enum {
    TICK_RATE = 60,
    MAX_STEP_TICKS = 36000, // in one message
    MAX_PREVIEW_SIDE = 160, // pixels
    MAX_MASK_BOXES = 32,    // of a tracker
    LEAST_KEY_BYTES = 16,   // of a visitor
};

enum op {
    OP_DROP,
    OP_TOUCH,
    OP_STROKE,
    OP_WAVE,
    OP_SOURCE,
    OP_RAIN,
    OP_OBSTACLE,
    OP_REMOVE,
    OP_SET,
    OP_LOOK,
    OP_PAUSE,
    OP_RESUME,
    OP_STEP,
    OP_CLEAR,
    OP_SUBSCRIBE,
    OP_STATUS,
    OP_PICTURE,
    OP_PING,
    OP_VIEWERS,
    OP_STATE,
    OP_PROBE,
    OP_WAIT,
    OP_TRACKER,
    OP_WALL,
    OP_SCREEN,
    OP_LOGIN,
    OP_FISH,
    OP_FLOATERS,
    OP_LURE,
    OP_BODIES,
    OP_INVITE,
    OP_MAP,
    OP_INPUTS,
    OP_MARKS,
    OP_PREVIEW,
    OP_GARDEN,
    OP_FEED,
    OP_VISITORS,
    OP_VISIT,
    OP_RELEASE,
    OP_KOI,
    OP_DRAWINGS,
    OP_UNDO,
    OP_REDO,
    OP_EDIT,
    OP_HOURS,
    OP_SHOW,
    OP_USAGE,
    OP_COUNT,
};

struct drop {
    double x, y, radius, depth;
};

enum touch_phase {
    TOUCH_DOWN,
    TOUCH_MOVE,
    TOUCH_UP,
};

// What is in the water.
enum touch_body {
    TOUCH_FINGER,
    TOUCH_PERSON,
};

// The kinds of message that TUIO has. Other protocols' are filed under the nearest.
enum contact_profile {
    CONTACT_CURSOR,
    CONTACT_OBJECT,
    CONTACT_BLOB,
    CONTACT_PROFILES,
};

struct touch {
    int id, phase;
    double x, y, radius, depth;
    bool glide;
    char tracker[NAME_MAX_BYTES + 1];
    double area; // or TRACKER_OBJECT
    int body;    // enum touch_body
    double colour[3];
    // Not keys, but from a tracker's protocol.
    int profile;    // enum contact_profile, of this message
    bool is_tagged; // it is an object, though this may be its blob
};

struct stroke {
    struct blob *points;
    double duration, radius, depth;
    int body;     // enum touch_body
    bool invites; // not a key: it is part of an invitation
};

struct source {
    char name[NAME_MAX_BYTES + 1];
    double x, y, x2, y2;
    double frequency, amplitude, phase;
};

struct rain {
    char name[NAME_MAX_BYTES + 1];
    double rate, radius, depth, variety;
    int seed;
    uint64_t start; // not a key: the tick at which it joined the scene
};

enum shape {
    SHAPE_CIRCLE,
    SHAPE_RECTANGLE,
    SHAPE_POLYGON,
    SHAPE_MASK,
    SHAPE_STONE,
    SHAPE_BANK,
};

enum mask_cut {
    CUT_LINES,
    CUT_PLAIN,
};

struct obstacle {
    char name[NAME_MAX_BYTES + 1];
    bool invert;
    bool is_stretched; // a mask, over the whole pond; set by obstacle_with_size
    int shape;
    double x, y, radius, width, height, angle;
    struct blob *points, *picture;
    double speed_factor;
    int cut, seed;
    unsigned revision; // the scene's `obstacle_revision` when it was put there, so no other has it
};

struct picture_request {
    int name; // enum picture_slot
    int offset;
    bool small;
};

struct state_request {
    bool pictures, parts;
};

enum model {
    MODEL_WAVE,
    MODEL_VERLET,
    MODEL_SPRING,
    MODEL_CLASSIC,
    MODEL_WATER,
};

struct removal {
    char name[NAME_MAX_BYTES + 1];
};

struct settings {
    double size[2], grid[2];
    int model;
    double speed, damping;
    double k, a, b;
    double attenuation;
    int edges;   // enum edge_rule
    int edges_y; // 0 for the same, or 1 + an enum edge_rule
    double wave_height, wave_speed;
    double tolerance;
    double visitor_radius, visitor_depth;
    double depth, slow_motion;
    double touch_size, touch_strength;
    bool wading, spray;
    bool touch_colours, visitor_koi, turn_taking;
    // Not keys.
    bool has_given_grid; // since the scene was last cleared
    double garden_scale; // how many times life size the scene's `garden` is, or 0 if it has none
};

struct step {
    int ticks;
};

enum clear_what {
    CLEAR_RIPPLES,
    CLEAR_SCENE,
    CLEAR_SCHEDULE,
};

struct clearing {
    int what;
};

struct subscription {
    bool frames;
    int format;
    char name[NAME_MAX_BYTES + 1];
    bool touches, commands, life;
    char screen[NAME_MAX_BYTES + 1];
    struct blob *region;
    bool overview;
};

enum height_kind {
    HEIGHTS_TOTAL,
    HEIGHTS_RIPPLE,
    HEIGHTS_SWELL,
};

struct probe {
    double x, y;
    struct blob *points;
    int layer; // enum height_kind
    double every;
};

// What a tracker's contacts are.
enum contact_kind {
    CONTACTS_AUTO,
    CONTACTS_FINGERS,
    CONTACTS_PEOPLE,
    CONTACTS_FEET,
};

struct tracker {
    char name[NAME_MAX_BYTES + 1];
    bool flip_x, flip_y;
    int rotate;
    struct blob *corners, *view;
    double object_radius;
    int contacts; // enum contact_kind
    bool ignore_cursors, ignore_objects, ignore_blobs;
    struct blob *mask;
};

struct inputs_request {
    bool previews;
};

struct mark_request {
    struct blob *points;
    int current;
    double duration;
    char screen[NAME_MAX_BYTES + 1];
};

struct preview {
    char tracker[NAME_MAX_BYTES + 1];
    int width;
    struct blob *pixels;
};

struct wall_settings {
    int rows, columns;
    double screen_width, screen_height, bezel, bezel_y, overlap, overlap_y;
    int rotate;
    double gamma, delay;
    bool regions, pattern, replace;
    double black_level;
};

struct screen {
    char name[NAME_MAX_BYTES + 1];
    double x, y, width, height;
    int rotate;
    bool projector;
    struct blob *corners, *mask;
    double mask_feather, brightness;
};

struct login {
    char token[NAME_MAX_BYTES + 1];
};

enum {
    PING_MOST_STEP = 99
};

struct ping {
    double delay, offset;
    int step;
};

// Of `fish` and of `floaters`.
struct group {
    char name[NAME_MAX_BYTES + 1];
    int kind; // enum body_kind, for floaters
    int count, seed;
    double size;
    int colours; // enum koi_colours
    double colour[3], patch_colour[3];
    double shyness;
    double x, y, spread, drift, flowers, lifetime;
    struct blob *picture;
    unsigned birth; // not a key: the scene's `life_revision` when its bodies were made
};

// The numbers multiply what is usual for the pond's size.
struct garden {
    char name[NAME_MAX_BYTES + 1];
    int seed;
    double bank, rocks, koi, lilies, leaves, petals, lanterns;
    bool fit_grid;
};

struct lure {
    double x, y, duration;
    char name[NAME_MAX_BYTES + 1];
    bool invites; // as for a stroke
};

struct invite {
    char name[NAME_MAX_BYTES + 1];
    double after, rate;
    int seed;
    struct blob *script;
};

struct map {
    char name[NAME_MAX_BYTES + 1], address[NAME_MAX_BYTES + 1], to[NAME_MAX_BYTES + 1];
    double in[2], out[2];
    int argument;
    bool swap;
    struct blob *script;
};

struct feeding {
    double x, y;
    int count;
    double colour[3];
};

// What becomes of the koi that visitors paint.
enum koi_rule {
    KOI_RULE_SCENE,
    KOI_RULE_OFF,
    KOI_RULE_AT_ONCE,
    KOI_RULE_APPROVAL,
};

struct visitors {
    char name[NAME_MAX_BYTES + 1];
    struct blob *title, *welcome, *caption;
    bool feeding;
    int koi; // enum koi_rule
    double koi_stay;
    int koi_per_address;
};

struct visit {
    bool here;
    double colour[3];
    char key[NAME_MAX_BYTES + 1];
};

struct release {
    struct blob *markings;
    double x, y;
    char key[NAME_MAX_BYTES + 1];
    int id;
};

enum koi_action {
    KOI_CALL,
    KOI_REMOVE,
    KOI_APPROVE,
};

struct koi_request {
    int action; // enum koi_action
    int id;
    double x, y;
    char key[NAME_MAX_BYTES + 1];
};

struct drawings_request {
    int id;
};

struct edit {
    char name[NAME_MAX_BYTES + 1];
};

enum by_hand {
    BY_HAND_AUTO,
    BY_HAND_OPEN,
    BY_HAND_CLOSED,
};

struct hours {
    char name[NAME_MAX_BYTES + 1];
    struct blob *open, *zone;
    int now; // enum by_hand
    double until;
    bool standby, daylight;
    double sunrise, sunset;
};

enum show_garden {
    SHOW_NO_GARDEN,
    SHOW_SUMMER,
    SHOW_AUTUMN,
    SHOW_SPRING,
    SHOW_NIGHT,
};

struct show {
    char name[NAME_MAX_BYTES + 1];
    struct blob *when;
    int garden; // enum show_garden
    struct blob *script;
};

struct usage_request {
    int days;
};

struct command {
    enum op op;
    field_set given;
    bool merges;  // for an item: the keys that are left out stay as the scene has them
    bool is_part; // for an item: the scene's `garden` made it
    union {
        struct drop drop;
        struct touch touch;
        struct stroke stroke;
        struct wave wave;
        struct source source;
        struct rain rain;
        struct obstacle obstacle;
        struct picture_request picture;
        struct state_request state;
        struct removal remove;
        struct settings set;
        struct look look;
        struct step step;
        struct clearing clear;
        struct subscription subscribe;
        struct ping ping;
        struct probe probe;
        struct tracker tracker;
        struct wall_settings wall;
        struct screen screen;
        struct login login;
        struct group group;
        struct lure lure;
        struct invite invite;
        struct map map;
        struct inputs_request inputs;
        struct mark_request marks;
        struct preview preview;
        struct garden garden;
        struct feeding feed;
        struct visitors visitors;
        struct visit visit;
        struct release release;
        struct koi_request koi;
        struct drawings_request drawings;
        struct edit edit;
        struct hours hours;
        struct show show;
        struct usage_request usage;
    } as;
};

// Each may do less than the one before.
enum role {
    ROLE_CONTROL,
    ROLE_TOUCH,
    ROLE_VIEW,
    ROLE_NONE,
};

extern const char *const role_names[];

enum op_trait {
    OP_IN_SCENE = 1,   // changes the scene
    OP_PARTIAL = 2,    // what is left out stays as it is
    OP_READ_ONLY = 4,  // changes nothing that others see
    OP_OF_TIME = 8,    // stops, starts or steps time
    OP_INSTALLED = 16, // describes the installation, as its hardware does, so it outlasts clearing the scene
    OP_ITEM = 32,      // makes a named item of the scene
};

struct op_spec {
    const char *name;
    const struct field *fields;
    const char *help;
    unsigned traits;
    enum role role; // the least that may send it
};

extern const struct op_spec op_specs[OP_COUNT];

// Whether it is sent for its reply.
static inline bool op_is_question(enum op op) {
    return (op_specs[op].traits & OP_READ_ONLY) && op != OP_WAIT;
}

// Whether it makes sense only as its message arrives, and so cannot be timed.
static inline bool op_needs_reply(enum op op) {
    return op == OP_STEP || op == OP_UNDO || op == OP_REDO || op_is_question(op);
}

// A command with every field at its default, and none given.
struct command command_make(enum op op);
bool command_has(const struct command *command, const char *field);
// Marks a field as given.
void command_give(struct command *command, const char *field);
// And as not given.
void command_forget(struct command *command, const char *field);
// Whether two of one kind differ in no key but their names.
bool command_is_same(const struct command *a, const struct command *b);
// The `touch` that lifts a finger where it is.
struct command command_lift(int id);
// And the one that moves it, or puts it down.
struct command command_move(int id, double x, double y);
// For a `touch`.
void command_give_body(struct command *touch, enum touch_body body);
// Of a command that has that key.
char *command_name(const struct command *command);
