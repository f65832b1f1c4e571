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

// The fish's light, times its alpha, for a ray that enters the water at `point`. `bent` is how much further
// it drifts than it would under level water.
vec4 fish_at(vec3 point, vec2 bent) {
    if (!HAS_FISH) {
        return vec4(0.0);
    }
    vec4 place = project(vec3(point.xy + fish_depth * bent, 0.0));
    vec4 texel = textureLod(fish_layer, 0.5 + 0.5 * layer_zoom * place.xy / place.w, 0.0);
    return vec4(LAYER_RANGE * texel.rgb * texel.rgb / max(texel.a, 0.002), texel.a);
}
