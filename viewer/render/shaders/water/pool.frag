// The pool: each ray is reflected to the sky, and refracted and traced to the floor.
#include "fish/fish_layer.glsl"
#include "lanterns/lamps.glsl"
#include "shared/pixel.glsl"
#include "shared/position.glsl"
#include "water/ground.glsl"
#include "water/logo.glsl"
#include "water/wind.glsl"

uniform float reflection;
uniform sampler2D baked_floor, baked_water; // see bake_floor.frag
uniform sampler2D broad_texture;
uniform vec4 broad_place;
uniform vec3 gleam;      // the direction in which the water mirrors the sun
uniform vec3 haze_light; // round it
uniform vec3 ripple_glow;

const float SPLINE_LOD = -0.7;      // below which the caustics are enlarged by a spline
const float GRAIN_FROM_BUMP = 48.0; // zigzags for a slope of 1, where that stands in for a read
const float NEAR_SUN = 0.04;        // 1 less a cosine, beyond which there are no sparks
const float MOON_WOBBLE =
    0.13; // the share of the water's slope that moves the moon: all of it would shatter it
const float REFRACTION_KNEE = 0.14; // steeper slopes would shatter the floor's picture
const float LEAN_WIDTH = 0.05;      // the slope that takes a ray from the open sky into the shade
const float GLARE_TILT = 3.2;       // times that, which mirrors the brightest of the sky
const float BROAD_TILT = 0.3;       // likewise, the most that a broad slope adds
const float BUMP_TILT = 0.3;        // the share of the bumps' slope that counts
const float REFLECTION_KNEE = 0.25;
const float VEIL =
    0.25; // the share of the reflections that is left over a fish or a logo, as the eye looks past them
const float GLOW_HEIGHT = 0.0006; // spans, of a ripple that glows fully
const vec3 LAMP_ON_FLOOR =
    vec3(4.4, 4.8, 0.6);       // it keeps its colour there, which in truth the water would take away
const float LAMP_SHIFT = 0.14; // spans that a slope of 1 moves a lantern's image

// From -1 to 1 and back, once in each unit.
vec2 zigzag(vec2 p) {
    return 4.0 * abs(fract(p) - 0.5) - 1.0;
}

vec3 caustics_at(vec3 point, float footprint) {
    vec2 uv = caustics_uv(point);
    vec2 size = vec2(textureSize(caustics_texture, 0));
    float lod = log2(footprint / caustics_place.z * size.x);
    return light_on_floor(FINE && LIGHT_MAGNIFIED && lod < SPLINE_LOD
                              ? cubic(caustics_texture, size, uv)
                              : textureLod(caustics_texture, uv, smooth_lod(lod)));
}

// Its alpha is how much of it is a logo.
vec4 look_under(vec3 from, vec3 ray, float lamplight, float footprint, float blur) {
    vec3 point, pattern, light, glow;
    float bare = 1.0;
    if (BAKED_FLOOR) {
        vec4 water = textureLod(baked_water, uv, 0.0);
        point = vec3(from.xy, 0.0) + water.a * floor_depth / -ray.z * ray;
        pattern = caustics_at(point, footprint + blur);
        vec4 lit = textureLod(baked_floor, 0.5 + 0.5 * project(point).xy, 0.0);
        light = BAKED_RANGE * lit.rgb * lit.rgb * mix(vec3(1.0), pattern, lit.a);
        glow = BAKED_RANGE * water.rgb * water.rgb;
    } else {
        ground found = find_ground(from, ray, footprint + blur);
        point = found.point;
        pattern = caustics_at(point, footprint + blur);
        light = light_of_ground(found, pattern);
        glow = water_glow(found.reach);
        bare = 1.0 - found.stony;
    }
    vec4 under = vec4(light + glow, 0.0);
    if (NIGHT_LIGHTS) {
        under.rgb += lamplight * lamp_colour * lamp_gain.g * LAMP_ON_FLOOR * light.g;
    }
    return HAS_LOGO ? mix(under, with_logo(under.rgb, point.xy, pattern.g, footprint + 0.3 * blur), bare)
                    : under;
}

vec3 look_above(vec3 from, vec3 ray, float blur, float footprint, float brightening, vec2 grain) {
    ray.z = abs(ray.z) + 1e-4;
    vec3 sky = sky_at(ray, blur) * brightening;
    float from_sun = 1.0 - dot(ray, gleam);
    if (from_sun < NEAR_SUN) {
        float nearness = 1.0 - from_sun / NEAR_SUN;
        float haze = squared(squared(squared(nearness))) * max(brightening * brightening - 0.5, 0.0);
        vec3 sparks = sparks_at(ray - gleam, blur, grain) + haze_light * haze;
        if (NIGHT_LIGHTS) {
            vec3 calmed =
                mix(glance_to(from) * vec3(1.0, 1.0, -1.0), ray, MOON_WOBBLE) + vec3(0.001 * grain, 0.0);
            sparks += moonlit * moon_at(normalize(calmed) - gleam, MOON_WOBBLE * blur) * nearness;
        }
        sky += sparks / max(reflection, 1.0);
    }
    if (!IS_NEAR || !FINE || !PERSPECTIVE) {
        return sky;
    }
    vec3 point = from + ray * to_wall(from.xy, ray.xy);
    vec3 normal = wall_normal(point.xy);
    vec3 top = from + ray * min(land_top / ray.z, 0.3 * span);
    float t = march_above_water(from, top);
    if (t <= 1.0) {
        point = mix(from, top, t);
        normal = normal_of(land_quick(point.xy).yz);
    }
    return t <= 1.0 || point.z < bank_height ? mirrored_stone(point, normal, 2.0 * footprint) : sky;
}

// How far the water leans, in LEAN_WIDTHs. Little of a broad slope counts: as white sheen it would look like
// fog.
vec2 tilt_at(vec2 p, vec2 slope, vec2 bump, vec2 bright_side) {
    vec2 tilt = -(slope + BUMP_TILT * bump) / LEAN_WIDTH;
    vec2 broad_slope = textureLod(broad_texture, (p - broad_place.xy) * broad_place.zw, 0.0).yz;
    float broad = -dot(broad_slope, bright_side) / LEAN_WIDTH;
    if (FAINT_RIPPLES) {
        float boost = 2.0 * (LEAST_GAIN / max(ripple_gain, 1.0) - 1.0);
        float swell = dot(swell_slope(p), bright_side);
        tilt -= bright_side * (boost * (dot(slope, bright_side) - swell) / LEAN_WIDTH);
        broad += boost * (broad + swell / LEAN_WIDTH);
    }
    return tilt - bright_side * max(broad - BROAD_TILT, 0.0);
}

// The bright sky that the side of a ripple mirrors. Its glare is wider and dimmer the more the tilt is
// spread.
vec3 sheen(vec2 off_glare, float spread) {
    float width2 = 1.0 + 0.25 * spread * spread;
    float glare = sqrt(width2) / (width2 + 0.5 * dot(off_glare, off_glare));
    return 0.45 * sky_light + (sky_light + 2.4 * sun_light) * glare;
}

// The light of the ripples themselves, as of plankton that they stir.
vec3 glow_of(float ripple, vec2 grain) {
    float stirred = ripple / (GLOW_HEIGHT * span);
    stirred *= stirred > 0.0 ? stirred : 0.15 * stirred;
    return ripple_glow * stirred / (1.0 + 0.6 * stirred) * (0.75 + 0.25 * grain.x * grain.x);
}

void main() {
    find_position();
    float footprint = footprint_of(position.xy);
    if (PERSPECTIVE && !HAS_MESH && FINE) { // a crest meets the ray sooner than level water would
        position +=
            (position - eye) * clamp(-surface_quick(position.xy, 2.0 * footprint).x / eye.z, -0.1, 0.1);
    }
    vec4 surface = FINE && MAGNIFIED ? height_map_smooth(surface_texture, surface_place, surface_scale,
                                                         position.xy, footprint)
                                     : surface_quick(position.xy, footprint);
    vec2 bump = bump_slope(position.xy, footprint);
    vec2 grain = FINE ? ruffle_at(position.xy, bump, footprint) : zigzag(GRAIN_FROM_BUMP * bump);
    vec2 ruffle = FINE ? gust_at(position.xy) * grain : vec2(0.0);
    vec2 slope = surface.yz + bump;
    // How much the normal turns within this pixel.
    float roughness = 0.5 * (length(dFdx(slope)) + length(dFdy(slope)));
    vec3 point = vec3(position.xy, surface.x);
    vec3 ray = ray_to(point);
    vec3 glance = glance_to(point);

    // Water that leans away from the eye mirrors the low, bright sky, and water that leans toward it the dark
    // side. That is what draws rings on a real pond. From the top, the bright side is the sun's.
    vec2 bright_side = PERSPECTIVE ? normalize(ray.xy + 0.3 * sun.xy) : sun_side;
    vec2 tilt = tilt_at(position.xy, surface.yz, bump, bright_side) - ruffle / LEAN_WIDTH;
    float spread = roughness / LEAN_WIDTH;
    // Up to 1.25 either way. It is softer where the tilt varies within a pixel, or steep ripples would be
    // jagged.
    float lean = dot(tilt, bright_side);
    lean /= 0.75 + 0.8 * abs(lean) + 0.15 * spread;
    vec2 bending = eased(slope + 0.4 * ruffle, REFRACTION_KNEE);
    vec3 mirroring = normal_of(FINE ? eased(slope + ruffle, REFLECTION_KNEE) : bending);
    float mirrored = fresnel(dot(mirroring, -glance), WATER_REFLECTS * reflection);
    vec3 shine = sheen(tilt - GLARE_TILT * bright_side, spread) * (mirrored * lean * max(lean, 0.0));
    vec2 lamps = lamps_at(point.xy + LAMP_SHIFT * span * bending);
    if (NIGHT_LIGHTS) {
        float lamps_mirrored = 0.45 * lamps.y + 0.3 * lamps.x * max(lean * lean * lean, 0.0);
        shine += lamps_mirrored * lamp_colour + glow_of(surface.w, grain);
    }
    vec3 above = mirrored * look_above(point, reflect(glance, mirroring), 1.2 * roughness, footprint,
                                       1.0 + 0.75 * lean, grain);

    // From the top the angles are small, and the ray turns by a fixed share of the slope.
    vec3 down = PERSPECTIVE ? refract(ray, normal_of(bending), 1.0 / WATER_INDEX)
                            : vec3((1.0 - 1.0 / WATER_INDEX) * bending, -1.0);
    // Light on the surface itself shows each ripple's near and far side, however pale the floor.
    float passing = (1.0 - mirrored) * (1.0 + 0.35 * lean * abs(lean));
    vec4 fish = fish_at(point, PERSPECTIVE ? down.xy / max(-down.z, 0.2) - drift_under(ray, UP) : down.xy);
    // All else is summed before the floor is traced, for which a small GPU needs its registers.
    above *= mix(1.0, VEIL, fish.a);
    vec3 light = shine + above + passing * fish.rgb;
    vec4 under = look_under(point, down, lamps.x, footprint, 0.3 * floor_depth * roughness);
    put_daylight(light + (1.0 - fish.a) * (passing * under.rgb - (1.0 - VEIL) * under.a * above));
}
