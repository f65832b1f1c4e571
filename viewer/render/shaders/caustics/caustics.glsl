// Shared by the passes of viewer/render/caustics.h. Light is filed under the place where it would have
// entered level water, which lets one texture serve floors of any depth.
#include "shared/world.glsl"

uniform vec4 caustics_place;
uniform float caustics_strength;
uniform vec3 sun_down;    // the way that sunlight goes under level water
uniform vec2 level_drift; // and its drift_of
uniform vec4 sun_turning; // what a gentle slope of 1 adds to that: along x, and along y

const float BRIGHTEST = 8.0; // what a texel of 1 stands for, in multiples of level water's light
const float SPREAD_RANGE = 16.0;

// A finished texel has the red and the blue that reach the floor. Green lands between those, so its channel
// is free to hold the light before the fish shade it, which is the light that they swim in.
vec3 colours_on_floor(vec4 texel) {
    return vec3(texel.r, 0.5 * (texel.r + texel.b), texel.b);
}

vec3 light_on_floor(vec4 texel) {
    return BRIGHTEST * colours_on_floor(texel);
}

float light_on_fish(vec4 texel) {
    return BRIGHTEST * texel.g;
}

// Where in the texture the light on a point is filed.
vec2 caustics_uv(vec3 point) {
    return (point.xy + point.z * level_drift - caustics_place.xy) / caustics_place.zw;
}
