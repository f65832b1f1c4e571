// Whatever stands above the water at, or in front of, each point of it: obstacles, and the pool's bank.
#include "scenery/stone.glsl"
#include "shared/pixel.glsl"
#include "shared/position.glsl"
#include "shared/sky.glsl"

const float HAZE_LENGTHS = 6.0; // of the pond, in which distance hides most of the paving

void main() {
    find_position();
    float footprint = footprint_of(position.xy);
    vec3 ray = ray_to(position);
    ray.z = min(ray.z, -1e-4);
    vec3 point = position;
    vec3 normal = vec3(0.0, 0.0, 1.0);
    float cover = 0.0;

    vec3 deck = position + ray * (bank_height - position.z) / ray.z;
    if (HAS_BANK && inside_pond(deck.xy) < 0.0) {
        // A rounded edge catches the light.
        float rounding = GARDEN ? 0.0 : 1.0 - smoothstep(0.0, 0.004 * span, -inside_pond(deck.xy));
        normal = normalize(normal + rounding * wall_normal(deck.xy));
        point = deck;
        cover = 1.0;
    } else if (HAS_BANK && inside_pond(position.xy) < 0.0) {
        point = deck + ray * to_wall(deck.xy, ray.xy);
        normal = wall_normal(point.xy);
        cover = 1.0;
    }

    vec3 from = point + ray * max((land_top - point.z) / ray.z, -distance(eye, point));
    float t = PERSPECTIVE ? march_above_water(from, point) : 1.0;
    if (HAS_LAND && t <= 1.0) {
        vec2 p = mix(from.xy, point.xy, t);
        vec4 land = land_smooth(p, footprint);
        float rise = (land.x - point.z) / (footprint * (length(land.yz) + 0.01));
        if (PERSPECTIVE || rise > -0.5) {
            cover = PERSPECTIVE ? 1.0 : max(cover, min(rise + 0.5, 1.0));
            point = vec3(p, land.x);
            normal = normal_of(land.yz);
        }
    }
    put_daylight(
        through_haze(shade_stone(point, normal, point.z - position.z, footprint), point, HAZE_LENGTHS));
    colour *= cover;
}
