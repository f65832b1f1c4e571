// One level up the blur pyramid of the `water` model: its own share, and that of all the wider levels.
// `source` is the level as it was halved, and `weights` are its struct level_blur.
#include "laplacian.glsl"
#include "wider.glsl"

out vec4 sum;

void main() {
    neighbours around = find_neighbours(gl_FragCoord.xy * reach.xy);
    sum = weights.x * around.centre + weights.y * around.across + weights.z * around.down +
          weights.w * around.corners;
    sum = fade() * (sum + wider_levels());
}
