// The ocean: a displaced mesh, a scrolling bump map in its tangent frame, and the sky.
#include "fish/fish_layer.glsl"
#include "scenery/land.glsl"
#include "shared/pixel.glsl"
#include "shared/position.glsl"
#include "shared/sky.glsl"

#include "water/surface.glsl"

uniform vec3 water_colour;
uniform vec3 far_colour;
uniform float reflection;

const vec3 LUMA = vec3(0.3, 0.5, 0.2); // roughly how bright each colour looks
const float SHOAL_WIDTH = 0.012;       // lengths of the pond, over which water pales toward land
const float HAZE_LENGTHS = 90.0;       // of the pond, in which distance hides most of the sea
const float FOAM_HEIGHT = 0.0005;      // likewise, of a ripple whose crest turns white
const float LACE_TILE = 0.04;          // likewise
const float SWELL_HEIGHT = 0.004;      // likewise, of a crest that is drawn half as steep again
const float CREST_ROUNDING = 0.06;     // of the bump map's typical height

// From about -2 to 2.
float lace_at(vec2 p, float footprint, float tile) {
    return 8.0 * textureLod(plasma_texture, p / tile, log2(footprint / tile * PLASMA_SIDE)).z - 4.0;
}

// How much of a pixel is foam. It starts as threads, which close up on the highest crests.
float foam_at(float stirred, float footprint) {
    float amount = stirred > 0.0 ? 0.75 - 0.75 * exp(-0.9 * stirred) : 0.45 - 0.45 * exp(0.3 * stirred);
    if (amount < 0.08) {
        return 0.0;
    }
    float tile = LACE_TILE * pond.z;
    float gaps = 0.55 * abs(lace_at(position.xy, footprint, tile)) +
                 0.4 * abs(lace_at(position.yx, footprint, 0.29 * tile)) +
                 0.15 * lace_at(position.xy, footprint, 0.07 * tile);
    return 0.9 * smoothstep(0.0, 0.7, 1.5 * amount - gaps) * smoothstep(0.08, 0.4, amount);
}

// Wind waves have sharp crests between round troughs. Folding the bump map over where its height is 0 makes
// such crests, which are eased once they are finer than a pixel. The arguments are as for plasma_slope.
vec2 choppy_slope(vec2 p, float footprint, float scale, float pace) {
    vec4 places = plasma_places(p, scale, pace);
    float lod = log2(footprint * plasma_scale.x * scale * PLASMA_SIDE);
    vec3 first = 8.0 * textureLod(plasma_texture, places.xy, lod).xyz - 4.0;
    vec3 second = 8.0 * textureLod(plasma_texture, places.zw, lod).yxz - 4.0;
    vec3 sum = first + second;
    float rounding = CREST_ROUNDING + 0.05 * exp2(lod);
    return -0.05 * plasma_scale.y * sum.xy * sum.z * inversesqrt(sum.z * sum.z + rounding * rounding);
}

void main() {
    find_position();
    float footprint = footprint_of(position.xy);
    vec4 surface = surface_at(position.xy, footprint);
    vec3 point = vec3(position.xy, surface.x);
    vec3 ray = PERSPECTIVE ? ray_to(position) : normalize(point - vec3(0.5 * pond.xy, pond.z));

    // The swell's slopes are gathered toward its crests, as those of steep waves are.
    float height = (surface.x - surface.w) / (SWELL_HEIGHT * pond.z);
    surface.yz *= 1.0 + 0.7 * height * inversesqrt(1.0 + height * height);
    vec3 unbumped = normal_of(surface.yz);
    mat3 frame = mat3(normalize(vec3(1.0, 0.0, surface.y)), normalize(vec3(0.0, 1.0, surface.z)), unbumped);
    // A coarser copy keeps the distance alive, and finer ones the foreground.
    vec2 bump = 0.8 * bump_wave_slope(position.xy, footprint) +
                0.35 * plasma_slope(position.xy, footprint, 0.19, 1.0) +
                0.9 * choppy_slope(position.xy, footprint, 0.8, 1.0) +
                0.9 * choppy_slope(position.yx, footprint, 2.7, 3.0).yx +
                0.7 * choppy_slope(position.xy, footprint, 8.3, 6.0) +
                (FINE ? 0.5 * plasma_slope(position.yx, footprint, 23.0, 11.0).yx : vec2(0.0));
    vec3 normal = normalize(frame * vec3(-bump, 1.0));
    float roughness = 0.5 * (length(dFdx(normal)) + length(dFdy(normal)));
    // Waves too small to see still tilt the water: far off, mostly their near sides show.
    float unseen = 0.12 * min(plasma_scale.y, 1.5) * smoothstep(-9.0, 0.0, log2(footprint * plasma_scale.x));
    normal = normalize(normal - 1.3 * unseen * vec3(ray.xy, 0.0) * (1.0 + ray.z));

    vec3 body = mix(far_colour, water_colour, smoothstep(0.05, 0.85, dot(unbumped, -ray)));
    vec3 light = body * (0.3 * sun_light * max(dot(normal, sun), 0.0) + 0.6 * sky_light);
    float shoal = exp(min(land_quick(point.xy).w, 0.0) / (SHOAL_WIDTH * pond.z));
    light += shoal * water_colour * (sun_light * sun.z + sky_light);
    vec4 fish =
        fish_at(point, drift_under(ray_to(point), normal) - drift_under(ray_to(point), vec3(0.0, 0.0, 1.0)));
    light = light * (1.0 - fish.a) + fish.rgb;

    // Stirred water is full of air, which pales it.
    float stirred = surface.w / (FOAM_HEIGHT * pond.z) * step(0.0, inside_pond(point.xy));
    light += 0.55 * smoothstep(0.0, 2.0, abs(stirred)) * water_colour * (sun_light * sun.z + sky_light);

    vec3 mirror = reflect(ray, normal);
    mirror = normalize(vec3(mirror.xy, max(mirror.z, 0.04)));
    vec3 sky = sky_at(mirror, 0.04 + 0.7 * roughness + 0.4 * unseen);
    float brightness = min(dot(sky, LUMA) / dot(horizon_light, LUMA), 1.0);
    float mirrored = fresnel(max(dot(normal, -ray), 0.09), WATER_REFLECTS * reflection);
    light = light * (1.0 - mirrored) + mirrored * (sky * (0.75 + 0.25 * brightness * brightness) +
                                                   0.3 * sun_at(mirror, roughness + 0.8 * unseen));

    light =
        mix(light, 0.62 * (sun_light * max(dot(normal, sun), 0.7) + sky_light), foam_at(stirred, footprint));

    put_daylight(through_haze(light, point, HAZE_LENGTHS));
}
