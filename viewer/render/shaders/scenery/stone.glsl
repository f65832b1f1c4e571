// How land looks above the water.
#include "scenery/sunshine.glsl"

uniform sampler2D stone_texture;
uniform sampler2D grass_texture;
uniform sampler2D turf_texture; // a garden's turf and shade, as a height map
uniform vec4 turf_place;
uniform vec4 turf_scale;

const float GRASS_TILE = 0.21;           // spans
const float STONE_TILES = 1.6;           // in one
const float PIT_WIDTH = 0.0012;          // spans
const float PIT_SLOPE = 7.0;             // for a change of 1 in its colour
const vec3 WET = vec3(0.45, 0.46, 0.42); // what it does to a colour

vec3 stone_place(vec3 point) {
    return (point - vec3(0.5 * pond.xy, 0.0)) * (STONE_TILES / span);
}

float stone_lod(float footprint) {
    return log2(footprint * (STONE_TILES / span) * float(textureSize(stone_texture, 0).x));
}

vec3 stone_from_above(vec3 point, float footprint) {
    return from_srgb(textureLod(stone_texture, stone_place(point).xy, stone_lod(footprint)).rgb);
}

// Each face takes the texture from the side that it looks toward, so that it is not stretched.
vec3 stone_colour(vec3 point, vec3 normal, float footprint) {
    if (!FINE) {
        return stone_from_above(point, footprint);
    }
    vec3 p = stone_place(point);
    float lod = stone_lod(footprint);
    vec3 weights = normal * normal * vec3(1.0, 1.0, 2.5);
    weights *= weights * weights;
    return from_srgb((weights.z * textureLod(stone_texture, p.xy, lod).rgb +
                      weights.y * textureLod(stone_texture, p.xz + 0.05, lod).rgb +
                      weights.x * textureLod(stone_texture, p.zy + 0.05, lod).rgb) /
                     dot(weights, vec3(1.0)));
}

// `lushness` runs from 0 to 1.
vec3 garden_colour(vec3 stone, vec3 point, vec3 normal, float lushness, float footprint) {
    vec4 ground = height_map_linear(turf_texture, turf_place, turf_scale, point.xy, 0.0);
    float beyond = HAS_LAND ? smoothstep(0.0, 0.005, -inside_pond(point.xy) / span) : 1.0;
    float turf = mix(smoothstep(0.3, 0.7, ground.x), step(0.5, normal.z), beyond);
    vec2 p = point.xy / (GRASS_TILE * span);
    float lod = log2(footprint / (GRASS_TILE * span) * float(textureSize(grass_texture, 0).x));
    vec3 grass = from_srgb(textureLod(grass_texture, p, lod).rgb) * (0.7 + 0.6 * lushness);
    grass *= mix(vec3(1.0), vec3(1.7, 0.85, 0.7), 0.7 * season.x) *
             mix(vec3(1.0), vec3(1.15, 1.25, 1.0), season.y);
    // Paler stones are warmer.
    float shade = mix(ground.w, 1.0, beyond);
    return shade * mix(stone * mix(vec3(0.92, 0.98, 1.08), vec3(1.06, 1.0, 0.9), smoothstep(0.7, 1.3, shade)),
                       grass, turf);
}

vec3 light_stone(vec3 albedo, vec3 normal, float dry, float sunny) {
    float open = (0.5 + 0.5 * normal.z) * mix(GARDEN ? 0.9 : 0.65, 1.0, smoothstep(0.0, bank_height, dry));
    return albedo *
           (sun_light * sunny * max(dot(normal, sun), 0.0) + vec3(1.15, 1.05, 0.85) * sky_light * open);
}

// As ripples mirror it, where no shadow, glint or grain could be made out.
vec3 mirrored_stone(vec3 point, vec3 normal, float footprint) {
    vec3 albedo = stone_from_above(point, footprint);
    if (GARDEN) {
        albedo = garden_colour(albedo, point, normal, 0.5, footprint);
    }
    albedo *= mix(WET, vec3(1.0), smoothstep(0.4 * bank_height, 0.75 * bank_height, point.z));
    return light_stone(albedo, normal, point.z, 1.0);
}

// Its darker parts are taken for hollows.
vec3 roughened(vec3 point, vec3 normal, float footprint) {
    float apart = max(footprint, PIT_WIDTH * span);
    vec3 shades =
        vec3(stone_from_above(point + vec3(apart, 0.0, 0.0), apart).r,
             stone_from_above(point + vec3(0.0, apart, 0.0), apart).r, stone_from_above(point, apart).r);
    return normalize(normal - vec3(PIT_SLOPE * (shades.xy - shades.z), 0.0));
}

// `dry` is the height above the water beside it. Where the water has lapped, it is dark and it shines.
vec3 shade_stone(vec3 point, vec3 normal, float dry, float footprint) {
    if (GARDEN && !HAS_MESH) {
        normal = roughened(point, normal, footprint);
    }
    float tide = (0.55 + 0.5 * value_noise(90.0 * point.xy / span)) * 0.8 * bank_height;
    float lapped =
        GARDEN ? 0.65 * (1.0 - smoothstep(0.0, 1.25 * tide, dry)) : 1.0 - smoothstep(0.8 * tide, tide, dry);
    // Rain darkens it spot by spot.
    float spots = value_noise(420.0 * point.xy / span);
    float wet = max(lapped, 0.8 * smoothstep(0.0, 0.3, 1.3 * wetness - spots));
    vec3 albedo = stone_colour(point, normal, footprint);
    if (GARDEN) {
        albedo = garden_colour(albedo, point, normal, value_noise(11.0 * point.xy / span), footprint);
    }
    albedo *= mix(vec3(1.0), WET, wet);
    float sunny = sunshine(point + 0.002 * span * normal);
    float shine = pow(max(dot(normal, normalize(sun - ray_to(point))), 0.0), 40.0);
    return light_stone(albedo, normal, dry, sunny) +
           wet * ((0.12 + 0.3 * wetness * spots) * shine * sunny * sun_light + 0.015 * sky_light);
}
