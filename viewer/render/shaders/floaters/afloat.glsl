// What the fragment shaders of floaters share. `shape` is how far off its flower is, its size, and its angle.
// `state` is its pose's gape, height, sunk and presence.
#include "scenery/land.glsl"
#include "shared/pixel.glsl"
#include "shared/sky.glsl"

uniform usampler2D distances; // as in position.glsl
uniform vec3 lamp_colour;
uniform vec3 deep_glow;

flat in vec4 chance, shape, tint, state;
flat in float sunny; // how much of the sun gets past the land and the trees
flat in float lamplit;
in vec3 point;

// `gloss` is how much it mirrors: 1 when it is wet.
vec3 light_afloat(vec3 albedo, vec3 normal, float gloss) {
    vec3 ray = glance_to(point);
    vec3 mirror = reflect(ray, normal);
    vec3 mirrored = sky_light * (1.0 + dot(mirror.xy, sun_side)) +
                    2.0 * sunny * sun_light * pow(max(dot(mirror, sun), 0.0), 24.0);
    return albedo * (0.72 * sunny * sun_light * max(0.15 + 0.85 * dot(normal, sun), 0.0) +
                     sky_light * (0.55 + 0.35 * normal.z) + 0.6 * lamplit * lamp_colour) +
           gloss * fresnel(dot(normal, -ray), 0.035) * mirrored;
}

// Whether land or a wave stands between.
bool is_hidden() {
    if (!PERSPECTIVE) {
        return false;
    }
    float water = HAS_MESH ? uintBitsToFloat(texelFetch(distances, ivec2(gl_FragCoord.xy), 0).x) : 0.0;
    return (water > 0.0 && water < 0.97 * dot(point - eye, camera_forward) - shape.y) ||
           is_behind_land(point);
}

// `cover` is how much of the pixel it covers, and `shade` how much it darkens the water in the rest.
void put_afloat(vec3 light, float cover, float shade) {
    put_daylight(light);
    colour = vec4(colour.rgb * cover, cover + shade * (1.0 - cover)) * (is_hidden() ? 0.0 : state.w);
}

// For a flat thing. The water darkens where it curves down to the edge, most on the side away from the sun.
void put_flat(vec3 light, float outside, vec2 on_body) {
    float pixel = 0.7 * length(fwidth(on_body));
    float shaded_side = -dot(turned(on_body, shape.z), sun_side);
    float afloat = max(1.0 - 8.0 * state.z - state.y / shape.y, 0.0);
    put_afloat(mix(light, 2.0 * deep_glow, 0.8 * state.z),
               clamp(0.5 - outside / (pixel + 0.15 * state.z), 0.0, 1.0),
               afloat * (0.3 + 0.2 * shaded_side) * (1.0 - smoothstep(0.0, 0.09, outside)));
}

// `relief` is a slope in the floater's own axes.
vec3 flat_normal(vec2 slope, vec2 relief) {
    return normal_of(slope + turned(relief, shape.z));
}
