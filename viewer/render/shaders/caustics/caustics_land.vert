// Puts rays where they land. Every other one is enough to shape the patches, at a quarter of the triangles.
#include "caustics/caustics_rays.glsl"
#include "shared/lattice.glsl"

out vec2 source; // where among the rays, from 0 to 1

void main() {
    ivec2 vertex = min(2 * lattice_vertex(), textureSize(rays, 0) - 1);
    source = (vec2(vertex) + 0.5) / vec2(textureSize(rays, 0));
    gl_Position =
        vec4(2.0 * (source + ray_of(texelFetch(rays, vertex, 0)).xy / caustics_place.zw) - 1.0, 0.0, 1.0);
}
