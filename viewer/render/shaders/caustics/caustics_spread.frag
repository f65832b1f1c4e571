// For each ray, in a form that can be filtered: how its patch grows, and how much of it is lit.
#include "caustics/caustics_rays.glsl"

in vec2 uv;
out vec4 patch_of_light;

void main() {
    patch_of_light = vec4(spread_at(uv) / SPREAD_RANGE + 0.5, ray_of(texture(rays, uv)).z, 0.0, 0.0);
}
