// A pond with life and still water, which needs no GPU.
#pragma once

#include <stdio.h>

#include "protocol/scene/scene_change.h"
#include "server/feeds/life_tracks.h"
#include "server/life/roster.h"
#include "tests/unit/check.h"

struct rig {
    struct water water;
    struct life life;
    struct life_tracks shown;
    struct fingertips fingers;
};

static inline void rig_update(struct rig *rig, bool tick) {
    const struct settings *settings = &rig->water.scene.settings;
    rig->water.shape = (struct layer_shape){(int)settings->grid[0], (int)settings->grid[1],
                                            .cell = (float)(settings->size[0] / settings->grid[0])};
    terrain_follow(&rig->water.terrain, &rig->water.scene, &rig->water.shape);
    roster_settle(&rig->life, &rig->water);
    if (tick) {
        life_advance(&rig->life, &rig->water, &rig->fingers);
    }
    life_tracks_follow(&rig->shown, &rig->life, tick);
}

static inline void rig_apply(struct rig *rig, const struct batch *batch) {
    struct error error = {0};
    for (int i = 0; i < batch->count; i++) {
        struct scene scene = rig->water.scene;
        scene_apply(&scene, &batch->entries[i].command, 0, &error);
        scene_retain(&scene);
        scene_release(&rig->water.scene);
        rig->water.scene = scene;
        roster_set_scene(&rig->life, &scene);
    }
    assert_string_equal(error.message, "");
    rig_update(rig, false);
}

// Commands for the scene, as JSON with ' for ".
static inline void rig_do(struct rig *rig, const char *commands) {
    char *text = mem_copy(commands, strlen(commands) + 1);
    for (char *quote; (quote = strchr(text, '\''));) {
        *quote = '"';
    }
    struct batch batch = {0};
    struct error error = {0};
    batch_read(&batch, text, strlen(text), &error);
    assert_string_equal(error.message, "");
    rig_apply(rig, &batch);
    batch_destroy(&batch);
    free(text);
}

static inline struct rig *rig_create(const char *commands) {
    struct rig *rig = mem_alloc(1, sizeof *rig);
    scene_init(&rig->water.scene);
    rig->water.resting = true;
    rig_do(rig, commands);
    return rig;
}

// By the simulation's own grid, and not by the clearance that steers the bodies.
static inline bool rig_is_water(const struct rig *rig, struct vec at) {
    const struct layer_shape *shape = &rig->water.shape;
    int x = (int)floor(at.x / shape->cell);
    int y = (int)floor(at.y / shape->cell);
    return x >= 0 && x < shape->columns && y >= 0 && y < shape->rows &&
           (!rig->water.terrain.medium || rig->water.terrain.medium[y * shape->columns + x] != MEDIUM_SOLID);
}

// Moves the one finger, putting it down first if need be. Positions run from 0 to 1.
static inline void rig_finger(struct rig *rig, double x, double y) {
    struct fingertip *tip = rig->fingers.all;
    if (!rig->fingers.count) {
        *tip = (struct fingertip){.at = {x, y}, .radius = 0.04, .age = -1};
        life_splash(&rig->life, tip->at, tip->radius);
    }
    rig->fingers.count = 1;
    *tip = (struct fingertip){
        .from = {tip->at[0], tip->at[1]}, .at = {x, y}, .radius = tip->radius, .age = tip->age + 1};
    tip->speed =
        vec_distance(life_in_metres(&rig->life, tip->from), life_in_metres(&rig->life, tip->at)) * TICK_RATE;
}

// A quick finger that goes everywhere, until the tick `end`.
static inline void rig_stir(struct rig *rig, int tick, int end) {
    if (tick < end) {
        rig_finger(rig, 0.5 + 0.5 * sin(0.023 * tick), 0.5 + 0.5 * sin(0.037 * tick));
    } else {
        rig->fingers.count = 0;
    }
}

static inline void rig_destroy(struct rig *rig) {
    life_tracks_destroy(&rig->shown);
    life_destroy(&rig->life);
    terrain_destroy(&rig->water.terrain);
    scene_release(&rig->water.scene);
    buffer_destroy(&rig->water.dents);
    buffer_destroy(&rig->water.falling);
    free(rig);
}

// Ponds of awkward shapes.
static const char *const rig_ponds[] = {
    "[]",
    // Rocks, and a wall thinner than a cell.
    ("[{'op':'obstacle','x':0.25,'y':0.3,'radius':0.3},{'op':'obstacle','x':0.4,'y':0.42,'radius':0.2},"
     "{'op':'obstacle','x':0.8,'y':0.9,'radius':0.25},{'op':'obstacle','x':0.65,'y':0.3,'width':0.003,'"
     "height':1.4}]"),
    // A star, whose points are dead ends.
    ("{'op':'obstacle','invert':true,'points':[[0.02,0.5],[0.3,0.36],[0.25,0.02],[0.5,0.25],[0.85,0.02],[0.7,"
     "0.4],"
     "[0.98,0.7],[0.62,0.7],[0.45,0.98],[0.35,0.68]]}"),
    // A winding canal.
    ("[{'op':'obstacle','x':0.2,'y':0.3,'width':0.15,'height':1.8},{'op':'obstacle','x':0.4,'y':0.7,'width':"
     "0.15,"
     "'height':1.8},{'op':'obstacle','x':0.6,'y':0.3,'width':0.15,'height':1.8},{'op':'obstacle','x':0.8,'y':"
     "0.7,"
     "'width':0.15,'height':1.8}]"),
    // A ring.
    ("[{'op':'set','size':[3,3],'grid':[300,300]},{'op':'obstacle','radius':1.45,'invert':true},"
     "{'op':'obstacle','radius':0.7}]"),
};
