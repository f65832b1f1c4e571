// A koi's markings, scales and fins, in the light under the water. Unnamed numbers were chosen by eye.
#include "fish/fish_layer.glsl"
#include "fish/fish_shape.glsl"
#include "fish/painted.glsl"
#include "lanterns/lamps.glsl"
#include "shared/random.glsl"
#include "water/under_water.glsl"

uniform bool has_caustics;

flat in int part;
flat in float gape, presence;
flat in vec4 chance, skin, patches;
in vec3 point, normal, view, on_part;
in vec2 at_rest;
out vec4 texel;

const vec3 INK = vec3(0.012, 0.012, 0.016);
const vec3 LIPS = vec3(0.85, 0.6, 0.45);
const vec3 THROAT = vec3(0.05, 0.008, 0.006);
const vec2 SCALES = vec2(40.0, 4.6); // for each length, and for each radian round the body
// Only part of the water between counts, since koi that were as dull as the floor would hardly show.
const float MURK_SHARE = 0.45;

// Overlapping scales, each a disc that the one before it covers. Returns the way from the centre of its own.
vec2 scale_at(vec2 p) {
    float first = floor(2.0 * p.x - 0.6);
    vec2 early = vec2(p.x - 0.5 * first, fract(p.y + 0.5 * first) - 0.5);
    vec2 late = vec2(early.x - 0.5, fract(p.y + 0.5 * first + 0.5) - 0.5);
    return dot(early, early) < 0.42 ? early : late;
}

bool is_painted() {
    return patches.a < 0.0;
}

// `sheen` is how much light the skin mirrors.
vec3 body_colour(float s, float around, float pixel, out float sheen) {
    float scaly = smoothstep(0.175, 0.215, s + 0.018 * around * around);
    float sharp = scaly * (1.0 - smoothstep(0.2, 0.55, pixel * SCALES.x));
    vec2 off = scale_at(vec2(s, around) * SCALES);
    vec2 q = vec2(s, around) - 0.6 * sharp * off / SCALES; // patches end along the scales' edges
    vec2 p = vec2(q.x, 0.085 * q.y) + 3.0 + 9.0 * chance.xy;
    float fine = value_noise(21.0 * p);
    float red = 0.8 * value_noise(vec2(7.5, 8.5) * p) + 0.2 * fine - 0.07 * q.y * q.y + 0.07 -
                0.6 * (1.0 - smoothstep(0.0, 0.06, s)) - 0.3 * smoothstep(0.7, 0.8, s) + skin.a - 1.0;
    if (skin.a < 0.0) {
        red = 0.4 * (1.0 + 0.12 * fine - length(vec2((s - 0.125) / 0.048, around / 0.68)));
    }
    float black = 0.72 * value_noise(mix(17.0, 9.0, 2.0 * patches.a) * p.yx) + 0.28 * fine +
                  1.15 * patches.a - 1.0 - (patches.a < 0.3 ? 0.4 * (1.0 - scaly) : 0.0);
    float edge = 0.012 + 5.0 * pixel;
    vec3 albedo = mix(skin.rgb, patches.rgb * (0.85 + 0.3 * fine), smoothstep(-edge, edge, red));
    albedo = mix(albedo, INK, smoothstep(-edge, edge, black));
    if (is_painted()) {
        vec2 ragged = (q - vec2(s, around)) * vec2(1.0, 0.1 * cos(around));
        albedo = paint_at(-1.0 - patches.a, at_rest + ragged, pixel) * (0.9 + 0.2 * fine);
    }

    float rim = smoothstep(0.3, 0.65, length(off));
    albedo *= 1.0 - sharp * (0.2 * (1.0 - smoothstep(0.0, 0.25, off.x)) - 0.1 * rim);
    float gill = s + 0.018 * around * around - 0.2;
    albedo *= 1.0 - 0.3 * exp(-gill * gill / 2e-5) * smoothstep(0.5, 1.2, abs(around));
    float eye = length(vec2(s - 0.072, 0.06 * (abs(around) - 1.2)));
    albedo = mix(albedo, vec3(0.5, 0.45, 0.3), 1.0 - smoothstep(0.0135 - pixel, 0.0135 + pixel, eye));
    albedo = mix(albedo, INK, 1.0 - smoothstep(0.0105 - pixel, 0.0105 + pixel, eye));
    albedo *= 0.55 + 0.45 * smoothstep(0.001, 0.006, length(vec2(s - 0.036, 0.045 * (abs(around) - 0.5))));
    float mouth = length(vec2(s - 0.026, 0.04 * around)) - 0.024 * gape;
    vec3 lips = mix(THROAT, LIPS, smoothstep(-0.008, -0.003, mouth));
    albedo = mix(albedo, lips, min(4.0 * gape, 1.0) * (1.0 - smoothstep(0.0, 0.004, mouth)));
    sheen = 0.22 + 0.3 * sharp * rim;
    return albedo;
}

// With how much it hides. Rays fan out from its root, and it thins toward its edge.
vec4 fin_colour(vec3 skin_colour, float along, float across, float pixel) {
    float outline = 1.0 - 0.3 * across * across * across * across - 0.1 * across * across;
    if (part == TAIL) {
        outline = 0.7 + 0.36 * smoothstep(0.0, 0.8, abs(across)) - 0.4 * pow(abs(across), 7.0);
    } else if (part == DORSAL) {
        outline = smoothstep(-1.1, -0.7, across) * (0.75 - 0.3 * across);
    }
    float rays = cos(34.0 * across) * (1.0 - smoothstep(0.04, 0.1, pixel));
    float inside = min(outline * (0.97 + 0.015 * rays) - along, 0.5 * (1.0 - abs(across)));
    float rooted = 1.0 - smoothstep(0.15, 0.7, along + 0.06 * rays);
    vec3 albedo = mix(skin_colour, vec3(0.9), (is_painted() ? 0.1 : 0.35) * along);
    albedo = mix(albedo, INK, part == DORSAL ? 0.0 : rooted * step(0.4, patches.a));
    return vec4(albedo * (0.92 + 0.08 * rays),
                smoothstep(0.0, 0.03 + pixel, inside) * (0.52 + 0.4 * rooted + 0.08 * rays));
}

void main() {
    vec3 pixel = fwidth(on_part) + 1e-6;
    vec3 facing = normalize(normal);
    vec3 to_eye = -normalize(view);
    float s =
        part == DORSAL ? mix(DORSAL_START, DORSAL_END, 0.5 + 0.5 * on_part.y) : (WRIST + 0.02) * on_part.x;
    float sheen;
    vec4 surface = vec4(body_colour(s, on_part.z, part == DORSAL ? 0.02 : 0.6 * pixel.x, sheen), 1.0);
    float open = 0.8;
    if (part == BODY) {
        surface.a = clamp((1.0 - abs(on_part.y)) / pixel.y, 0.0, 1.0) *
                    (1.0 - smoothstep(WRIST - 0.04, WRIST + 0.02, s));
        open = 0.45 + 0.55 * facing.z;
    } else {
        vec3 own = is_painted() ? paint_at(-1.0 - patches.a, at_rest, 1.0) : skin.rgb;
        surface =
            fin_colour(part == DORSAL ? 0.7 * surface.rgb : own, on_part.x, on_part.y, min(pixel.y, 0.2));
        sheen = 0.0;
    }
    // The caustics are traced to the floor, and are softer on the way there.
    float pattern = has_caustics ? light_on_fish(textureLod(caustics_texture, caustics_uv(point), 0.0)) : 1.0;
    pattern = mix(1.0, min(pattern, 3.0), pattern < 1.0 ? 0.65 : 0.4);
    vec3 lit = vec3(point.xy, MURK_SHARE * point.z);
    float reach = -lit.z / to_eye.z;
    sheen *= pow(max(dot(facing, normalize(to_eye - sun_down)), 0.0), 30.0);
    vec3 lighting = light_under(lit, facing, vec3(pattern), open, reach);
    if (NIGHT_LIGHTS) { // a lamp's light is paler here, so that a white koi stays white
        lighting += lamps_at(point.xy).x * (0.3 + open) * mix(lamp_colour, lamp_colour.rrr, 0.3);
    }
    vec3 light = 0.62 * (surface.rgb + 0.5 * sheen) * lighting + water_glow(reach);
    texel = vec4(safe_sqrt(min(light / LAYER_RANGE, 1.0)), 1.0) * surface.a * presence;
}
