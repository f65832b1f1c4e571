// The normal, bumps included, as a normal map: each of x, y and z from -1 to 1 becomes 0 to 255.
#include "shared/pixel.glsl"
#include "shared/position.glsl"
#include "water/surface.glsl"

void main() {
    find_position();
    float footprint = footprint_of(position.xy);
    colour = vec4(
        0.5 + 0.5 * normal_of(surface_at(position.xy, footprint).yz + bump_slope(position.xy, footprint)),
        1.0);
    if (inside_pond(position.xy) < 0.0) {
        discard;
    }
}
