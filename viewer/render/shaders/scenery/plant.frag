// See plant.vert.
#include "shared/pixel.glsl"

uniform bool shadows;

in vec2 on_leaf;
in vec3 point, normal, sideways;
in float in_sight;
flat in vec3 tint;
flat in vec3 leaf;

// As a share of the strip's.
float half_width(float t) {
    float blade = safe_sqrt(1.0 - t * t * t);
    float u = clamp((t - 0.25) / 0.75, 0.0, 1.0);
    float broad = max(2.9 * sqrt(u) * (1.0 - u) * (0.8 + 0.25 * u), 0.06 * (1.0 - u));
    float frond = smoothstep(0.05, 0.35, t) * (1.0 - t * t) *
                  (0.1 + 0.9 * min(2.6 * abs(2.0 * fract(17.0 * t - 0.8 * abs(on_leaf.y)) - 1.0) - 0.5, 1.0));
    return 0.8 * (leaf.y > 0.5 ? max(frond, 0.05 * (1.0 - t)) : leaf.x > 0.1 ? broad : blade);
}

void main() {
    float t = on_leaf.x;
    float width = half_width(t);
    float outside = abs(on_leaf.y) - width;
    float pixel = fwidth(on_leaf.y) + (2.0 + 25.0 * leaf.y) * fwidth(t);
    float cover = clamp(0.5 - outside / (pixel + 1e-6), 0.0, 1.0);
    if (shadows) {
        colour = vec4(0.0, 0.0, 0.0,
                      0.2 * min(2.0 * sun_light.g * sun.z, 1.0) * (1.0 - smoothstep(-0.5, 0.2, outside)));
    } else {
        float across = clamp(on_leaf.y / max(width, 0.01), -1.0, 1.0);
        float ribs = leaf.x > 0.1 && leaf.y < 0.5 ? 0.12 * sin(20.0 * across) : 0.0;
        vec3 facing = normalize(normal + (ribs - 0.3 * sign(across) + 0.25 * across) * sideways);
        float open = mix(0.25, 1.0, smoothstep(0.05, 0.75, t)) * mix(0.55, 1.0, leaf.z);
        float gloss = pow(max(dot(facing, normalize(sun - ray_to(point))), 0.0), 20.0);
        vec3 albedo = tint * (1.0 + 0.35 * (1.0 - smoothstep(0.0, 0.15, abs(across))));
        put_daylight(open * (albedo * (sun_light * (0.2 + 0.8 * abs(dot(facing, sun))) + sky_light) +
                             0.035 * gloss * sun_light));
        colour = vec4(colour.rgb, 1.0) * cover;
    }
    colour *= smoothstep(0.4, 0.6, in_sight);
}
