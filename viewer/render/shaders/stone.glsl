// How land looks above the water.
#include "land.glsl"

uniform sampler2D stone_texture;

// Each face takes the texture from the side that it looks toward, so that it is not stretched.
vec3 stone_colour(vec3 point, vec3 normal, float footprint) {
    float per_metre = 1.6 / pond.z; // tiles
    float lod = log2(footprint * per_metre * float(textureSize(stone_texture, 0).x));
    vec3 p = (point - vec3(0.5 * pond.xy, 0.0)) * per_metre;
    if (!FINE) {
        return from_srgb(textureLod(stone_texture, p.xy, lod).rgb);
    }
    vec3 weights = normal * normal * vec3(1.0, 1.0, 2.5);
    weights *= weights * weights;
    return from_srgb((weights.z * textureLod(stone_texture, p.xy, lod).rgb +
                      weights.y * textureLod(stone_texture, p.xz + 0.05, lod).rgb +
                      weights.x * textureLod(stone_texture, p.zy + 0.05, lod).rgb) /
                     dot(weights, vec3(1.0)));
}

// `dry` is the height above the water beside it.
vec3 shade_stone(vec3 point, vec3 normal, float dry, float footprint) {
    float wet = 1.0 - smoothstep(0.002, 0.006, dry / pond.z);
    vec3 albedo = stone_colour(point, normal, footprint) * mix(vec3(1.0), vec3(0.5, 0.52, 0.45), wet);
    float open = (0.6 + 0.4 * normal.z) * (0.65 + 0.35 * smoothstep(0.0, bank_height, dry));
    float lit = max(dot(normal, sun), 0.0) * sunshine(point + 0.002 * pond.z * normal);
    return albedo * (sun_light * lit + vec3(1.15, 1.05, 0.85) * sky_light() * open);
}
