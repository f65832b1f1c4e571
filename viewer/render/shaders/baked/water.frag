// The baked pool, without its fish: the floor of bake_floor.frag, bent by the surface and lit by the
// caustics.
#include "baked/surface.glsl"
#include "water/logo.glsl"
#include "water/under_water.glsl"

uniform sampler2D baked_floor, baked_water;
uniform float floor_depth;

in vec2 baked_uv, light_uv; // in those, and in the caustics
// How far those places move over the whole depth: for a slope of 1, and for the slant of the sun.
flat in vec2 baked_shift, light_shift, sun_shift;

// In multiples of BRIGHTEST.
vec3 caustics_at(vec2 uv) {
    return colours_on_floor(FINE && LIGHT_MAGNIFIED
                                ? cubic(caustics_texture, vec2(textureSize(caustics_texture, 0)), uv)
                                : texture(caustics_texture, uv));
}

void main() {
    vec4 water = texture(baked_water, baked_uv);
    surface_light surface = light_on_surface(false);
    float depth = water.a;
    vec2 bent = depth * surface.bending;
    vec3 pattern = caustics_at(light_uv + depth * sun_shift + bent * light_shift);
    vec4 lit = texture(baked_floor, baked_uv + bent * baked_shift);
    vec3 light = lit.rgb * lit.rgb * (1.0 - lit.a + BRIGHTEST * lit.a * pattern);
    vec3 under = light + water.rgb * water.rgb + lamplight_on_floor(light, surface.lamplight);
    vec3 above = surface.above;
    if (HAS_LOGO) {
        vec2 p = on_pond + floor_depth * drift_from_top(bent);
        vec4 logo = with_logo(BAKED_RANGE * under, p, BRIGHTEST * pattern.g, pixel_size);
        under = logo.rgb / BAKED_RANGE;
        above *= mix(1.0, VEIL, logo.a);
    }
    // The floor's own grain hides the bands of eight bits.
    colour = vec4(develop(surface.shine + above + BAKED_RANGE * surface.passing * under), 1.0);
}
