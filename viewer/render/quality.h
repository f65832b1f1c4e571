// How much work a picture may take.
#pragma once

#include <stdbool.h>

enum quality {
    QUALITY_AUTO,
    QUALITY_LOWEST,
    QUALITY_LOW,
    QUALITY_MEDIUM,
    QUALITY_HIGH,
    QUALITY_BEST,
};

extern const char *const quality_names[];

struct quality_spec {
    double scale;         // pixels drawn for each of the window's, along a side,
    double pixels;        // but no more than this in all
    int light_rays;       // for caustics, along the pond's longer side
    int rays_to_a_corner; // of the triangles that carry their light to the floor: 2 or 4
    int mesh;             // likewise, for the water's mesh
    int texture;          // the side of generated textures, at the most
    bool traces;          // caustics, where they would otherwise be estimated
    bool bakes;           // the floor of a pool that is seen from the top: it is lit once, and then only bent
    bool sharp;           // over such a pool, all but the water has the window's own pixels
    bool fine;            // spline filtering, and reflections of land
    bool lavish;          // it takes no short cut that could hardly be seen
    int march;            // steps of a ray over land
};

// Not for QUALITY_AUTO.
const struct quality_spec *quality_spec(enum quality quality);
