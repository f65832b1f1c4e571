// A floor, in sRGB, with the shading of its small relief painted in.
// Unnamed numbers here are colours, sizes and strengths chosen by eye. `fractal` takes a period, octaves,
// their falling off, and a seed.
#include "shared/random.glsl"

uniform vec4 squares; // the left, top, width and height of what it covers, in those of materials.c
in vec2 uv;
out vec4 texel;

const int PERIOD = 64; // of its noise, in those squares: more than any pond holds

vec3 pebble_colour(vec2 chance) {
    const vec3 PALETTE[8] = vec3[](vec3(0.4, 0.37, 0.32), vec3(0.5, 0.39, 0.26), vec3(0.17, 0.18, 0.19),
                                   vec3(0.29, 0.29, 0.27), vec3(0.64, 0.58, 0.47), vec3(0.38, 0.23, 0.14),
                                   vec3(0.33, 0.29, 0.21), vec3(0.25, 0.27, 0.28));
    return mix(PALETTE[int(8.0 * chance.x)], vec3(0.38, 0.34, 0.27), 0.25) * (0.85 + 0.35 * chance.y);
}

// Lays one pebble over `below`. `off` is the way from its centre, in cells of its layer.
vec3 lay_pebble(vec3 below, vec2 off, vec4 shape, vec4 look, float grain, float pixel) {
    vec2 long_way = vec2(cos(TAU * shape.z), sin(TAU * shape.z));
    vec2 size = (0.34 + 0.22 * shape.w) * vec2(1.0 + 0.4 * look.z, 0.92 - 0.2 * look.z);
    vec2 q = vec2(dot(off, long_way), dot(off, vec2(-long_way.y, long_way.x))) / size;
    float angle = angle_of(q);
    float r = length(q) *
              (1.0 + 0.055 * sin(3.0 * angle + TAU * look.w) + 0.025 * sin(4.0 * angle + 40.0 * look.w));
    vec2 outward = off / max(length(off), 1e-6);
    below *= 1.0 - 0.55 * (1.0 - smoothstep(0.92, 1.32 - 0.16 * dot(outward, sun_side), r));
    float rim = min(r, 1.0);
    float tilt = rim * rim * sqrt(rim);
    float light = (0.5 + 0.5 * safe_sqrt(1.0 - tilt * tilt)) * (1.0 + 0.42 * tilt * dot(outward, sun_side));
    float vein =
        look.w > 0.86 ? smoothstep(0.85, 1.0, sin(3.0 * q.x + 2.0 * q.y + 0.8 * grain + 9.0 * look.y)) : 0.0;
    vec3 albedo = pebble_colour(look.xy) * (1.0 + (0.07 + 0.16 * look.z) * grain) + 0.14 * vein;
    return mix(below, albedo * light, clamp((1.0 - r) * size.y / pixel + 0.5, 0.0, 1.0));
}

vec3 pebbles(vec2 at, float pixel) {
    const int COUNTS[4] = int[](90, 52, 34, 19);
    const float SHARES[4] = float[](1.0, 0.95, 0.6, 0.2);
    float grain = fractal(at / float(PERIOD), 64 * PERIOD, 4, 0.8, 1);
    vec3 albedo = vec3(0.2, 0.17, 0.12) * (1.0 + 0.4 * grain);
    for (int layer = 0; layer < 4; layer++) {
        int count = COUNTS[layer];
        vec2 p = at * float(count);
        for (int i = 0; i < 9; i++) {
            ivec2 cell = ivec2(floor(p)) + ivec2(i % 3, i / 3) - 1;
            vec4 shape = random4(cell, 20 + layer);
            vec2 off = p - vec2(cell) - 0.5 - 0.6 * (shape.xy - 0.5);
            if (dot(off, off) < 1.3 && fract(97.0 * shape.x) < SHARES[layer]) {
                albedo =
                    lay_pebble(albedo, off, shape, random4(cell, 30 + layer), grain, pixel * float(count));
            }
        }
    }
    // Patches of silt and algae, and in a large pond, broad shoals and deeps.
    float shoals = fractal(at / float(PERIOD), PERIOD / 3, 2, 0.5, 12) * smoothstep(2.0, 5.0, pond.z / span);
    return albedo * exp(0.9 * shoals) *
           mix(vec3(0.7, 0.66, 0.6), vec3(0.44, 0.47, 0.32),
               smoothstep(-0.3, 0.9, fractal(at / float(PERIOD), 3 * PERIOD, 3, 0.5, 9)));
}

vec3 tiles(float pixel) {
    const int COUNT = 32;
    vec2 p = uv * float(COUNT);
    vec4 chance = random4(ivec2(p), 3);
    vec2 corner = max(abs(fract(p) - 0.5) - 0.4, 0.0);
    float inside = 0.062 - length(corner);
    vec3 glaze = mix(vec3(0.36, 0.44, 0.47), vec3(0.26, 0.38, 0.46), chance.x * chance.x);
    glaze = chance.y > 0.965 ? vec3(0.16, 0.3, 0.43) : glaze;
    glaze *= (0.95 + 0.1 * chance.z) * (0.86 + 0.14 * smoothstep(0.0, 0.06, inside)) *
             (1.0 + 0.03 * fractal(uv, 64, 2, 0.6, 4));
    return mix(vec3(0.17, 0.22, 0.25), glaze, clamp(inside / (pixel * float(COUNT)) + 0.5, 0.0, 1.0));
}

vec3 sand(vec2 at) {
    vec2 p = at / float(PERIOD);
    float ridges = sin(TAU * (dot(at, vec2(7.0, 22.0)) + 1.3 * fractal(p, 4 * PERIOD, 3, 0.4, 5)));
    float grain = fractal(p, 256 * PERIOD, 3, 0.9, 6);
    return vec3(0.43, 0.37, 0.27) *
           (1.0 + 0.06 * ridges + 0.14 * grain + 0.05 * fractal(p, 6 * PERIOD, 3, 0.6, 7));
}

void main() {
    vec2 at = squares.xy + uv * squares.zw;
    float pixel = dFdx(at.x);
    vec3 albedo;
    if (KIND == FLOOR_PEBBLES) {
        albedo = pebbles(at, pixel);
    } else if (KIND == FLOOR_TILES) {
        albedo = tiles(pixel);
    } else {
        albedo = sand(at);
    }
    texel = vec4(to_srgb(albedo), 1.0);
}
