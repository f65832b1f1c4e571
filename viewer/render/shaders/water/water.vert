// The water as a displaced mesh, even over the pond and then widening to the horizon.

#include "shared/lattice.glsl"
#include "water/surface.glsl"

out float forward;

const float HORIZON = 300.0; // lengths of the pond

void main() {
    vec2 vertex = vec2(lattice_vertex());
    vec3 position;
    vec2 inner = clamp(vertex, vec2(OUTER_ROWS), lattice_last - OUTER_ROWS);
    vec2 spacing = pond.xy / (lattice_last - 2.0 * OUTER_ROWS);
    vec2 outer = abs(vertex - inner);
    vec2 widening = pow(HORIZON * pond.z / spacing, outer * outer / (OUTER_ROWS * OUTER_ROWS));
    position.xy = spacing * (inner - OUTER_ROWS + (vertex - inner) * widening);
    // The relief fades out where the mesh grows too coarse for it.
    position.z = surface_at(position.xy, spacing.x).x * (1.0 - smoothstep(2.0, 9.0, max(outer.x, outer.y)));
    gl_Position = project(position);
    forward = gl_Position.w;
}
