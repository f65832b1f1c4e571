// See plant.vert. Unnamed numbers were chosen by eye.
#include "floaters/outlines.glsl"
#include "scenery/leaf_forms.glsl"
#include "shared/pixel.glsl"

uniform bool shadows;

in vec2 on_leaf;
in vec3 point, normal, sideways;
in float in_sight;
flat in vec3 tint;
flat in vec3 leaf;
flat in int form;

// As a share of the strip's.
float half_width(float t) {
    float blade = safe_sqrt(1.0 - t * t * t);
    float u = clamp((t - 0.25) / 0.75, 0.0, 1.0);
    float broad = max(2.9 * sqrt(u) * (1.0 - u) * (0.8 + 0.25 * u), 0.06 * (1.0 - u));
    float frond = smoothstep(0.05, 0.35, t) * (1.0 - t * t) *
                  (0.1 + 0.9 * min(2.6 * abs(2.0 * fract(17.0 * t - 0.8 * abs(on_leaf.y)) - 1.0) - 0.5, 1.0));
    return 0.8 * (form == FROND ? max(frond, 0.05 * (1.0 - t)) : form == BROAD ? broad : blade);
}

struct foliage {
    float outside, pixel; // of the outline
    vec3 albedo, facing;
    float open;
};

foliage long_leaf(vec2 pixel) {
    float width = half_width(on_leaf.x);
    float across = clamp(on_leaf.y / max(width, 0.01), -1.0, 1.0);
    float ribs = form == BROAD ? 0.12 * sin(20.0 * across) : 0.0;
    return foliage(abs(on_leaf.y) - width, pixel.y + (form == FROND ? 27.0 : 2.0) * pixel.x,
                   tint * (1.0 + 0.35 * (1.0 - smoothstep(0.0, 0.15, abs(across)))),
                   normal + (ribs - 0.3 * sign(across) + 0.25 * across) * sideways,
                   mix(0.25, 1.0, smoothstep(0.05, 0.75, on_leaf.x)));
}

foliage maple_leaf(vec2 p, float pixel) {
    vec2 on_lobe;
    float outside = leaf_outline(p, vec4(0.0, leaf.x, 0.0, 0.0), on_lobe);
    return foliage(outside, pixel, tint * (1.15 - 1.5 * abs(on_lobe.y)), normal + 2.0 * on_lobe.y * sideways,
                   1.0);
}

// Three flowers of five petals, side by side.
foliage blossom(vec2 p, float pixel) {
    p = turned(p, TAU * leaf.x);
    p = 1.75 * (p - 0.42 * way_at(TAU / 3.0 * round(angle_of(p) * 3.0 / TAU)));
    float r = length(p);
    float petals = abs(cos(2.5 * angle_of(p) + 9.0 * leaf.x));
    vec3 albedo = mix(vec3(0.55, 0.2, 0.22), tint, smoothstep(0.0, 0.35, r)) * (0.85 + 0.15 * petals);
    return foliage(r - 0.6 - 0.36 * safe_sqrt(petals), 1.75 * pixel, albedo, normal + vec3(-0.3 * p, 0.6),
                   1.0);
}

void main() {
    vec2 pixel = fwidth(on_leaf);
    vec2 p = vec2(2.0 * on_leaf.x - 1.0, on_leaf.y);
    foliage found;
    if (form == LOBED) {
        found = maple_leaf(1.15 * p, pixel.x + 0.5 * pixel.y);
    } else if (form == BLOSSOM) {
        found = blossom(1.15 * p, pixel.x + 0.5 * pixel.y);
    } else {
        found = long_leaf(pixel);
    }
    if (shadows) {
        float strength = min(3.0 * sun_light.g * sun.z / (sun_light.g * sun.z + 3.0 * sky_light.g), 1.0);
        colour = vec4(0.0, 0.0, 0.0, 0.2 * strength * (1.0 - smoothstep(-0.5, 0.2, found.outside)));
    } else {
        vec3 facing = normalize(found.facing);
        float gloss = pow(max(dot(facing, normalize(sun - ray_to(point))), 0.0), 20.0);
        vec3 sunlight = leaf.z * sun_light;
        put_daylight(found.open * leaf.y *
                     (found.albedo * (1.0 - 0.2 * wetness) *
                          (sunlight * (0.2 + 0.8 * abs(dot(facing, sun))) + sky_light) +
                      (0.035 + 0.1 * wetness) * gloss * sunlight));
        float cover = clamp(0.5 - found.outside / (found.pixel + 1e-6), 0.0, 1.0);
        // In a tree, each shades what is just under it.
        float shade =
            form >= LOBED ? (form == LOBED ? 0.25 : 0.14) * (1.0 - smoothstep(0.35, 1.0, length(p))) : 0.0;
        colour = vec4(colour.rgb * cover, mix(shade, 1.0, cover));
    }
    colour *= smoothstep(0.4, 0.6, in_sight);
}
