// A lily pad: waxy, with veins that fork toward a rim that turns up. Unnamed numbers were chosen by eye.
#include "floaters/afloat.glsl"
#include "floaters/outlines.glsl"
#include "shared/random.glsl"

in vec2 on_body, slope;

void main() {
    float outside = pad_outline(on_body, chance);
    float pixel = length(fwidth(on_body));
    vec2 p = on_body - vec2(0.05, 0.0);
    float r = length(p) + 1e-6;
    float blotch = value_noise(3.5 * on_body + 40.0 * chance.zw);
    float grain = value_noise(23.0 * on_body);
    float ribs = 15.0 * angle_of(p) / TAU + 0.25 * r * (blotch - 0.5);
    float between = abs(fract(ribs) - 0.5); // 0 on a rib
    float from_vein = abs(between - 0.27 * smoothstep(0.45, 1.0, r)) * r * TAU / 15.0;
    float vein = (1.0 - smoothstep(0.0, 0.012 + 0.6 * pixel, from_vein)) * (1.0 - 0.6 * r);
    vec3 albedo = tint.rgb * (0.5 + 0.35 * blotch + 0.1 * grain) *
                  mix(vec3(1.25, 1.15, 0.9), vec3(0.9, 0.95, 1.0), smoothstep(0.0, 0.6, r));
    albedo = mix(albedo, vec3(0.19, 0.26, 0.07), max(0.33 * vein, 1.0 - smoothstep(0.02, 0.07, r)));
    float worn = smoothstep(-0.03 - 0.16 * chance.w * blotch * blotch, 0.0, outside);
    albedo = mix(albedo, mix(vec3(0.13, 0.05, 0.03), vec3(0.3, 0.27, 0.05), chance.y), 0.75 * worn);
    vec2 from_flower = turned(on_body, shape.z) + 0.14 * normalize(sun.xy);
    albedo *= 1.0 - 0.6 * shape.x * (1.0 - smoothstep(0.4, 0.8, length(from_flower)));
    float rim = smoothstep(0.72, 1.0, r) * (0.25 + 0.3 * sin(5.0 * p.x + 4.0 * p.y + TAU * chance.x));
    vec2 relief = (rim * p + 0.09 * sin(TAU * ribs) * r * vec2(-p.y, p.x)) / r;
    put_flat(light_afloat(albedo, flat_normal(slope, relief + 0.3 * (blotch - 0.5)), 1.0), outside, on_body);
}
