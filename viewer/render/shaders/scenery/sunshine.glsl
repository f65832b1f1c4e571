// The shade of the land and the trees.
#include "scenery/land.glsl"
#include "shared/random.glsl"

uniform sampler2D canopy_texture; // see viewer/render/trees.h
uniform vec4 canopy_place;
uniform vec4 canopy_scale;

// In spans.
const float CROWN_BASE = 0.09;
const float CROWN_STEP = 0.04;
const float DAPPLE_WIDTH = 0.02;

// How much of the trees' crowns is between a point and the sun, from 0 to about 1.
float crowns_before(vec3 point) {
    vec2 reach = sun.xy / max(sun.z, 0.15);
    float density = 0.0;
    for (int i = FINE ? 0 : 1; HAS_TREES && i < 4 + unknown_zero; i += FINE ? 1 : 4) {
        float z = span * (CROWN_BASE + CROWN_STEP * float(i));
        vec4 crown = height_map_linear(canopy_texture, canopy_place, canopy_scale,
                                       point.xy + reach * (z - point.z), 0.0);
        density = max(density, crown.x * smoothstep(-1.0, 0.0, (crown.w - z) / (CROWN_STEP * span)));
    }
    return density;
}

// Spots of sun get through, and are long when it is low.
float past_trees(vec3 point) {
    if (!HAS_TREES) {
        return 1.0;
    }
    vec2 p = point.xy / (DAPPLE_WIDTH * span);
    p -= sun_side * (1.0 - sun.z) * dot(p - 0.5 * pond.xy / (DAPPLE_WIDTH * span), sun_side);
    float dapples = 0.65 * value_noise(p) + 0.35 * value_noise(2.3 * p.yx);
    return 1.0 - 0.8 * smoothstep(0.0, 0.3, 0.95 * crowns_before(point) - dapples);
}

// How much of the sun reaches a point at or above the water.
float sunshine(vec3 point) {
    return past_land(point) * past_trees(point);
}
