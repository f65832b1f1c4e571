// The picture of the fish that viewer/render/bodies.h describes. A texel is the root of a share of
// LAYER_RANGE, times its alpha.
#include "shared/world.glsl"

uniform sampler2D fish_layer;
uniform vec2 layer_zoom;
uniform float fish_depth;

const float LAYER_RANGE = 2.0;

// For a ray that enters water with this normal.
vec2 drift_under(vec3 ray, vec3 normal) {
    return drift_of(refract(ray, normal, 1.0 / WATER_INDEX));
}

// Where the layer shows a point of level water.
vec2 fish_layer_uv(vec2 p) {
    vec4 place = project(vec3(p, 0.0));
    return 0.5 + 0.5 * layer_zoom * place.xy / place.w;
}

// The fish's light there, and its alpha.
vec4 fish_in_layer(vec2 uv) {
    vec4 texel = texture(fish_layer, uv);
    vec3 root = texel.rgb / max(texel.a, 0.002);
    return vec4(LAYER_RANGE * root * root, texel.a);
}

// The fish's light, times its alpha, for a ray that enters the water at `point`. `bent` is how much further
// it drifts than it would under level water.
vec4 fish_at(vec3 point, vec2 bent) {
    if (!HAS_FISH) {
        return vec4(0.0);
    }
    vec4 fish = fish_in_layer(fish_layer_uv(point.xy + fish_depth * bent));
    return vec4(fish.rgb * fish.a, fish.a);
}
