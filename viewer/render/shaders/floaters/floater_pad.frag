// A lily pad: waxy, with veins that fork toward a rim that turns up. Unnamed numbers were chosen by eye.
#include "floaters/afloat.glsl"
#include "floaters/outlines.glsl"
#include "shared/mottling.glsl"

in vec2 on_body, slope;

const float BEADS = 3.5; // in a radius

// Rain stands on the wax in beads. Each has a spark on the sun's side, and gathers light on the other.
vec3 with_beads(vec3 light, float pixel) {
    vec2 on_pad = BEADS * on_body + 20.0 * chance.xy;
    vec3 own = fract(vec3(7.31, 13.7, 3.93) *
                     fract(dot(floor(on_pad) * floor(on_pad.yx + 3.0), vec2(0.1731, 0.2917))));
    float radius = max(wetness * (0.55 * own.z - 0.25), 1e-4);
    vec2 off = turned_to(fract(on_pad) - 0.3 - 0.4 * own.xy, heading) / radius;
    float bead =
        clamp((1.0 - length(off)) * radius / (BEADS * pixel) + 0.5, 0.0, 1.0) * min(8.0 * radius, 1.0);
    vec2 off_spark = off - 0.4 * sun_side;
    vec3 spark = (sky_light + 0.5 * sun_light) * max(0.7 - 3.5 * dot(off_spark, off_spark), 0.0);
    return mix(light, light * max(1.1 - 0.9 * dot(off, sun_side), 0.3) + 0.05 * sky_light + spark, bead);
}

void main() {
    float outside = pad_outline(on_body, chance);
    float pixel = length(fwidth(on_body));
    vec2 p = on_body - vec2(0.05, 0.0);
    float r = length(p) + 1e-6;
    float blotch = mottling_at(3.5 * on_body + 40.0 * chance.zw);
    float grain = FINE ? mottling_at(23.0 * on_body) : 0.5;
    float ribs = 15.0 * bearing(p) + 0.25 * r * (blotch - 0.5);
    float between = abs(fract(ribs) - 0.5); // 0 on a rib
    float from_vein = abs(between - 0.27 * ramp(0.5, 0.95, r)) * r * (TAU / 15.0);
    float vein = ramp(0.012 + 0.6 * pixel, 0.0, from_vein) * (1.0 - 0.6 * r);
    vec3 albedo = tint.rgb * (0.5 + 0.35 * blotch + 0.1 * grain) *
                  mix(vec3(1.25, 1.15, 0.9), vec3(0.9, 0.95, 1.0), ramp(0.07, 0.53, r));
    albedo = mix(albedo, vec3(0.19, 0.26, 0.07), max(0.33 * vein, ramp(0.065, 0.025, r)));
    float worn = ramp(-0.03 - 0.16 * chance.w * blotch * blotch, 0.0, outside);
    albedo = mix(albedo, mix(vec3(0.13, 0.05, 0.03), vec3(0.3, 0.27, 0.05), chance.y), 0.75 * worn);
    vec2 from_flower = turned_to(on_body - vec2(2.0 * shape.x, 0.0), heading) + 0.25 * sun_side;
    albedo *= 1.0 - 0.6 * sign(shape.x) * ramp(1.05, 0.55, length(from_flower));
    float rim = ramp(0.75, 0.97, r) * (0.25 + 0.3 * sin(5.0 * p.x + 4.0 * p.y + TAU * chance.x));
    vec2 relief = (rim * p + 0.09 * sin(TAU * ribs) * r * vec2(-p.y, p.x)) / r;
    vec3 light = light_afloat(albedo * (1.0 - 0.3 * wetness),
                              flat_normal(slope, relief + 0.3 * (blotch - 0.5)), 1.0 + 0.5 * wetness);
    put_flat(FINE && wetness > 0.0 ? with_beads(light, pixel) : light, outside, on_body);
}
