// What the fragment shaders of floaters share. `shape` is how far off its flower is, its size, and its angle.
// `state` is its pose's gape, height, sunk and presence.
#include "scenery/land.glsl"
#include "shared/pixel.glsl"
#include "shared/sky.glsl"

uniform usampler2D distances; // as in position.glsl
uniform vec3 deep_glow;

flat in vec4 chance, shape, tint, state;
flat in vec2 heading;
flat in vec3 glance;              // see glance_to
flat in vec3 sunlight, lamplight; // that reach it
in vec3 point;

// `gloss` is how much it mirrors: 1 when it is wet.
vec3 light_afloat(vec3 albedo, vec3 normal, float gloss) {
    vec3 mirror = reflect(glance, normal);
    float mirrored = gloss * fresnel(dot(normal, -glance), 0.035);
    float glint = 2.0 * pow(max(dot(mirror, sun), 0.0), 24.0);
    vec3 light =
        sunlight * (albedo * max(0.11 + 0.61 * dot(normal, sun), 0.0) + mirrored * glint) +
        sky_light * (albedo * (0.55 + 0.35 * normal.z) + mirrored * (1.0 + dot(mirror.xy, sun_side)));
    return NIGHT_LIGHTS ? light + 0.6 * albedo * lamplight : light;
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
    float presence = is_hidden() ? 0.0 : state.w;
    colour = vec4(develop(light) * (cover * presence), mix(shade, 1.0, cover) * presence);
}

// For a flat thing. The water darkens where it curves down to the edge, most on the side away from the sun.
void put_flat(vec3 light, float outside, vec2 on_body) {
    float pixel = 0.7 * length(fwidth(on_body));
    float shaded_side = -dot(turned_to(on_body, heading), sun_side);
    float afloat = max(1.0 - 8.0 * state.z - state.y / shape.y, 0.0);
    put_afloat(mix(light, 2.0 * deep_glow, 0.8 * state.z),
               clamp(0.5 - outside / (pixel + 0.15 * state.z), 0.0, 1.0),
               afloat * (0.3 + 0.2 * shaded_side) * ramp(0.08, 0.01, outside));
}

// `relief` is a slope in the floater's own axes.
vec3 flat_normal(vec2 slope, vec2 relief) {
    return normal_of(slope + turned_to(relief, heading));
}
