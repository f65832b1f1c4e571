// The water's surface: the streamed heights, and the bumps that only tilt the light.
// Slopes add; the normal is made once, from their sum.
#include "shared/height_map.glsl"
#include "shared/world.glsl"

uniform sampler2D surface_texture;
uniform vec4 surface_place;
uniform vec4 surface_scale;
uniform float ripple_gain;

uniform sampler2D swell_texture; // only for the pool
uniform vec4 swell_place;

uniform sampler2D plasma_texture;
uniform vec4 plasma_scroll;
uniform vec2 plasma_scale; // tiles a metre, strength

uniform int bump_count;
uniform vec4 bumps[2 * MAX_WAVES]; // two for each struct wave_uniform of protocol/notes/wave.h

const float FOLD_WIDTH = 0.08;   // lengths of the pond
const float PLASMA_SLOPE = 0.4;  // for a texel of 1, and a strength of 1
const float SECOND_SCALE = 0.83; // no simple fraction, so that the copies share no period

// Beyond the pond's edges the water goes on as its mirror image. The slope turns round gradually, or there
// would be a crease.
struct mirroring {
    vec2 inside; // the point of the pond that stands in
    vec2 turn;   // what the slope is multiplied by
};

mirroring mirror_into_pond(vec2 p) {
    vec2 folded = mod(p, 2.0 * pond.xy) - pond.xy;
    return mirroring(pond.xy - abs(folded),
                     1.0 - 2.0 * smoothstep(0.0, FOLD_WIDTH * pond.z, min(folded, pond.xy - folded)));
}

// Height, slope, and the ripples' part of the height.
vec4 surface_at(vec2 p, float footprint) {
    mirroring mirror = mirror_into_pond(p);
    vec4 surface =
        FINE && MAGNIFIED
            ? height_map_units(cubic(surface_texture, surface_scale.xy,
                                     (mirror.inside - surface_place.xy) * surface_place.zw),
                               surface_scale)
            : height_map_smooth(surface_texture, surface_place, surface_scale, mirror.inside, footprint);
    float visible = 1.0 - smoothstep(24.0, 64.0, footprint / surface_scale.z); // past the last mipmap
    return visible * surface * vec4(1.0, mirror.turn, 1.0);
}

vec2 swell_slope(vec2 p) {
    return height_map_slope(swell_texture, swell_place, p);
}

// Leaves a slope as it is up to `knee`, and lets it grow ever less beyond, to twice that.
vec2 eased(vec2 slope, float knee) {
    float share = knee * inversesqrt(max(dot(slope, slope), knee * knee));
    return slope * (share * (2.0 - share));
}

// Where to read two copies of the bump map. They drift at different speeds, and the second is flipped, so
// they never line up. `scale` makes it that many times finer; `pace` is a whole number, since the scroll
// wraps.
vec4 plasma_places(vec2 p, float scale, float pace) {
    vec2 uv = p * (plasma_scale.x * scale);
    return vec4(uv, SECOND_SCALE * uv.yx) + pace * plasma_scroll;
}

vec2 plasma_sum(vec4 first, vec4 second) {
    return PLASMA_SLOPE * plasma_scale.y * (first.xy + second.yx - 1.0);
}

vec2 plasma_slope(vec2 p, float footprint, float scale, float pace) {
    vec4 places = plasma_places(p, scale, pace);
    float lod = smooth_lod(log2(footprint * plasma_scale.x * scale * PLASMA_SIDE));
    return plasma_sum(textureLod(plasma_texture, places.xy, lod), textureLod(plasma_texture, places.zw, lod));
}

vec2 bump_wave_slope(vec2 p, float footprint) {
    vec2 slope = vec2(0.0);
    for (int i = 0; HAS_BUMP_WAVES && i < bump_count; i++) {
        vec4 place = bumps[2 * i];
        vec4 shape = bumps[2 * i + 1];
        vec2 away = p - place.xy;
        // At the centre of a radial wave this has no direction, and fades to nothing.
        vec2 direction = shape.w > 0.5 ? away / max(length(away), footprint) : place.zw;
        float turns = dot(away, direction) * shape.y + shape.z;
        float visible =
            1.0 - smoothstep(0.2, 0.5, footprint * shape.y); // finer than a pixel, it would shimmer
        slope += direction * (visible * shape.x * TAU * shape.y * cos(TAU * (turns - round(turns))));
    }
    return slope;
}

vec2 bump_slope(vec2 p, float footprint) {
    return bump_wave_slope(p, footprint) + plasma_slope(p, footprint, 1.0, 1.0);
}
