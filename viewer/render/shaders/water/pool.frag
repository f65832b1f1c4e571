// The pool: each ray is reflected to the sky, and refracted and traced to the floor.
#include "fish/fish_layer.glsl"
#include "shared/pixel.glsl"
#include "shared/position.glsl"
#include "water/ground.glsl"
#include "water/logo.glsl"
#include "water/sheen.glsl"

const float SPLINE_LOD = -0.7;    // below which the caustics are enlarged by a spline
const float NEAR_SUN2 = 0.08;     // square radians, beyond which there is no gleam
const float SUN_PULL = 0.3;       // on the bright side of the sky, in perspective
const float FLOOR_BLUR = 0.3;     // depths, for a roughness of 1
const float LOGO_BLUR = 0.3;      // of the floor's
const float MIRRORED_REACH = 0.3; // spans, beyond which land is not mirrored
const float MOST_CREST = 0.1;     // of the way to the eye

// Height, slope, and the ripples' part of the height.
vec4 surface_here(vec2 p, float footprint) {
    vec4 texel = read_for_pixel(surface_texture, (p - surface_place.xy) * surface_place.zw, footprint);
    return height_map_units(texel, surface_scale);
}

// In perspective, a crest meets the ray sooner than level water would.
void rise_to_crest(float footprint) {
    float height = surface_here(position.xy, 2.0 * footprint).x;
    position += (position - eye) * clamp(-height / eye.z, -MOST_CREST, MOST_CREST);
}

vec2 bump_here(vec2 p, float footprint) {
    vec4 places = plasma_places(p, 1.0, 1.0);
    return bump_wave_slope(p, footprint) + plasma_sum(read_for_pixel(plasma_texture, places.xy, footprint),
                                                      read_for_pixel(plasma_texture, places.zw, footprint));
}

vec3 caustics_at(vec3 point, float footprint, float blur) {
    vec2 uv = caustics_uv(point);
    if (!FINE || !LIGHT_MAGNIFIED) {
        return light_on_floor(read_for_pixel(caustics_texture, uv, footprint));
    }
    vec2 size = vec2(textureSize(caustics_texture, 0));
    float lod = log2((footprint + blur) / caustics_place.z * size.x);
    return light_on_floor(lod < SPLINE_LOD ? cubic(caustics_texture, size, uv)
                                           : textureLod(caustics_texture, uv, smooth_lod(lod)));
}

// Its alpha is how much of it is a logo.
vec4 look_under(vec3 from, vec3 ray, float lamplight, float footprint, float blur) {
    ground found = find_ground(from, ray, footprint);
    vec3 pattern = caustics_at(found.point, footprint, blur);
    vec3 light = light_of_ground(found, pattern);
    vec4 under = vec4(light + water_glow(found.reach) + lamplight_on_floor(light, lamplight), 0.0);
    if (!HAS_LOGO) {
        return under;
    }
    return mix(with_logo(under.rgb, found.point.xy, pattern.g, footprint + LOGO_BLUR * blur), under,
               found.stony);
}

// The bank or a rock, if the ray meets one before the `sky`.
vec3 mirrored_land(vec3 from, vec3 ray, float footprint, vec3 sky) {
    vec3 point = from + ray * to_wall(from.xy, ray.xy);
    vec3 normal = wall_normal(point.xy);
    vec3 top = from + ray * min(land_top / ray.z, MIRRORED_REACH * span);
    float t = march_above_water(from, top);
    if (t <= 1.0) {
        point = mix(from, top, t);
        normal = normal_of(land_quick(point.xy).yz);
    }
    return t <= 1.0 || point.z < bank_height ? mirrored_stone(point, normal, 2.0 * footprint) : sky;
}

vec3 look_above(vec3 from, vec3 ray, float blur, float footprint, float brightening, vec2 grain) {
    ray.z = abs(ray.z) + 1e-4;
    vec3 sky = sky_at(ray, blur) * brightening;
    vec3 off = ray - gleam;
    if (dot(off, off) < NEAR_SUN2) {
        vec3 level_ray = glance_to(from) * vec3(1.0, 1.0, -1.0);
        sky += gleam_at(off, level_ray - gleam, blur, grain, brightening, 1.0 / max(reflection, 1.0));
    }
    return IS_NEAR && FINE && PERSPECTIVE ? mirrored_land(from, ray, footprint, sky) : sky;
}

void main() {
    find_position();
    float footprint = footprint_of(position.xy);
    if (PERSPECTIVE && !HAS_MESH && FINE) {
        rise_to_crest(footprint);
    }
    vec2 p = position.xy;
    vec4 surface = FINE && MAGNIFIED
                       ? height_map_smooth(surface_texture, surface_place, surface_scale, p, footprint)
                       : surface_here(p, footprint);
    vec2 bump = bump_here(p, footprint);
    vec2 grain = grain_at(wind_places(p), bump);
    vec2 ruffle = ruffle_at(wind_places(p), grain);
    vec2 slope = surface.yz + bump;
    float roughness = roughness_of(slope);
    vec3 point = vec3(p, surface.x);
    vec3 ray = ray_to(point);
    vec3 glance = glance_to(point);

    vec2 bright_side = PERSPECTIVE ? normalize(ray.xy + SUN_PULL * sun.xy) : sun_side;
    vec2 tilt = tilt_of(p, surface.yz, height_map_slope(broad_texture, broad_place, p), bright_side);
    leaning water = leaning_of(tilt, bump, ruffle, roughness, bright_side);
    vec2 bending = eased(slope + RUFFLE_BENDING * ruffle, REFRACTION_KNEE);
    vec3 mirroring = normal_of(FINE ? eased(slope + ruffle, REFLECTION_KNEE) : bending);
    float mirrored = fresnel(dot(mirroring, -glance), WATER_REFLECTS * reflection);
    vec3 shine = sheen(water, bright_side, mirrored);
    vec2 lamps = lamps_seen(p, bending);
    if (NIGHT_LIGHTS) {
        shine += lamps_mirrored(lamps, water) + glow_of(surface.w, grain);
    }
    vec3 above = mirrored * look_above(point, reflect(glance, mirroring), BLUR_FROM_ROUGHNESS * roughness,
                                       footprint, brightening_of(water), grain);

    vec3 down = PERSPECTIVE ? refract(ray, normal_of(bending), 1.0 / WATER_INDEX)
                            : vec3(drift_from_top(bending), -1.0);
    float passing = passing_of(water, mirrored);
    vec4 fish = fish_at(point, PERSPECTIVE ? drift_of(down) - drift_under(ray, UP) : down.xy);
    // All else is summed before the floor is traced, for which a small GPU needs its registers.
    above *= mix(1.0, VEIL, fish.a);
    vec3 light = shine + above + passing * fish.rgb;
    vec4 under = look_under(point, down, lamps.x, footprint, FLOOR_BLUR * floor_depth * roughness);
    put_daylight(light + (1.0 - fish.a) * (passing * under.rgb - (1.0 - VEIL) * under.a * above));
}
