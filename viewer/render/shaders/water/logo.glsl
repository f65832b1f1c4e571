// A picture that lies on part of the floor. It is shown as if lit from within, whatever the water and the
// hour, and the floor round it is paler or darker, to set it off.
#include "water/floor.glsl"

uniform float logo_backing; // see viewer/render/user_pictures.h

const float HALO_WIDTH = 0.045; // of the root of the picture's area
const float HALO_FADE = 1.3;    // in those widths
const vec3 PALE_GROUND = vec3(0.5, 0.5, 0.42);
const float DARK_GROUND = 0.3;

// How much of the picture is near a point, from 0 to 1.
float halo_at(vec2 away, float width) {
    float lod = picture_lod(HALO_FADE * width);
    float sum = 0.0;
    for (int i = 0; i < 5; i++) {
        vec2 tap = away + width * way_at(TAU * float(i) / 5.0);
        vec2 within = 0.5 * picture_place.zw - abs(tap);
        vec2 fade = smoothstep(-HALO_FADE * width, HALO_FADE * width, within);
        sum += fade.x * fade.y * textureLod(floor_picture, tap / picture_place.zw + 0.5, lod).a;
    }
    return smoothstep(0.0, 1.1, sum);
}

// Lays it over the floor's `light` at `p`. `pattern` is the caustics there. Its alpha is how much the logo
// matters.
vec4 with_logo(vec3 light, vec2 p, float pattern, float footprint) {
    vec2 away = on_picture(p);
    vec2 within = 0.5 * picture_place.zw - abs(away);
    float width = HALO_WIDTH * sqrt(picture_place.z * picture_place.w);
    if (width == 0.0 || -min(within.x, within.y) > (1.0 + HALO_FADE) * width + footprint) {
        return vec4(light, 0.0);
    }
    vec4 picture = textureLod(floor_picture, away / picture_place.zw + 0.5, picture_lod(footprint));
    float cover = picture.a * clamp(min(within.x, within.y) / footprint + 0.5, 0.0, 1.0);
    float lit = mix(0.85, 0.5, moonlit) * mix(1.0, min(pattern, 2.5), 0.18);
    float halo = abs(logo_backing) * halo_at(away, width);
    light = mix(light, logo_backing > 0.0 ? lit * PALE_GROUND + light : DARK_GROUND * light, halo);
    return vec4(mix(light, lit * from_srgb(picture.rgb / max(picture.a, 0.004)), cover), max(cover, halo));
}
