// Integer hashing gives every GPU the same numbers, so the screens of a wall draw the same things.
#include "shared/world.glsl"

uint stir(uint x) {
    x = (x ^ (x >> 15)) * 0x9e3779b1u;
    x = (x ^ (x >> 13)) * 0x85ebca77u;
    return x ^ (x >> 16);
}

// Four numbers from 0 to 1 for a point of the lattice.
vec4 random4(ivec2 cell, int seed) {
    uint a = stir(uint(cell.x) + stir(uint(cell.y) + stir(uint(seed) + 1u)));
    uint b = stir(a + 1u);
    return vec4(a & 0xffffu, a >> 16, b & 0xffffu, b >> 16) / 65536.0;
}

// Gradient noise from about -1 to 1, which repeats every `period`.
float noise(vec2 p, int period, int seed) {
    vec2 corner = floor(p);
    vec2 t = p - corner;
    // With the half, a division that is a little off cannot give the wrong number of periods.
    ivec2 low = ivec2(corner) - period * ivec2(floor((corner + 0.5) / float(period)));
    ivec2 high = ivec2(notEqual(low + 1, ivec2(period))) * (low + 1);
    vec4 dots = vec4(dot(random4(low, seed).xy - 0.5, t),
                     dot(random4(ivec2(high.x, low.y), seed).xy - 0.5, t - vec2(1, 0)),
                     dot(random4(ivec2(low.x, high.y), seed).xy - 0.5, t - vec2(0, 1)),
                     dot(random4(high, seed).xy - 0.5, t - 1.0));
    t = t * t * t * (t * (6.0 * t - 15.0) + 10.0);
    return 3.0 * mix(mix(dots.x, dots.y, t.x), mix(dots.z, dots.w, t.x), t.y);
}

// Never set. It keeps compilers from unrolling a loop, which would take them far longer than it saves.
uniform int unknown_zero;

// Octaves of it over a tile on which `uv` runs from 0 to 1. Each has `keep` of the last one's strength.
float fractal(vec2 uv, int period, int octaves, float keep, int seed) {
    float sum = 0.0;
    float strength = 1.0;
    for (int i = 0; i < octaves + unknown_zero; i++) {
        sum += strength * noise((uv + 0.137 * float(i)) * float(period << i), period << i, seed + i);
        strength *= keep;
    }
    return sum;
}

// Quicker and blotchier, from 0 to 1, with no period.
float value_noise(vec2 p) {
    uvec2 cell = uvec2(ivec2(floor(p)));
    uvec4 corners = (cell.x + uvec4(0, 1, 0, 1)) * 0x9e3779b1u ^ (cell.y + uvec4(0, 0, 1, 1)) * 0x85ebca77u;
    corners = (corners ^ (corners >> 15)) * 0x2c1b3c6du;
    vec4 values = vec4(corners >> 16) / 65536.0;
    vec2 t = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(values.x, values.y, t.x), mix(values.z, values.w, t.x), t.y);
}
