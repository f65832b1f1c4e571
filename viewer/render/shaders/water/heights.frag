// A colour map: blue troughs, red crests, and white at rest.
#include "scenery/land.glsl"
#include "shared/pixel.glsl"
#include "shared/position.glsl"
#include "water/surface.glsl"

uniform float height_range;

void main() {
    find_position();
    float footprint = footprint_of(position.xy);
    float height = clamp(surface_at(position.xy, footprint).x / height_range, -1.0, 1.0);
    vec3 middle = height > 0.0 ? vec3(0.95, 0.58, 0.36) : vec3(0.33, 0.66, 0.82);
    vec3 end = height > 0.0 ? vec3(0.6, 0.08, 0.16) : vec3(0.04, 0.2, 0.47);
    float size = abs(height);
    vec3 shade = mix(mix(vec3(0.97, 0.96, 0.94), middle, size), mix(middle, end, size), size);
    vec4 land = land_smooth(position.xy, footprint);
    float shallow = clamp(1.0 + land.x / floor_depth, 0.0, 1.0) * smoothstep(0.03, 0.06, -land.w / pond.z);
    shade *= 1.0 - shallow * vec3(0.3, 0.18, 0.28);
    shade = mix(shade, vec3(0.16, 0.18, 0.21), clamp(0.5 + land.w / footprint, 0.0, 1.0));
    if (inside_pond(position.xy) < 0.0) {
        discard;
    }
    put(from_srgb(shade));
}
