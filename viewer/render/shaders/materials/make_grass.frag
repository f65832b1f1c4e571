// Moss and short grass that tiles, in sRGB, with the shading of its small relief painted in.
// Unnamed numbers here are colours, sizes and strengths chosen by eye. `fractal` takes a period, octaves,
// their falling off, and a seed.
#include "shared/random.glsl"

in vec2 uv;
out vec4 texel;

// A layer with one blade to a cell.
vec3 lay_blades(vec3 below, int count, int seed, float lushness, float pixel) {
    vec2 p = uv * float(count);
    for (int i = 0; i < 9; i++) {
        ivec2 cell = ivec2(p) + ivec2(i % 3, i / 3) - 1;
        vec4 chance = random4((cell + count) % count, seed);
        vec2 q = turned(p - vec2(cell) - chance.xy, TAU * chance.z);
        float outside = abs(q.y + 0.15 * q.x * q.x) - 0.11 * (1.0 - q.x * q.x);
        float grows = step(fract(31.0 * chance.w), lushness);
        vec3 green = mix(vec3(0.05, 0.11, 0.015), vec3(0.15, 0.2, 0.035), chance.w) * (0.85 + 0.4 * q.x);
        below *= 1.0 - 0.3 * grows * (1.0 - smoothstep(0.0, 0.12, outside));
        below = mix(below, green, grows * clamp(0.5 - outside / (pixel * float(count)), 0.0, 1.0));
    }
    return below;
}

void main() {
    float cushions = fractal(uv, 12, 5, 0.75, 70);
    float lushness = smoothstep(-0.5, 0.7, fractal(uv, 4, 2, 0.5, 80));
    vec3 albedo = mix(vec3(0.03, 0.035, 0.012), vec3(0.075, 0.125, 0.018), smoothstep(-1.0, 0.6, cushions));
    for (int layer = 0; layer < 3; layer++) {
        albedo = lay_blades(albedo, 64 - 14 * layer, 90 + layer, lushness, dFdx(uv.x));
    }
    texel = vec4(to_srgb(albedo), 1.0);
}
