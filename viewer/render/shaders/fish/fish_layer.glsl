// The picture of the fish that viewer/render/bodies.h describes. A texel is the root of a share of
// LAYER_RANGE, times its alpha.
#include "shared/world.glsl"

uniform sampler2D fish_layer;
uniform vec2 layer_zoom;
uniform float fish_depth;

const float LAYER_RANGE = 2.0;

// How far sideways a ray goes for each metre down, once it has entered water with this normal.
vec2 drift_under(vec3 ray, vec3 normal) {
    vec3 under = refract(ray, normal, 1.0 / WATER_INDEX);
    return under.xy / max(-under.z, 0.2);
}

// Lays the fish over `behind`, for a ray that enters the water at `point`.
vec3 with_fish(vec3 behind, vec3 point, vec3 ray, vec3 normal) {
    if (!HAS_FISH) {
        return behind;
    }
    vec2 bent = fish_depth * (drift_under(ray, normal) - drift_under(ray, vec3(0.0, 0.0, 1.0)));
    vec4 place = project(vec3(point.xy + bent, 0.0));
    vec4 texel = textureLod(fish_layer, 0.5 + 0.5 * layer_zoom * place.xy / place.w, 0.0);
    return behind * (1.0 - texel.a) + LAYER_RANGE * texel.rgb * texel.rgb / max(texel.a, 0.002);
}
