// The skin of the land, which tiles, in sRGB, with the shading of its small relief painted in.
// Unnamed numbers here are colours, sizes and strengths chosen by eye. `fractal` takes a period, octaves,
// their falling off, and a seed.
#include "shared/random.glsl"

in vec2 uv;
out vec4 texel;

// How a rough surface of this height leans toward the sun.
float lean(float height) {
    return -dot(vec2(dFdx(height) / dFdx(uv.x), dFdy(height) / dFdy(uv.y)), sun_side);
}

vec3 rock() {
    float rough = fractal(uv, 16, 6, 0.58, 1);
    float broad = fractal(uv, 4, 4, 0.6, 11);
    vec3 albedo = mix(vec3(0.13, 0.135, 0.13), vec3(0.27, 0.25, 0.2), smoothstep(-0.7, 0.7, broad));
    albedo *= (1.0 + 0.25 * rough + 0.3 * fractal(uv, 256, 2, 0.9, 21)) *
              (1.0 + clamp(0.0022 * lean(rough), -0.5, 0.5));
    float growth = fractal(uv, 11, 6, 0.75, 31);
    albedo = mix(albedo, vec3(0.36, 0.37, 0.29), 0.6 * smoothstep(0.45, 0.6, -growth));
    return mix(albedo, vec3(0.06, 0.095, 0.02) * (1.0 + 0.5 * rough), 0.85 * smoothstep(0.15, 0.7, growth));
}

vec3 paving() {
    const ivec2 SLABS = ivec2(4, 6);
    vec2 p = uv * vec2(SLABS);
    p.x += 0.5 * floor(p.y);
    vec4 chance = random4(ivec2(p) % SLABS, 2);
    vec2 inside = (0.5 - abs(fract(p) - 0.5)) / vec2(SLABS);
    float rough = fractal(uv + chance.zw, 12, 6, 0.65, 41);
    vec3 albedo = mix(vec3(0.37, 0.3, 0.22), vec3(0.33, 0.3, 0.25), chance.x) * (0.88 + 0.18 * chance.y);
    albedo *= 1.0 + 0.1 * rough + clamp(0.0006 * lean(rough), -0.2, 0.2);
    return albedo * (0.45 + 0.55 * smoothstep(0.0006, 0.002, min(inside.x, inside.y)));
}

void main() {
    texel = vec4(to_srgb(KIND == LAND_PAVING ? paving() : rock()), 1.0);
}
