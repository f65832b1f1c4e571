// Reads what caustics_bend.frag wrote.
#include "caustics/caustics.glsl"

uniform usampler2D rays;

vec2 ray_spacing() {
    return caustics_place.zw / vec2(textureSize(rays, 0));
}

vec3 ray_at(ivec2 vertex) {
    return uintBitsToFloat(texelFetch(rays, clamp(vertex, ivec2(0), textureSize(rays, 0) - 1), 0).xyz);
}

// How much the patch round a ray has grown when it lands; below 0 it has folded over.
float spread_at(ivec2 vertex) {
    vec2 per_metre = 0.5 / ray_spacing();
    vec2 across =
        vec2(1, 0) + (ray_at(vertex + ivec2(1, 0)).xy - ray_at(vertex - ivec2(1, 0)).xy) * per_metre.x;
    vec2 down =
        vec2(0, 1) + (ray_at(vertex + ivec2(0, 1)).xy - ray_at(vertex - ivec2(0, 1)).xy) * per_metre.y;
    return across.x * down.y - across.y * down.x;
}
