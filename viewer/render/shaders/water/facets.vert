// A vertex at the centre of every cell, or of every few. Land lifts the mesh.
#include "scenery/land.glsl"
#include "shared/lattice.glsl"
#include "water/surface.glsl"

uniform float facet_cells;
out vec3 position;
out vec2 square; // counts the squares
out float dry;

void main() {
    square = vec2(lattice_vertex());
    vec2 cell = 1.0 / (surface_place.zw * surface_scale.xy);
    vec2 p = clamp(surface_place.xy + ((square - 1.0) * facet_cells + 0.5) * cell, vec2(0.0), pond.xy);
    // A facet of several cells takes their mean, or fine ripples would flicker through it.
    float water =
        height_map_linear(surface_texture, surface_place, surface_scale, p, log2(facet_cells) - 0.5).x;
    vec4 land = land_quick(p);
    dry = step(0.0, land.w);
    position = vec3(p, land.w > 0.0 ? max(water, land.x) : water);
    gl_Position = project(position);
}
