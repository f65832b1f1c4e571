// How a floater lies on the water, for its vertex shader.
#include "lanterns/lamps.glsl"
#include "scenery/sunshine.glsl"
#include "shared/pose.glsl"
#include "water/surface.glsl"

// See afloat.glsl.
flat out vec4 chance, shape, tint, state;
flat out vec2 heading;
flat out vec3 glance, sunlight, lamplight;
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
    float apart = 0.22 * body.size;
    vec3 mean = 0.2 * (water_at(body.at) + water_at(body.at + vec2(apart, 0.0)) +
                       water_at(body.at - vec2(apart, 0.0)) + water_at(body.at + vec2(0.0, apart)) +
                       water_at(body.at - vec2(0.0, apart)))
                          .xyz;
    vec2 slope = eased(mean.yz, 0.25);
    vec3 centre = vec3(body.at - min(0.4 * body.size, 0.008 * span) * slope, mean.x);
    chance = body.chance;
    shape = vec4(body.shape.x, body.size, body.angle, 0.0);
    tint = body.colour;
    state = vec4(body.gape, body.height, body.sunk, body.presence);
    heading = way_at(body.angle);
    glance = glance_to(centre);
    sunlight = sun_light * past_land(vec3(body.at, 0.0)) * (1.0 - 0.6 * crowns_before(vec3(body.at, 0.0)));
    lamplight = lamp_colour * lamps_at(body.at).x;
    return riding(centre, slope);
}
