// See flower.vert.
#include "floaters/afloat.glsl"

in vec2 on_petal;
in vec3 normal, sideways;
flat in float ring;

void main() {
    float t = on_petal.x;
    float width = 2.0 * safe_sqrt(t * (1.0 - t)) * mix(1.0, 0.55, t * t * t) * 0.92;
    float outside = abs(on_petal.y) - width;
    float across = on_petal.y / max(width, 0.05);
    vec3 albedo = 0.88 * mix(sqrt(tint.rgb), tint.rgb, (1.0 - smoothstep(0.3, 1.1, t)) * (0.5 + 0.5 * ring));
    albedo *= (0.55 + 0.45 * smoothstep(0.25, 0.85, t)) * (0.9 + 0.14 * across * across);
    if (ring > 1.0) {
        vec2 p = vec2(2.0 * t - 1.0, on_petal.y);
        float stamens = sin(19.0 * angle_of(p) + 5.0 * floor(3.0 * length(p)));
        outside = length(p) - 0.85 - 0.1 * stamens;
        albedo = mix(vec3(0.75, 0.28, 0.01), vec3(0.95, 0.62, 0.04), length(p)) * (0.85 + 0.15 * stamens);
    }
    // Petals let light through, so their undersides are hardly darker.
    vec3 facing = normalize(normal - 0.35 * clamp(across, -1.0, 1.0) * sideways + vec3(0.0, 0.0, 0.9));
    put_afloat(light_afloat(albedo, facing, 0.0), clamp(0.5 - outside / (fwidth(outside) + 1e-6), 0.0, 1.0),
               0.0);
}
