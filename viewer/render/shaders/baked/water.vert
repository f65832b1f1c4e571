// See water.frag.
#include "baked/places.glsl"
#include "caustics/caustics.glsl"
#include "classify/tiles.glsl"

uniform vec4 baked_place; // left, top, width and height
uniform float floor_depth;

out vec2 baked_uv, light_uv;
flat out vec2 baked_shift, light_shift, sun_shift;

void main() {
    vec2 p = set_surface_places(place_tile_vertex());
    vec2 shift = floor_depth * drift_from_top(vec2(1.0));
    baked_uv = (p - baked_place.xy) / baked_place.zw;
    baked_shift = shift / baked_place.zw;
    light_uv = caustics_uv(vec3(p, 0.0));
    light_shift = shift / caustics_place.zw;
    sun_shift = -floor_depth * level_drift / caustics_place.zw;
}
