// Boxes round the fish, for fish.frag.
#include "baked/places.glsl"
#include "fish/fish_layer.glsl"

uniform vec4 boxes[BOXES_AT_ONCE]; // left, bottom, right and top in the picture, from 0 to 1

out vec2 fish_uv;
flat out vec4 fish_shifts;

void main() {
    vec4 box = boxes[gl_InstanceID];
    vec2 uv = vec2(gl_VertexID % 2 == 0 ? box.x : box.z, gl_VertexID < 2 ? box.y : box.w);
    gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
    vec2 p = set_surface_places(uv);
    fish_uv = fish_layer_uv(p);
    fish_shifts = vec4(fish_layer_uv(p + fish_depth * drift_from_top(vec2(1.0, 0.0))) - fish_uv,
                       fish_layer_uv(p + fish_depth * drift_from_top(vec2(0.0, 1.0))) - fish_uv);
}
