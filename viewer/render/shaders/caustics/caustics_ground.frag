// For each ray, what does not change as the water moves: how far it falls, and how much gets past the land.
#include "caustics/caustics.glsl"
#include "scenery/sunshine.glsl"

in vec2 uv;
out uvec4 ground;

void main() {
    vec2 p = caustics_place.xy + uv * caustics_place.zw;
    // Beside an obstacle, light still has the whole depth to fall.
    vec4 land = land_quick(p + 0.5 * floor_depth * level_drift);
    float depth = mix(floor_depth, -land.x, smoothstep(0.03, 0.08, -land.w / span));
    float afloat = 1.0 - smoothstep(-1.0, 1.0, land_quick(p).w / (0.004 * span));
    ground = floatBitsToUint(vec4(caustics_strength * depth, afloat * sunshine(vec3(p, 0.0)), 0.0, 0.0));
}
