// A fallen leaf. Unnamed numbers were chosen by eye.
#include "floaters/afloat.glsl"
#include "floaters/outlines.glsl"
#include "shared/mottling.glsl"

in vec2 on_body, slope;

void main() {
    vec2 on_lobe;
    float outside = leaf_outline(on_body, chance, on_lobe);
    float pixel = length(fwidth(on_body));
    float side_vein = abs(fract(4.5 * (on_lobe.x - 1.1 * abs(on_lobe.y))) - 0.5) / 4.5;
    float vein = 1.0 - smoothstep(0.0, 0.025 + 0.5 * pixel, min(abs(on_lobe.y), side_vein + 0.014));
    float blotch = mottling_at(2.5 * on_body + 40.0 * chance.zw);
    vec3 albedo = tint.rgb * mix(vec3(0.65, 0.5, 0.6), vec3(1.0, 1.25, 1.0), blotch);
    albedo *= 1.0 - 0.35 * smoothstep(-0.06, 0.0, outside);
    albedo = mix(albedo, 0.6 * tint.rgb + vec3(0.2, 0.15, 0.03), 0.6 * vein);
    vec2 curl = 0.3 * on_body + vec2(0.0, 1.6 * on_lobe.y);
    put_flat(light_afloat(albedo, flat_normal(slope, curl), 0.5), outside, on_body);
}
