// How a floater lies on the water, for its vertex shader.
#include "scenery/land.glsl"
#include "shared/pose.glsl"
#include "water/surface.glsl"

flat out vec4 chance, shape, tint;
flat out float sunny; // how much of the sun gets past the land
out vec3 point;

struct riding {
    vec3 centre;
    vec2 slope;
};

vec4 water_at(vec2 p) {
    return height_map_linear(surface_texture, surface_place, surface_scale, p, 0.0);
}

// It spans ripples that are smaller than itself, and slides a little down those that are not.
riding ride(pose body) {
    float span = 0.22 * body.size;
    vec3 mean =
        0.2 * (water_at(body.at) + water_at(body.at + vec2(span, 0.0)) + water_at(body.at - vec2(span, 0.0)) +
               water_at(body.at + vec2(0.0, span)) + water_at(body.at - vec2(0.0, span)))
                  .xyz;
    vec2 slope = eased(mean.yz, 0.25);
    vec3 centre = vec3(body.at - min(0.4 * body.size, 0.008 * pond.z) * slope, mean.x);
    chance = body.chance;
    shape = vec4(body.shape.x, body.size, body.angle, 0.0);
    tint = body.colour;
    sunny = sunshine(vec3(body.at, 0.0));
    return riding(centre, slope);
}
