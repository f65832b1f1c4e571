// The water's surface: the streamed heights, and the bumps that only tilt the light.
// Slopes add; the normal is made once, from their sum. `footprint` is the size of a pixel in metres.
#include "relief.glsl"

uniform sampler2D surface_texture;
uniform vec4 surface_place;
uniform vec4 surface_scale;

uniform sampler2D plasma_texture;
uniform vec4 plasma_scroll;
uniform vec2 plasma_scale; // tiles a metre, strength

uniform int bump_count;
uniform vec4 bumps[64]; // two for each struct wave_uniform of protocol/wave.h

// Height and slope.
vec3 surface_at(vec2 p, float footprint) {
    return relief_cubic(surface_texture, surface_place, surface_scale, p).xyz;
}

// Two copies drift at different speeds, one of them flipped, so they never line up.
vec2 plasma_slope(vec2 p, float footprint) {
    vec2 uv = p * plasma_scale.x;
    float lod = log2(footprint * plasma_scale.x * 512.0);
    vec2 first = textureLod(plasma_texture, uv + plasma_scroll.xy, lod).xy;
    vec2 second = textureLod(plasma_texture, 0.83 * uv.yx + plasma_scroll.zw, lod).yx;
    return 0.3 * plasma_scale.y * (first + second - 1.0);
}

vec2 bump_wave_slope(vec2 p, float footprint) {
    vec2 slope = vec2(0.0);
    for (int i = 0; i < bump_count; i++) {
        vec4 place = bumps[2 * i];
        vec4 shape = bumps[2 * i + 1];
        vec2 away = p - place.xy;
        // At the centre of a radial wave this has no direction, and fades to nothing.
        vec2 direction = shape.w > 0.5 ? away / max(length(away), footprint) : place.zw;
        float turns = dot(away, direction) * shape.y + shape.z;
        float visible =
            1.0 - smoothstep(0.2, 0.5, footprint * shape.y); // finer than a pixel, it would shimmer
        slope +=
            direction * (visible * shape.x * 6.2831853 * shape.y * cos(6.2831853 * (turns - round(turns))));
    }
    return slope;
}

vec3 normal_of(vec2 slope) {
    return normalize(vec3(-slope, 1.0));
}
