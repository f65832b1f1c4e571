// The surface of the baked pool: what water/pool.frag does, for a weak GPU that looks from the top. All
// angles count as small, so Fresnel's law gives one share everywhere, and a ray turns in step with the slope.
#include "shared/pixel.glsl"
#include "water/sheen.glsl"

in vec2 on_pond;              // in metres
in vec2 surface_uv, broad_uv; // in those height maps
in vec2 level_off;            // from the gleam to the ray that level water mirrors
in vec2 sky_uv;               // of that ray
in vec4 plasma_uvs, wind_uvs;

const float MIRROR_TURN = 1.8;      // radians for a slope of 1: twice a typical cosine of the glance
const float UNFILTERED_BIAS = -1.0; // levels, for a bump map that is read by its nearest texel

struct surface_light {
    vec3 shine;    // on the sides of ripples
    vec3 above;    // mirrored
    float passing; // the share of the light from below that gets out
    vec2 bending;  // the slope that bends the view of what is below
    float lamplight;
};

vec2 bump_here() {
    float bias = FINE ? 0.0 : UNFILTERED_BIAS;
    return bump_wave_slope(on_pond, pixel_size) + plasma_sum(texture(plasma_texture, plasma_uvs.xy, bias),
                                                             texture(plasma_texture, plasma_uvs.zw, bias));
}

vec3 look_above(vec2 slope, float roughness, vec2 grain, float brightening, float mirrored) {
    vec4 sky = texture(sky_texture, sky_uv - SKY_NEAR_ZENITH * MIRROR_TURN * slope);
    vec3 off = vec3(level_off - MIRROR_TURN * slope, 0.0);
    return sky_light_of(sky, mirrored * brightening) + gleam_at(off, vec3(level_off, 0.0),
                                                                BLUR_FROM_ROUGHNESS * roughness, grain,
                                                                brightening, min(mirrored, WATER_REFLECTS));
}

// With `is_brief` it leaves out the bumps, the broad slopes and all that is mirrored, for what is only
// glimpsed through it.
surface_light light_on_surface(bool is_brief) {
    vec4 texel = FINE && MAGNIFIED ? cubic(surface_texture, surface_scale.xy, surface_uv)
                                   : texture(surface_texture, surface_uv);
    vec4 surface = height_map_units(texel, surface_scale);
    vec2 bump = is_brief ? vec2(0.0) : bump_here();
    vec2 grain = grain_at(wind_uvs, bump);
    vec2 ruffle = ruffle_at(wind_uvs, grain);
    vec2 slope = surface.yz + bump;
    float roughness = is_brief ? 0.0 : roughness_of(slope);
    vec2 broad = is_brief ? vec2(0.0) : texture(broad_texture, broad_uv).xy;
    vec2 tilt = tilt_of(on_pond, surface.yz, broad, sun_side);
    leaning water = leaning_of(tilt, bump, ruffle, roughness, sun_side);
    vec2 bending = eased(slope + RUFFLE_BENDING * ruffle, REFRACTION_KNEE);

    float mirrored = WATER_REFLECTS * reflection;
    vec3 shine = sheen(water, sun_side, mirrored);
    vec2 lamps = lamps_seen(on_pond, bending);
    if (NIGHT_LIGHTS) {
        shine += lamps_mirrored(lamps, water) + glow_of(surface.w, grain);
    }
    vec2 mirroring = FINE ? eased(slope + ruffle, REFLECTION_KNEE) : bending;
    vec3 above =
        is_brief ? vec3(0.0) : look_above(mirroring, roughness, grain, brightening_of(water), mirrored);
    return surface_light(shine, above, passing_of(water, mirrored), bending, lamps.x);
}
