// A koi's markings, scales and fins, in the light under the water. Unnamed numbers are the proportions and
// shades of a koi, chosen by eye. `s` is as in fish_shape.glsl, `around` is the angle round the body from the
// top, and `pixel` is how much of the length a pixel spans.
#include "caustics/caustics.glsl"
#include "fish/fish_shape.glsl"
#include "fish/painted.glsl"
#include "shared/mottling.glsl"

uniform bool has_caustics;
uniform sampler2D caustics_texture;

// See fish.vert.
flat in int part;
flat in float gape, presence;
flat in vec2 seed;
flat in vec3 skin, patch_colour;
flat in float patches, spots;
in vec3 on_part;
in vec2 at_rest, light_uv;
in vec3 sunlight, skylight, glow;
in float gloss;
out vec4 texel;

const vec3 INK = vec3(0.012, 0.012, 0.016);
const vec3 IRIS = vec3(0.5, 0.45, 0.3);
const vec3 LIPS = vec3(0.85, 0.6, 0.45);
const vec3 THROAT = vec3(0.05, 0.008, 0.006);
const vec3 FIN_TIP = vec3(0.9);
const vec2 SCALES = vec2(40.0, 4.6); // for each length, and for each radian round the body
const float GILL = 0.2;              // where the head ends
const float SHININESS = 30.0;

// Overlapping scales, each a disc that the one before it covers. Returns the way from the centre of its own.
vec2 scale_at(vec2 p) {
    float first = floor(2.0 * p.x - 0.6);
    vec2 early = vec2(p.x - 0.5 * first, fract(p.y + 0.5 * first) - 0.5);
    vec2 late = vec2(early.x - 0.5, fract(early.y) - 0.5);
    return dot(early, early) < 0.42 ? early : late;
}

bool is_painted() {
    return spots < 0.0;
}

// The skin, with patches of colour and of black. `q` is (s, around), moved to the middle of its scale.
vec3 markings(float s, vec2 q, float fine, float scaly, float pixel) {
    vec2 p = vec2(q.x, 0.085 * q.y) + seed;
    float ends = 0.6 * ramp(0.06, 0.0, s) + 0.3 * ramp(0.7, 0.8, s);
    float red = 0.8 * mottling_at(vec2(7.5, 8.5) * p) + 0.2 * fine - 0.07 * q.y * q.y - ends + patches - 0.93;
    float cap = 0.4 + 0.048 * fine - length(vec2(8.3 * (s - 0.125), 0.59 * q.y));
    float bare_head = spots < 0.3 ? 0.4 - 0.4 * scaly : 0.0;
    float black =
        0.72 * mottling_at((17.0 - 16.0 * spots) * p.yx) + 0.28 * fine + 1.15 * spots - 1.0 - bare_head;
    float sharpness = 1.0 / (0.018 + 7.5 * pixel);
    float coloured = clamp(0.5 + sharpness * (patches < 0.0 ? cap : red), 0.0, 1.0);
    vec3 albedo = mix(skin, patch_colour * (0.85 + 0.3 * fine), coloured);
    return mix(albedo, INK, clamp(0.5 + sharpness * black, 0.0, 1.0));
}

vec3 with_face(vec3 albedo, float s, float around, float pixel) {
    float eye = length(vec2(s - 0.072, 0.06 * (abs(around) - 1.2)));
    vec2 rings = clamp(0.5 + (vec2(0.0135, 0.0105) - eye) * (0.7 / pixel), 0.0, 1.0);
    albedo = mix(albedo, mix(IRIS, INK, rings.y), rings.x);
    if (FINE) {
        float nostril = length(vec2(s - 0.036, 0.045 * (abs(around) - 0.5)));
        albedo *= 0.55 + 0.45 * ramp(0.0015, 0.0055, nostril);
    }
    float mouth = length(vec2(s - 0.026, 0.04 * around)) - 0.024 * gape;
    vec3 lips = mix(THROAT, LIPS, ramp(-0.0075, -0.0035, mouth));
    return mix(albedo, lips, min(4.0 * gape, 1.0) * ramp(0.004, 0.0, mouth));
}

// With how much it hides. Rays fan out from its root, and it thins toward its edge.
vec4 fin_colour(vec3 skin_colour, float along, float across, float pixel) {
    float across2 = across * across;
    float outline = 1.0 - across2 * (0.1 + 0.3 * across2);
    if (part == TAIL) {
        outline = 0.7 + 0.36 * smoothstep(0.0, 0.8, abs(across)) - 0.4 * squared(across2 * across);
    } else if (part == DORSAL) {
        outline = ramp(-1.05, -0.75, across) * (0.75 - 0.3 * across);
    }
    float rays = cos(34.0 * across) * ramp(0.1, 0.04, pixel);
    float inside = min(outline * (0.97 + 0.015 * rays) - along, 0.5 - 0.5 * abs(across));
    float rooted = ramp(0.63, 0.22, along + 0.06 * rays);
    vec3 albedo = mix(skin_colour, FIN_TIP, (is_painted() ? 0.1 : 0.35) * along);
    albedo *= (0.92 + 0.08 * rays) * (part != DORSAL && spots >= 0.4 ? 1.0 - 0.98 * rooted : 1.0);
    return vec4(albedo, ramp(0.0, 0.03 + pixel, inside) * (0.52 + 0.4 * rooted + 0.08 * rays));
}

// The caustics are traced to the floor, and are softer on the way there.
float dappling() {
    float pattern = has_caustics ? light_on_fish(texture(caustics_texture, light_uv)) : 1.0;
    return mix(1.0, min(pattern, 3.0), pattern < 1.0 ? 0.65 : 0.4);
}

void main() {
    vec2 widths = fwidth(on_part.xy) + 1e-6;
    float s = at_rest.x;
    float around = on_part.z;
    float pixel = part == BODY ? 0.6 * widths.x : 0.02;
    float behind_gill = s + 0.018 * around * around - GILL;
    float scaly = ramp(-0.02, 0.01, behind_gill);
    float sharp = scaly * ramp(0.52, 0.23, pixel * SCALES.x);
    vec2 off = scale_at(vec2(s, around) * SCALES);
    vec2 ragged = -0.6 * sharp * off / SCALES; // patches end along the scales' edges
    vec2 q = vec2(s, around) + ragged;
    float fine = mottling_at(21.0 * (vec2(q.x, 0.085 * q.y) + seed));
    vec3 albedo = part == BODY || part == DORSAL ? markings(s, q, fine, scaly, pixel) : skin;
    if (is_painted()) {
        albedo = paint_at(-1.0 - spots, at_rest + vec2(1.0, 0.07) * ragged, pixel) * (0.9 + 0.2 * fine);
    }
    vec4 surface;
    if (part == BODY) {
        float rim = sharp * ramp(0.11, 0.38, dot(off, off));
        albedo *= 1.0 - 0.2 * sharp * ramp(0.22, 0.03, off.x) + 0.1 * rim;
        albedo *= 1.0 - 0.3 * ramp(0.008, 0.0, abs(behind_gill)) * ramp(0.6, 1.1, abs(around));
        float sheen = (0.11 + 0.15 * rim) * pow(max(gloss, 1e-3), SHININESS);
        surface =
            vec4(with_face(albedo, s, around, pixel) + sheen,
                 clamp((1.0 - abs(on_part.y)) / widths.y, 0.0, 1.0) * ramp(WRIST + 0.015, WRIST - 0.035, s));
    } else {
        surface =
            fin_colour(part == DORSAL ? 0.7 * albedo : albedo, on_part.x, on_part.y, min(widths.y, 0.2));
    }
    vec3 light = surface.rgb * (sunlight * dappling() + skylight) + glow;
    texel = vec4(sqrt(clamp(light, 0.0, 1.0)), 1.0) * (surface.a * presence);
}
