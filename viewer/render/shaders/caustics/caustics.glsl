// Shared by the passes of viewer/render/caustics.h. Light is filed under the place where it would have
// entered level water, which lets one texture serve floors of any depth.
#include "shared/world.glsl"

uniform vec4 caustics_place;
uniform float caustics_strength;
uniform vec3 sun_down;    // the way that sunlight goes under level water
uniform vec2 level_drift; // and its sun_drift

const float BRIGHTEST = 8.0; // what a texel of 1 stands for, in multiples of level water's light
const float SPREAD_RANGE = 16.0;

// How far sideways sunlight goes for each metre down, under water with this normal.
vec2 sun_drift(vec3 normal) {
    vec3 down = refract(-sun, normal, 1.0 / WATER_INDEX);
    return down.xy / max(-down.z, 0.2);
}

// A finished texel has the red and the blue that reach the floor. Green lands between those, so its channel
// is free to hold the light before the fish shade it, which is the light that they swim in.
vec3 light_on_floor(vec4 texel) {
    return BRIGHTEST * vec3(texel.r, 0.5 * (texel.r + texel.b), texel.b);
}

float light_on_fish(vec4 texel) {
    return BRIGHTEST * texel.g;
}

// Where in the texture the light on a point is filed.
vec2 caustics_uv(vec3 point) {
    return (point.xy + point.z * level_drift - caustics_place.xy) / caustics_place.zw;
}
