// The sky, as make_sky.frag draws it, and the sun.
#include "shared/world.glsl"

uniform sampler2D sky_texture;
uniform float moon_radius; // radians

const float SUN_WIDTH2 = 0.00022; // square radians
const float SPARK_WIDTH2 = 0.00004;
const float SPARK_REACH2 = 0.004; // likewise: how far from the sun they show
const float SPARK_BLUR2 = 0.06;   // the share of a square blur that widens them
const float SPARK_POWER = 0.02;
const float SPARK_SCATTER = 0.045; // radians

const float SKY_NEAR_ZENITH = 0.26; // from the top, widths of the texture to a radian
const vec3 MOON_LIGHT = vec3(52.0, 48.0, 36.0);
const vec3 MOON_HALO = vec3(11.0, 13.5, 18.0);
// Its four largest dark plains, as round patches: their centres and radii, in its own radii.
const vec4 SEAS_X = vec4(-0.25, -0.5, 0.27, 0.52);
const vec4 SEAS_Y = vec4(-0.48, 0.17, -0.27, 0.2);
const vec4 SEAS_RADIUS = vec4(0.39, 0.46, 0.36, 0.27);
const float SEAS_DARKNESS = 0.6;
const float SEAS_SHARPNESS = 1.6; // above 1, the patches are flat in the middle and run together

// This is asin in quarter turns, to within 0.0001, at a part of its cost.
float elevation(float z) {
    return max(1.0 - sqrt(1.0 - z) * (1.0 + z * (-0.13614 + z * (0.05112 - 0.01507 * z))), 0.0);
}

vec3 sky_light_of(vec4 texel, float share) {
    return texel.rgb * texel.rgb * (4.0 * share);
}

// `blur` is in radians. In perspective, rays that point down get the horizon.
vec3 sky_at(vec3 ray, float blur) {
    vec2 uv = PERSPECTIVE ? vec2(bearing(ray.xy), sqrt(elevation(clamp(ray.z, 0.0, 1.0))))
                          : 0.5 + 0.5 * ray.xy / (1.0 + ray.z);
    float texels = float(textureSize(sky_texture, 0).x) * (PERSPECTIVE ? 1.0 / TAU : 0.3); // in a radian
    return sky_light_of(textureLod(sky_texture, uv, smooth_lod(log2(blur * texels + 1e-6))), 1.0);
}

// A blurred sun is wider and dimmer, with the same light in all. The second term is its halo.
vec3 sun_at(vec3 ray, float blur) {
    float width2 = SUN_WIDTH2 + blur * blur;
    vec3 off = ray - sun;
    float off2 = dot(off, off);
    return sun_light *
           (0.09 / width2 * exp(-off2 / width2) + 0.012 / (off2 + 0.004 + width2) * exp(-9.0 * off2));
}

// The sun in water, as sparks, in multiples of its light, for a ray that is `off` from it. `grain` is a fine
// pattern of slopes, of about 1, which breaks its image up.
float sparks_at(vec3 off, float blur, vec2 grain) {
    float from_sun = dot(off, off) / (SPARK_REACH2 + blur * blur);
    off.xy += SPARK_SCATTER * grain;
    float narrowness = 1.0 / (SPARK_WIDTH2 + SPARK_BLUR2 * blur * blur);
    return SPARK_POWER * narrowness * exp(-(from_sun + dot(off, off) * narrowness));
}

// The brightness of the moon's face, up to 1. `p` is from its centre, in its radii.
float moon_face(vec2 p) {
    vec4 x = p.x - SEAS_X;
    vec4 y = p.y - SEAS_Y;
    vec4 within = clamp(1.0 - (x * x + y * y) / (SEAS_RADIUS * SEAS_RADIUS), 0.0, 1.0);
    return 1.0 - SEAS_DARKNESS * min(dot(within, vec4(SEAS_SHARPNESS)), 1.0);
}

// The moon in water, for a ray that is `off` from it. It is larger than life: a disc in a halo.
vec3 moon_at(vec3 off, float blur) {
    float away = length(off);
    float edge = 0.0025 + 0.5 * blur;
    vec3 light = MOON_HALO * exp(-away / moon_radius);
    if (away < moon_radius + edge) {
        float disc = 1.0 - smoothstep(-edge, edge, away - moon_radius);
        light += MOON_LIGHT * (disc * moon_face(off.xy / moon_radius) * moon_radius / (moon_radius + blur));
    }
    return light;
}

// The share of light that water reflects, by Schlick's approximation. `facing` is normal . view.
float fresnel(float facing, float head_on) {
    float grazing = 1.0 - clamp(facing, 0.0, 1.0);
    return head_on + (1.0 - head_on) * squared(squared(grazing)) * grazing;
}

vec3 through_haze(vec3 light, vec3 point, float lengths) {
    float haze = PERSPECTIVE ? 1.0 - exp(-max(-inside_pond(point.xy), 0.0) / (lengths * pond.z)) : 0.0;
    return haze > 0.0 ? mix(light, sky_at(vec3(point.xy - eye.xy, 0.0), 0.05), haze) : light;
}
