// Reads what caustics_bend.frag wrote.
#include "caustics/caustics.glsl"

uniform usampler2D rays;
uniform vec2 rays_a_metre;

// How far from its usual place the ray lands, and how much of it is lit.
vec3 ray_of(uvec4 texel) {
    return uintBitsToFloat(texel.xyz);
}

// How much the patch round a ray has grown when it lands; below 0 it has folded over.
float spread_at(vec2 uv) {
    vec2 right = ray_of(textureOffset(rays, uv, ivec2(1, 0))).xy;
    vec2 left = ray_of(textureOffset(rays, uv, ivec2(-1, 0))).xy;
    vec2 below = ray_of(textureOffset(rays, uv, ivec2(0, 1))).xy;
    vec2 above = ray_of(textureOffset(rays, uv, ivec2(0, -1))).xy;
    vec2 across = vec2(1.0, 0.0) + (right - left) * (0.5 * rays_a_metre.x);
    vec2 down = vec2(0.0, 1.0) + (below - above) * (0.5 * rays_a_metre.y);
    return across.x * down.y - across.y * down.x;
}
