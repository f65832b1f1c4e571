// Shared by the passes of viewer/render/caustics.h. Light is filed under the place where it would have
// entered level water, which lets one texture serve floors of any depth.
#include "world.glsl"

uniform vec4 caustics_place;
uniform float caustics_strength;

const float BRIGHTEST = 8.0; // what a texel of 1 stands for, in multiples of level water's light
const float SPREAD_RANGE = 16.0;

vec3 sun_under(vec3 normal) {
    return refract(-sun, normal, 1.0 / WATER_INDEX);
}

// How far sideways that light goes for each metre down.
vec2 sun_drift(vec3 normal) {
    vec3 down = sun_under(normal);
    return down.xy / max(-down.z, 0.2);
}

// Where in the texture the light on a point is filed.
vec2 caustics_uv(vec3 point) {
    return (point.xy + point.z * sun_drift(vec3(0.0, 0.0, 1.0)) - caustics_place.xy) / caustics_place.zw;
}
