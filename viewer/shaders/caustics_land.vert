// Puts each ray where it lands.
#include "caustics_rays.glsl"
#include "lattice.glsl"

out float spread;
out float lit;

void main() {
    ivec2 vertex = lattice_vertex();
    vec3 ray = ray_at(vertex);
    spread = spread_at(vertex);
    lit = ray.z;
    gl_Position =
        vec4(2.0 * ((vec2(vertex) + 0.5) * ray_spacing() + ray.xy) / caustics_place.zw - 1.0, 0.0, 1.0);
}
