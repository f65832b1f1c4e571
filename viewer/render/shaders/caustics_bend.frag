// For each ray: how far from its usual place it lands, and how much of it gets past the land.
#include "caustics.glsl"
#include "surface.glsl"

uniform usampler2D grounds; // from caustics_ground.frag
in vec2 uv;
out uvec4 ray;

void main() {
    vec2 p = caustics_place.xy + uv * caustics_place.zw;
    float spacing = dFdx(p.x);
    vec3 surface = surface_at(p, 0.5 * spacing);
    vec3 normal = normal_of(surface.yz + bump_slope(p, 1.5 * spacing));
    vec2 ground = uintBitsToFloat(texture(grounds, uv).xy);
    ray =
        floatBitsToUint(vec4(ground.x * (sun_drift(normal) - sun_drift(vec3(0.0, 0.0, 1.0))), ground.y, 0.0));
}
