// Flat shading, by each triangle's own normal.
#include "shared/pixel.glsl"

uniform vec3 water_colour;
uniform vec3 far_colour;
in vec3 position;
in vec2 square;
in float dry;

vec3 facet_light() {
    vec3 normal = normalize(cross(dFdx(position), dFdy(position)));
    normal *= normal.z < 0.0 ? -1.0 : 1.0;
    vec3 ray = ray_to(position);
    // Water's slopes are slight, so the light goes by how a facet leans rather than by its cosine.
    float lean = smoothstep(-0.45, 0.45, dot(normal.xy, sun_side));
    vec3 albedo = dry > 0.5 ? vec3(0.2, 0.19, 0.17) : mix(far_colour, 1.5 * water_colour, lean);
    float shine = pow(max(dot(reflect(ray, normal), sun), 0.0), 60.0);
    return albedo * (sky_light + sun_light * (0.15 + 0.85 * lean)) +
           shine * sun_light * (0.15 + water_colour);
}
