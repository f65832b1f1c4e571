// Reads the map of viewer/render/lamps.h. Its red is the light that the lanterns shed, and its green is their
// image in level water, each as a share of LAMP_RANGE.
#include "shared/world.glsl"

uniform sampler2D lamps_texture;
uniform vec4 lamps_place;
uniform vec3 lamp_colour;
uniform vec3 lamp_gain; // the same, in multiples of the daylight

const float LAMP_RANGE = 3.0;

vec2 lamps_at(vec2 p) {
    return NIGHT_LIGHTS ? LAMP_RANGE * texture(lamps_texture, (p - lamps_place.xy) * lamps_place.zw).xy
                        : vec2(0.0);
}
