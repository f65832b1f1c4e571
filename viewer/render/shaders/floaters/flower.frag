// See flower.vert. Unnamed numbers were chosen by eye.
#include "floaters/afloat.glsl"

in vec2 on_petal;
in vec3 normal, sideways;
flat in float ring;
flat in float own;

void main() {
    float t = on_petal.x;
    float width = 1.55 * safe_sqrt(t * (1.0 - t)) * mix(1.0, 0.4, t * t * t);
    float outside = abs(on_petal.y) - width;
    float across = clamp(on_petal.y / max(width, 0.05), -1.0, 1.0);
    // The colour is deepest at the base and along the middle, and light that bounces between petals deepens
    // it.
    float deep = ramp(1.07, 0.33, t) * (0.55 + 0.45 * ring) * (1.0 - 0.4 * across * across);
    vec3 albedo = 0.85 * mix(sqrt(tint.rgb), tint.rgb * tint.rgb, deep) * (0.85 + 0.2 * own);
    albedo *= mix(vec3(0.6, 0.42, 0.25), vec3(1.0), ramp(0.25, 0.7, t)) * (0.97 + 0.03 * cos(14.0 * across));
    if (ring > 1.0) {
        vec2 p = vec2(2.0 * t - 1.0, on_petal.y);
        float r = length(p);
        float stamens = sin(21.0 * TAU * bearing(p) + 9.0 * r + 5.0 * floor(3.0 * r));
        outside = r - 0.72 - 0.16 * stamens;
        albedo = mix(vec3(0.5, 0.16, 0.005), vec3(0.95, 0.62, 0.05), r) * (0.8 + 0.25 * stamens);
    }
    // Petals let light through, so their undersides are hardly darker. Each shades those under it.
    vec3 facing = normalize(normal - 0.6 * across * sideways + vec3(0.0, 0.0, 0.5));
    put_afloat(light_afloat(albedo, facing, 0.0), clamp(0.5 - outside / (fwidth(outside) + 1e-6), 0.0, 1.0),
               0.22 * ramp(0.27, 0.03, outside) * (1.0 - t * t));
}
