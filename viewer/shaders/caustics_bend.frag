// For each ray: how far from its usual place it lands, and how much of it gets past the land.
#include "caustics.glsl"
#include "land.glsl"
#include "surface.glsl"

in vec2 uv;
out uvec4 ray;

void main() {
    vec2 p = caustics_place.xy + uv * caustics_place.zw;
    float spacing = dFdx(p.x);
    vec3 surface = surface_at(p, 0.5 * spacing);
    vec3 normal = normal_of(surface.yz + bump_slope(p, 1.5 * spacing));
    vec2 level = sun_drift(vec3(0.0, 0.0, 1.0));
    // Beside an obstacle, light still has the whole depth to fall.
    vec4 land = land_quick(p + 0.5 * floor_depth * level);
    float depth = mix(floor_depth, -land.x, smoothstep(0.03, 0.08, -land.w / pond.z));
    vec2 shift = caustics_strength * depth * (sun_drift(normal) - level);
    float afloat = 1.0 - smoothstep(-1.0, 1.0, land_quick(p).w / (0.004 * pond.z));
    ray = floatBitsToUint(vec4(shift, afloat * sunshine(vec3(p, 0.0)), 0.0));
}
