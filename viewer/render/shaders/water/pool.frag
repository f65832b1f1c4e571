// The pool: each ray is reflected to the sky, and refracted and traced to the floor.
#include "fish/fish_layer.glsl"
#include "shared/pixel.glsl"
#include "shared/position.glsl"
#include "water/ground.glsl"
#include "water/surface.glsl"

uniform float reflection;
uniform sampler2D baked_floor, baked_water; // see bake_floor.frag
uniform sampler2D broad_texture;
uniform vec4 broad_place;

const float SPLINE_LOD = -0.7;       // below which the caustics are enlarged by a spline
const float LADDER_HEIGHT = 1.1;     // lengths of the pond
const float GRAIN_TILE = 0.035;      // likewise
const float GRAIN_FROM_BUMP = 300.0; // radians for a slope of 1, where that stands in for a read
const float NEAR_SUN = 0.97;         // a cosine, below which there are no sparks
const float REFRACTION_KNEE = 0.14;  // steeper slopes would shatter the floor's picture
const float LEAN_WIDTH = 0.05;       // the slope that takes a ray from the open sky into the shade
const float GLARE_TILT = 3.2;        // times that, which mirrors the brightest of the sky
const float BROAD_TILT = 0.3;        // likewise, the most that a broad slope adds
const float BUMP_TILT = 0.3;         // the share of the bumps' slope that counts
const float REFLECTION_KNEE = 0.25;

vec3 caustics_at(vec3 point, float footprint) {
    vec2 uv = caustics_uv(point);
    vec2 size = vec2(textureSize(caustics_texture, 0));
    float lod = log2(footprint / caustics_place.z * size.x);
    return light_on_floor(FINE && LIGHT_MAGNIFIED && lod < SPLINE_LOD
                              ? cubic(caustics_texture, size, uv)
                              : textureLod(caustics_texture, uv, smooth_lod(lod)));
}

vec3 look_under(vec3 from, vec3 ray, float footprint) {
    if (!BAKED_FLOOR) {
        ground found = find_ground(from, ray, footprint);
        return light_of_ground(found, caustics_at(found.point, footprint)) + water_glow(found.reach);
    }
    vec4 water = textureLod(baked_water, uv, 0.0);
    vec3 point = vec3(from.xy, 0.0) + water.a * floor_depth / -ray.z * ray;
    vec4 lit = textureLod(baked_floor, 0.5 + 0.5 * project(point).xy, 0.0);
    return BAKED_RANGE *
           (lit.rgb * lit.rgb * mix(vec3(1.0), caustics_at(point, footprint), lit.a) + water.rgb * water.rgb);
}

vec3 look_above(vec3 from, vec3 ray, float blur, float footprint, float brightening, vec2 bump) {
    ray.z = abs(ray.z) + 1e-4;
    vec3 sky = sky_at(ray, blur) * brightening;
    if (dot(ray, sun) > NEAR_SUN) {
        vec2 grain = FINE ? 8.0 * textureLod(plasma_texture, from.xy / (GRAIN_TILE * pond.z), 0.0).xy - 4.0
                          : sin(GRAIN_FROM_BUMP * bump);
        sky += sparks_at(ray, blur, grain) / max(reflection, 1.0);
    }
    if (!IS_NEAR || !FINE || !PERSPECTIVE) {
        return sky;
    }
    vec3 point = from + ray * to_wall(from.xy, ray.xy);
    vec3 normal = wall_normal(point.xy);
    vec3 top = from + ray * min(land_top / ray.z, 0.3 * pond.z);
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

void main() {
    find_position();
    float footprint = footprint_of(position.xy);
    if (PERSPECTIVE && !HAS_MESH && FINE) { // a crest meets the ray sooner than level water would
        position +=
            (position - eye) * clamp(-surface_quick(position.xy, 2.0 * footprint).x / eye.z, -0.1, 0.1);
    }
    vec2 inside = HAS_BANK ? position.xy : mirror_into_pond(position.xy).inside;
    vec4 surface = FINE && MAGNIFIED
                       ? height_map_smooth(surface_texture, surface_place, surface_scale, inside, footprint)
                       : surface_quick(inside, footprint);
    vec2 bump = bump_slope(position.xy, footprint);
    vec2 slope = surface.yz + bump;
    // How much the normal turns within this pixel.
    float roughness = 0.5 * (length(dFdx(slope)) + length(dFdy(slope)));
    vec3 point = vec3(position.xy, surface.x);
    vec3 normal = normal_of(slope);
    vec3 ray = ray_to(point);

    // With parallel rays, level water would mirror one spot of the sky. So it is seen from a tall ladder.
    vec3 glance = PERSPECTIVE ? ray : normalize(point - vec3(0.5 * pond.xy, LADDER_HEIGHT * pond.z));
    // Water that leans away from the eye mirrors the low, bright sky, and water that leans toward it the dark
    // side. That is what draws rings on a real pond. From the top, the bright side is the sun's.
    vec2 bright_side = normalize(PERSPECTIVE ? ray.xy + 0.3 * sun.xy : sun.xy);
    vec2 tilt = tilt_at(inside, surface.yz, bump, bright_side);
    float spread = roughness / LEAN_WIDTH;
    // Up to 1.25 either way. It is softer where the tilt varies within a pixel, or steep ripples would be
    // jagged.
    float lean = dot(tilt, bright_side);
    lean /= 0.75 + 0.8 * abs(lean) + 0.15 * spread;
    vec3 above = look_above(point, reflect(glance, normal_of(eased(slope, REFLECTION_KNEE))), 1.2 * roughness,
                            footprint, 1.0 + 0.75 * lean, bump);
    above += sheen(tilt - GLARE_TILT * bright_side, spread) * lean * max(lean, 0.0);
    vec3 bending = normal_of(eased(slope, REFRACTION_KNEE));
    vec3 under = look_under(point, refract(ray, bending, 1.0 / WATER_INDEX),
                            footprint + 0.3 * floor_depth * roughness);
    under = with_fish(under, point, ray, bending);
    // Light on the surface itself shows each ripple's near and far side, however pale the floor.
    under *= 1.0 + 0.35 * lean * abs(lean);
    put_daylight(mix(under, above, fresnel(dot(normal, -glance), WATER_REFLECTS * reflection)));
}
