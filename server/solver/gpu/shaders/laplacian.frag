// The first pass of the `water` model: the heights' Laplacian, times each cell's relative speed.
#include "laplacian.glsl"

out vec4 result;

void main() {
    vec2 uv = gl_FragCoord.xy * reach.xy;
    laplacian found = find_laplacian(find_neighbours(uv), uv);
    result = found.speed * found.value;
}
