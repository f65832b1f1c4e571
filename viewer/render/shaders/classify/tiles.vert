// For a fragment shader that runs over a class of pixels.
#include "classify/tiles.glsl"

out vec2 uv;

void main() {
    uv = place_tile_vertex();
}
