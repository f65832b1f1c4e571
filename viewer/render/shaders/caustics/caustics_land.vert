// Puts rays where they land. A few of them are enough to shape the patches.
#include "caustics/caustics_rays.glsl"
#include "shared/lattice.glsl"

uniform int stride;
out vec2 source; // where among the rays, from 0 to 1

void main() {
    ivec2 vertex = min(stride * lattice_vertex(), textureSize(rays, 0) - 1);
    source = (vec2(vertex) + 0.5) / vec2(textureSize(rays, 0));
    gl_Position =
        vec4(2.0 * (source + ray_of(texelFetch(rays, vertex, 0)).xy / caustics_place.zw) - 1.0, 0.0, 1.0);
}
