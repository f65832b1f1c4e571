// The ground: obstacles and shallows from viewer/ground/land.h, and the bank round a pool.
#include "shared/height_map.glsl"
#include "shared/world.glsl"

uniform sampler2D land_texture;
uniform vec4 land_place;
uniform vec4 land_scale;
uniform float land_top; // nothing is higher
uniform float floor_depth;

uniform float bank_height;
uniform int march_steps;

// Outside the pond, whatever reaches its edge sinks away.
vec4 land_sunk(vec4 land, vec2 p) {
    float outside = PERSPECTIVE || HAS_BANK ? max(-inside_pond(p), 0.0) : 0.0;
    return vec4(max(land.x - 2.0 * outside, -floor_depth), land.yz, land.w - outside);
}

// Each gives the ground's height, its slope, and the distance inland.
vec4 land_quick(vec2 p) {
    return HAS_LAND ? land_sunk(height_map_linear(land_texture, land_place, land_scale, p, 0.0), p)
                    : vec4(-floor_depth, 0.0, 0.0, -span);
}

vec4 land_smooth(vec2 p, float footprint) {
    return HAS_LAND ? land_sunk(height_map_smooth(land_texture, land_place, land_scale, p, footprint), p)
                    : land_quick(p);
}

// The share of the way from `from` to `to` at which the ground is first met, or more than 1.
float march(vec3 from, vec3 to) {
    float stride = 1.0 / float(march_steps);
    float t = 0.0;
    for (int i = 0; i < march_steps; i++) {
        vec3 point = mix(from, to, t + stride);
        if (land_quick(point.xy).x > point.z) {
            for (int halving = 0; halving < (FINE ? 6 : 3); halving++) {
                stride *= 0.5;
                point = mix(from, to, t + stride);
                t += land_quick(point.xy).x > point.z ? 0.0 : stride;
            }
            return t + 0.5 * stride;
        }
        t += stride;
    }
    return 2.0;
}

bool land_is_near(vec3 from, vec3 to) {
    return HAS_LAND && land_quick(0.5 * (from.xy + to.xy)).w > -0.5 * distance(from.xy, to.xy) - 0.004 * span;
}

// Like march, where only what stands above the water can be in the way.
float march_above_water(vec3 from, vec3 to) {
    return land_is_near(from, to) ? march(from, to) : 2.0;
}

// How far a ray from inside the pond goes, in units of `along`, before it meets the bank's wall.
float to_wall(vec2 from, vec2 along) {
    vec2 t = abs(step(0.0, along) * pond.xy - from) / max(abs(along), 1e-9);
    return min(t.x, t.y);
}

vec3 wall_normal(vec2 p) {
    vec2 inside = min(p, pond.xy - p);
    vec2 inward = sign(0.5 * pond.xy - p);
    return inside.x < inside.y ? vec3(inward.x, 0.0, 0.0) : vec3(0.0, inward.y, 0.0);
}

// How much of the sun gets past the land, to a point at or above the water.
float past_land(vec3 point) {
    vec2 reach = sun.xy / max(sun.z, 0.15); // sideways, for each metre of height
    float lit = 1.0;
    if (HAS_BANK && point.z < bank_height * 0.99) {
        float soft = 0.003 * span;
        lit = smoothstep(
            -soft, soft,
            min(inside_pond(point.xy + reach * (bank_height - point.z)), inside_pond(point.xy) + soft));
    }
    if (HAS_LAND && land_quick(point.xy).w > -land_top * length(reach) - 0.01 * span) {
        for (int i = FINE ? 1 : 2; i <= 6; i += FINE ? 1 : 3) {
            float rise = land_top * float(i * i + 1) / 37.0; // closer together near the point, up to land_top
            float clearance = point.z + rise - land_quick(point.xy + reach * rise).x;
            lit = min(lit, smoothstep(-0.35, 0.35, clearance / rise));
        }
    }
    return lit;
}

// Whether land or the bank hides a point above the water.
bool is_behind_land(vec3 point) {
    vec3 ray = ray_to(point);
    ray.z = min(ray.z, -1e-4);
    vec3 top = point + ray * clamp((land_top - point.z) / ray.z, -distance(eye, point), 0.0);
    vec3 deck = point + ray * (bank_height - point.z) / ray.z;
    return (HAS_BANK && point.z < bank_height && inside_pond(deck.xy) < 0.0) ||
           march_above_water(top, point) <= 1.0;
}
