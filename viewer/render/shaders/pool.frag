// The pool: each ray is reflected to the sky, and refracted and traced to the floor.
#include "fish_layer.glsl"
#include "floor.glsl"
#include "pixel.glsl"
#include "position.glsl"
#include "stone.glsl"
#include "surface.glsl"
#include "under_water.glsl"

uniform float reflection;

const float SPLINE_LOD = -0.7;      // below which the caustics are enlarged by a spline
const float LEVEL_FLOOR = 2.998;    // depths: three heights that add up to less are all on the floor
const float CORNER_SHADE = 0.45;    // of the sky's light, that is lost beside a wall or rock
const float LADDER_HEIGHT = 1.1;    // lengths of the pond
const float GRAIN_TILE = 0.035;     // likewise
const float NEAR_SUN = 0.97;        // a cosine, below which there are no sparks
const float REFRACTION_KNEE = 0.14; // steeper slopes would shatter the floor's picture
const float LEAN_WIDTH = 0.05;      // the slope that takes a ray from the open sky into the shade
const float GLARE_TILT = 3.2;       // times that, which mirrors the brightest of the sky
const float REFLECTION_KNEE = 0.25;
const float LEAST_GAIN = 4.0; // below this ripple_gain, ripples are given more lean, so that they show
const float SCATTER = 0.004;  // radians, in one clarity

vec3 caustics_at(vec3 point, float footprint) {
    vec2 uv = caustics_uv(point);
    vec2 size = vec2(textureSize(caustics_texture, 0));
    float lod = log2(footprint / caustics_place.z * size.x);
    return BRIGHTEST * (FINE && LIGHT_MAGNIFIED && lod < SPLINE_LOD
                            ? cubic(caustics_texture, size, uv)
                            : textureLod(caustics_texture, uv, smooth_lod(lod)))
                           .rgb;
}

vec3 look_under(vec3 from, vec3 ray, float footprint) {
    ray.z = min(ray.z, -0.1);
    float reach = (from.z + floor_depth) / -ray.z;
    float wall = HAS_BANK ? to_wall(from.xy, ray.xy) : reach;
    bool at_wall = HAS_BANK && wall < reach;
    reach = min(reach, wall);
    if (IS_NEAR && HAS_LAND && !PERSPECTIVE) {
        // From the top the ray is close to upright, so two guesses find the ground.
        for (int i = 0; i < (FINE ? 2 : 1); i++) {
            reach = min(max(from.z - land_quick(from.xy + 0.5 * reach * ray.xy).x, 0.0) / -ray.z, wall);
        }
        at_wall = at_wall && reach == wall;
    } else if (IS_NEAR && HAS_LAND &&
               land_quick(from.xy).x + land_quick(from.xy + 0.5 * reach * ray.xy).x +
                       land_quick(from.xy + reach * ray.xy).x >
                   -LEVEL_FLOOR * floor_depth) {
        float t = march(from, from + reach * ray);
        at_wall = at_wall && t > 1.0;
        reach *= min(t, 1.0);
    }
    vec3 point = from + reach * ray;
    vec4 land = land_quick(point.xy);
    vec3 normal = at_wall ? wall_normal(point.xy) : normal_of(land.yz);
    // On a wall the floor's pattern carries on upward. Murky water blurs and dims it.
    float murk = min(reach / clarity, 2.0);
    vec3 albedo = floor_colour(point.xy - (at_wall ? normal.xy * (point.z + floor_depth) : vec2(0.0)),
                               footprint + SCATTER * reach * murk * murk);
    // Steep ground near the waterline is bare stone, greened by algae.
    float stony =
        at_wall ? 0.0 : smoothstep(0.5, 1.2, length(land.yz)) * smoothstep(-0.05, -0.04, land.w / pond.z);
    if (IS_NEAR && HAS_LAND && stony > 0.0) {
        albedo = mix(albedo, vec3(0.8, 0.85, 0.6) * stone_colour(point, normal, footprint), stony);
    }
    float nearest = HAS_BANK && !at_wall ? min(-land.w, inside_pond(point.xy)) : -land.w;
    // Light that the ripples scatter reaches steep stone from all round.
    vec3 pattern = mix(caustics_at(point, footprint), vec3(0.7), 0.6 * stony);
    normal = normalize(normal + stony * UP);
    float open =
        (0.7 + 0.3 * normal.z) * (1.0 - CORNER_SHADE * exp(-max(nearest, 0.0) / (0.6 * floor_depth)));
    return albedo * exp(-0.8 * murk * murk) * light_under(point, normal, pattern, open, reach) +
           water_glow(reach);
}

vec3 look_above(vec3 from, vec3 ray, float blur, float footprint, float brightening) {
    ray.z = abs(ray.z) + 1e-4;
    vec3 sky = sky_at(ray, blur) * brightening;
    if (dot(ray, sun) > NEAR_SUN) {
        vec2 grain = 8.0 * textureLod(plasma_texture, from.xy / (GRAIN_TILE * pond.z), 0.0).xy - 4.0;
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
    return t <= 1.0 || point.z < bank_height ? shade_stone(point, normal, point.z, 2.0 * footprint) : sky;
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
    vec2 slope = surface.yz + bump_slope(position.xy, footprint);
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
    vec2 tilt = -mix(surface.yz, slope, 0.3) / LEAN_WIDTH;
    if (FAINT_RIPPLES) {
        float rise = dot(surface.yz - swell_slope(inside), bright_side);
        tilt -= bright_side * (2.0 * (LEAST_GAIN / max(ripple_gain, 1.0) - 1.0) * rise / LEAN_WIDTH);
    }
    float lean = dot(tilt, bright_side);
    lean /= 0.75 + 0.8 * abs(lean); // up to 1.25 either way
    vec3 above = look_above(point, reflect(glance, normal_of(eased(slope, REFLECTION_KNEE))), 1.2 * roughness,
                            footprint, 1.0 + 0.75 * lean);
    vec2 off_glare = tilt - GLARE_TILT * bright_side;
    float glare = 1.0 / (1.0 + 0.5 * dot(off_glare, off_glare));
    above += (0.45 * sky_light + (sky_light + 2.4 * sun_light) * glare) * lean * max(lean, 0.0);
    vec3 bending = normal_of(eased(slope, REFRACTION_KNEE));
    vec3 under = look_under(point, refract(ray, bending, 1.0 / WATER_INDEX),
                            footprint + 0.3 * floor_depth * roughness);
    under = with_fish(under, point, ray, bending);
    // Light on the surface itself shows each ripple's near and far side, however pale the floor.
    under *= 1.0 + 0.35 * lean * abs(lean);
    put_daylight(mix(under, above, fresnel(dot(normal, -glance), WATER_REFLECTS * reflection)));
}
