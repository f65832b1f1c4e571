// For each ray: how far from its usual place it lands, and how much of it gets past the land.
#include "caustics.glsl"
#include "surface.glsl"

uniform usampler2D grounds; // from caustics_ground.frag
in vec2 uv;
out uvec4 ray;

// Ripples count at no more than their true height, and steep ones for less, or they would fold the light into
// hard ribbons.
const float RIPPLE_KNEE = 0.035;

vec4 tap(vec2 p, float lod) {
    return height_map_linear(surface_texture, surface_place, surface_scale, p, lod);
}

// The swell's slope, and a part of the ripples'. Theirs is worked out just as the texture's own slopes were.
vec2 softened_slope(vec2 p, float spacing) {
    mirroring mirror = mirror_into_pond(p);
    float lod = max(floor(log2(spacing / surface_scale.z)), 0.0);
    vec2 cell = vec2(exp2(lod) / (surface_place.z * surface_scale.x), 0.0);
    vec2 at = min(max(mirror.inside, surface_place.xy + 1.5 * cell.x),
                  surface_place.xy + 1.0 / surface_place.zw - 1.5 * cell.x);
    vec2 ripples = vec2(tap(at + cell, lod).w - tap(at - cell, lod).w,
                        tap(at + cell.yx, lod).w - tap(at - cell.yx, lod).w) /
                   (2.0 * cell.x);
    return mirror.turn * (tap(at, lod).yz - ripples + eased(ripples, RIPPLE_KNEE) / max(ripple_gain, 1.5));
}

void main() {
    vec2 p = caustics_place.xy + uv * caustics_place.zw;
    float spacing = dFdx(p.x);
    vec3 normal = normal_of(softened_slope(p, spacing) + bump_slope(p, 1.5 * spacing));
    vec2 ground = uintBitsToFloat(texture(grounds, uv).xy);
    ray =
        floatBitsToUint(vec4(ground.x * (sun_drift(normal) - sun_drift(vec3(0.0, 0.0, 1.0))), ground.y, 0.0));
}
