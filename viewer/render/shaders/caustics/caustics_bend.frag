// For each ray: how far from its usual place it lands, and how much of it gets past the land.
#include "caustics/caustics.glsl"
#include "water/surface.glsl"

uniform usampler2D grounds; // from caustics_ground.frag
in vec2 uv;
out uvec4 ray;

// Ripples count at no more than their true height, and steep ones for less, or they would fold the light into
// hard ribbons.
const float RIPPLE_KNEE = 0.035;

// The swell's slope, and a part of the ripples'.
vec2 softened_slope(vec2 p, float spacing) {
    mirroring mirror = mirror_into_pond(p);
    vec2 swell = swell_slope(mirror.inside);
    vec2 ripples = surface_quick(mirror.inside, 0.7 * spacing).yz - swell;
    return mirror.turn * (swell + eased(ripples, RIPPLE_KNEE) / max(ripple_gain, 1.5));
}

void main() {
    vec2 p = caustics_place.xy + uv * caustics_place.zw;
    float spacing = dFdx(p.x);
    vec3 normal = normal_of(softened_slope(p, spacing) + bump_slope(p, 1.5 * spacing));
    vec2 ground = uintBitsToFloat(texture(grounds, uv).xy);
    ray = floatBitsToUint(vec4(ground.x * (sun_drift(normal) - level_drift), ground.y, 0.0));
}
