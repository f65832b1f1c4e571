// For each ray, in a form that can be filtered: how its patch grows, and how much of it is lit.
#include "caustics/caustics_rays.glsl"

out vec4 patch_of_light;

void main() {
    ivec2 vertex = ivec2(gl_FragCoord.xy);
    patch_of_light = vec4(spread_at(vertex) / SPREAD_RANGE + 0.5, ray_at(vertex).z, 0.0, 0.0);
}
