// Follows a ray under the pool's water to the floor, a wall or a rock.
#include "scenery/stone.glsl"
#include "water/floor.glsl"
#include "water/under_water.glsl"

const float LEVEL_FLOOR = 2.998;            // depths: three heights that add up to less are all on the floor
const float CORNER_SHADE = 0.45;            // of the sky's light, that is lost beside a wall or rock
const float SCATTER = 0.004;                // radians, in one clarity
const vec3 SUNKEN = vec3(0.42, 0.46, 0.34); // what algae do to a stone's colour

struct ground {
    vec3 point, normal, albedo;
    float reach; // the ray's length
    float open;  // how much of the sky it sees
    float stony;
};

ground find_ground(vec3 from, vec3 ray, float footprint) {
    ray.z = min(ray.z, -0.1);
    float reach = (from.z + floor_depth) / -ray.z;
    float wall = HAS_BANK ? to_wall(from.xy, ray.xy) : reach;
    bool at_wall = HAS_BANK && wall < reach;
    reach = min(reach, wall);
    if (IS_NEAR && HAS_LAND && !PERSPECTIVE) {
        // From the top the ray is close to upright, so two guesses find the ground.
        for (int i = 0; i < (FINE ? 2 : 1); i++) {
            reach = min(max(from.z - land_quick(from.xy + 0.5 * reach * ray.xy).x, 0.0) / -ray.z, wall);
        }
        at_wall = at_wall && reach == wall;
    } else if (IS_NEAR && HAS_LAND &&
               land_quick(from.xy).x + land_quick(from.xy + 0.5 * reach * ray.xy).x +
                       land_quick(from.xy + reach * ray.xy).x >
                   -LEVEL_FLOOR * floor_depth) {
        float t = march(from, from + reach * ray);
        at_wall = at_wall && t > 1.0;
        reach *= min(t, 1.0);
    }
    vec3 point = from + reach * ray;
    vec4 land = land_quick(point.xy);
    vec3 normal = at_wall ? wall_normal(point.xy) : IS_NEAR ? normal_of(land.yz) : UP;
    // On a wall the floor's pattern carries on upward. Murky water blurs and dims it.
    float murk = min(reach / clarity, 2.0);
    vec3 albedo = floor_colour(point.xy - (at_wall ? normal.xy * (point.z + floor_depth) : vec2(0.0)),
                               footprint + SCATTER * reach * murk * murk);
    // Steep ground near the waterline is bare stone, greened by algae.
    float stony = at_wall || !IS_NEAR
                      ? 0.0
                      : smoothstep(0.5, 1.2, length(land.yz)) * smoothstep(-0.05, -0.04, land.w / span);
    if (IS_NEAR && HAS_LAND && stony > 0.0) {
        vec3 stone =
            PERSPECTIVE ? stone_colour(point, normal, footprint) : stone_from_above(point, footprint);
        albedo = mix(albedo, SUNKEN * stone, stony);
    }
    float nearest = HAS_BANK && !at_wall ? min(-land.w, inside_pond(point.xy)) : -land.w;
    normal = normalize(normal + stony * UP);
    float open =
        (0.7 + 0.3 * normal.z) * (1.0 - CORNER_SHADE * exp(-max(nearest, 0.0) / (0.6 * floor_depth)));
    return ground(point, normal, albedo * exp(-0.8 * murk * murk), reach, open, stony);
}

// What gets back up to the surface. `pattern` is the caustics there.
vec3 light_of_ground(ground found, vec3 pattern) {
    // Light that the ripples scatter reaches steep stone from all round.
    pattern = mix(pattern, vec3(0.7), 0.6 * found.stony);
    return found.albedo * light_under(found.point, found.normal, pattern, found.open, found.reach);
}
