// See lantern.vert. Unnamed numbers were chosen by eye.
#include "floaters/afloat.glsl"
#include "shared/random.glsl"

in vec2 on_part;
flat in int part;

const vec3 WOOD = vec3(0.07, 0.035, 0.018);
const vec3 PAPER = vec3(0.62, 0.56, 0.46);
const vec3 FLAME = vec3(4.0, 3.2, 1.8);

void main() {
    vec2 pixel = fwidth(on_part) + 1e-6;
    vec2 inside = 1.0 - abs(on_part);
    float grain = value_noise(vec2(9.0, 31.0) * on_part + 50.0 * chance.xy);
    float alight = 1.0 - state.z;
    float cover = clamp(min(inside.x / pixel.x, inside.y / pixel.y), 0.0, 1.0);
    vec3 albedo = WOOD * (0.7 + 0.6 * grain);
    vec3 glow = 1.5 * albedo * tint.rgb;
    if (part == 1) {
        float r = length(on_part);
        glow = tint.rgb * (1.3 - 0.6 * r) + FLAME * exp(-14.0 * r * r);
    } else if (part > 1) {
        // The paper is brightest beside the flame, and deepens in colour away from it.
        vec2 from_flame = on_part - vec2(0.0, -0.3);
        float near = 1.0 / (1.0 + 1.1 * dot(from_flame, from_flame));
        vec3 paper =
            mix(tint.rgb * tint.rgb, tint.rgb, near) * (0.25 + 2.6 * near * near) * (0.9 + 0.2 * grain);
        vec2 framed = smoothstep(-pixel, pixel, inside - vec2(0.09, part == 2 ? 0.14 : 0.08));
        glow = mix(2.0 * glow, paper, framed.x * framed.y);
        albedo = mix(albedo, PAPER, framed.x * framed.y * (1.0 - moonlit));
        cover = clamp(inside.y / pixel.y + step(on_part.y, 0.0), 0.0, 1.0);
    }
    put_afloat(light_afloat(0.6 * albedo, vec3(0.0, 0.0, 1.0), 0.0) + alight * glow, cover, 0.0);
}
