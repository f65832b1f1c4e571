// For each ray: how far from its usual place it lands, and how much of it gets past the land.
#include "caustics/caustics.glsl"
#include "water/surface.glsl"

uniform usampler2D grounds; // from caustics_ground.frag
in vec2 uv;
out uvec4 ray;

// Ripples count at no more than their true height, and steep ones for less, or they would fold the light into
// hard ribbons.
const float RIPPLE_KNEE = 0.035;
const float LEAST_SOFTENING = 1.5;

// The swell's slope, and a part of the ripples'. Beyond the pond's edges they are those of its mirror image.
vec2 softened_slope(vec2 p) {
    vec2 inside = abs(pond.xy - abs(pond.xy - p));
    vec2 swell = swell_slope(inside);
    vec2 slope = texture(surface_texture, (inside - surface_place.xy) * surface_place.zw).xy;
    return swell + eased(slope - swell, RIPPLE_KNEE) / max(ripple_gain, LEAST_SOFTENING);
}

vec2 bump_at(vec2 p) {
    vec4 places = plasma_places(p, 1.0, 1.0);
    return bump_wave_slope(p, 1.5 * dFdx(p.x)) +
           plasma_sum(texture(plasma_texture, places.xy), texture(plasma_texture, places.zw));
}

void main() {
    vec2 p = caustics_place.xy + uv * caustics_place.zw;
    vec2 slope = softened_slope(p) + bump_at(p);
    vec2 drift = slope.x * sun_turning.xy + slope.y * sun_turning.zw;
    vec2 ground = uintBitsToFloat(texture(grounds, uv).xy);
    ray = floatBitsToUint(vec4(ground.x * drift, ground.y, 0.0));
}
