// The sky. In perspective, x goes round the horizon, and y is the root of the height above it, which gives
// the horizon the most detail. From the top it is a disc round the zenith, which is quicker to read. A texel
// is the root of a quarter of the light. Unnamed numbers here are colours, sizes and strengths chosen by eye.
// `fractal` takes a period, octaves, their falling off, and a seed.
#include "shared/random.glsl"

uniform sampler2D picture;
uniform float picture_aspect;
in vec2 uv;
out vec4 texel;

// From 0 to 1.
float toward_sun(vec3 ray) {
    return clamp(dot(ray, sun) * 0.5 + 0.5, 0.0, 1.0);
}

vec3 clear_sky(vec3 ray) {
    float toward = toward_sun(ray);
    float low = exp(-7.0 * ray.z);
    return mix(zenith_light, horizon_light, low) +
           glow_light * (0.55 * pow(toward, 10.0) * exp(-7.0 * ray.z) + 0.16 * pow(toward, 40.0) +
                         0.3 * pow(toward, 500.0));
}

float cloud_at(vec2 p, int octaves) {
    return fractal(p / 64.0, 48, octaves, 0.52, 3) + 0.45 * noise(0.25 * p, 16, 20);
}

// A layer that curves down to the horizon, lit more where it thins toward the sun.
vec3 with_clouds(vec3 sky, vec3 ray, float cover) {
    vec2 p = 1.7 * ray.xy / (ray.z + 0.09) + vec2(7.3, 3.1);
    float density = cloud_at(p, 7) + cover;
    float sunward =
        clamp(0.55 + 1.3 * (cloud_at(p, 4) - cloud_at(p + 0.22 * sun_side, 4)) - 0.3 * density, 0.0, 1.0);
    float toward = pow(toward_sun(ray), 14.0);
    vec3 light = 0.55 * horizon_light + 0.3 * zenith_light + sun_light * sunward * (0.55 + 0.6 * toward);
    return mix(sky, light, smoothstep(0.0, 0.45, density) * smoothstep(0.0, 0.11, ray.z));
}

// Boughs lean in from all round, and leave openings overhead and toward the sun.
vec3 with_trees(vec3 sky, vec3 ray) {
    vec2 p = ray.xy / (1.0 + ray.z) * 0.5 + 0.5;
    float boughs = fractal(p, 7, 3, 0.5, 50);
    float leaves = fractal(p, 72, 2, 0.7, 55);
    float mass = boughs + 0.4 * leaves + min(6.0 * (1.015 - ray.z) + 1.2 * dot(ray.xy, -sun_side), 0.8) -
                 2.0 * smoothstep(0.96, 1.0, dot(ray, sun));
    mass = min(mass, boughs + 0.4 * leaves + 0.3 + 1.5 * (1.0 - smoothstep(0.1, 0.4, ray.z)));
    vec3 albedo = mix(mix(vec3(0.05, 0.09, 0.025), vec3(0.085, 0.012, 0.008), season.x),
                      vec3(0.26, 0.17, 0.19), 0.4 * season.y);
    vec3 foliage = albedo * (sky_light + sun_light * smoothstep(-0.4, 0.9, fractal(p, 40, 3, 0.7, 60)));
    return mix(sky, foliage, smoothstep(0.05, 0.45, mass));
}

// Its brightest parts stand for more light than a picture can hold.
vec3 from_picture(vec3 ray) {
    bool panorama = abs(picture_aspect - 2.0) < 0.05;
    vec2 overhead = 0.5 + 0.9 * ray.xy / (1.0 + ray.z) *
                              min(vec2(1.0 / picture_aspect, picture_aspect), 1.0) / (1.4 - 0.8 * ray.z);
    vec2 around = vec2(fract(angle_of(ray.xy) / TAU + 0.75), 0.5 - 2.0 * asin(min(ray.z, 1.0)) / TAU);
    vec3 light = from_srgb(panorama ? textureLod(picture, around, 0.0).rgb : texture(picture, overhead).rgb);
    return light * (1.0 + light * light);
}

vec3 own_ray() {
    if (PERSPECTIVE) {
        float height = 0.25 * TAU * uv.y * uv.y;
        return vec3(cos(height) * way_at(TAU * uv.x), sin(height));
    }
    vec2 p = 2.0 * uv - 1.0;
    return normalize(vec3(2.0 * p, max(1.0 - dot(p, p), 0.0)));
}

void main() {
    vec3 ray = own_ray();
    vec3 sky = clear_sky(ray);
    if (KIND == SKY_PICTURE) {
        sky = from_picture(ray);
    } else if (KIND == SKY_OVERCAST) {
        sky = with_clouds(mix(sky, vec3(dot(horizon_light, vec3(0.36))), 0.9), ray, 0.3);
    } else if (KIND == SKY_TREES) {
        // Under a thin veil of cloud, so that the leaves have an even light behind them.
        sky = with_trees(
            mix(with_clouds(sky, ray, -0.15), 0.8 * horizon_light, 0.35 * smoothstep(0.3, 0.8, sun.z)), ray);
    } else if (KIND != SKY_CLEAR) {
        sky = with_clouds(sky, ray, 0.2 * ray.z - 0.08);
    }
    texel = vec4(safe_sqrt(0.25 * sky), 1.0);
}
