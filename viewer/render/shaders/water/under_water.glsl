// What water does to the light on its way down to things, and back up from them.
#include "caustics/caustics.glsl"
#include "lanterns/lamps.glsl"
#include "shared/sky.glsl"

uniform sampler2D caustics_texture;
uniform vec3 sun_entering; // the share of its light that gets into level water
uniform vec3 absorption;   // per metre
uniform vec3 deep_glow;
uniform float clarity;

const float SUN_GAIN = 1.15; // like the next, chosen by eye
const float SKY_GAIN = 0.8;
const float SCATTERED = 0.2; // the share of the sunlight that reaches faces that look away from it
// Lamplight keeps its colour on the floor, which in truth the water would take away.
const vec3 LAMP_ON_FLOOR = vec3(4.4, 4.8, 0.6);
const float BAKED_RANGE = 2.0; // see baked/bake_floor.frag
const vec3 UP = vec3(0.0, 0.0, 1.0);

// The light on a point, less what `reach` metres more of water take on the way to the eye. `pattern` is the
// caustics there, which are 1 under level water, and `open` is how much of the sky it sees.
vec3 light_under(vec3 point, vec3 normal, vec3 pattern, float open, float reach) {
    float facing = mix(max(dot(normal, -sun_down), 0.0) / -sun_down.z, 1.0, SCATTERED);
    return SUN_GAIN * sun_entering * pattern * facing * exp(absorption * (point.z / -sun_down.z - reach)) +
           SKY_GAIN * sky_light * open * exp(absorption * (point.z - reach));
}

// The light that `reach` metres of the water itself send back.
vec3 water_glow(float reach) {
    return deep_glow * (1.0 - exp(-reach / clarity));
}

// What lanterns add to a floor that has `light` from the sun and the sky.
vec3 lamplight_on_floor(vec3 light, float lamplight) {
    return NIGHT_LIGHTS ? lamplight * lamp_gain.g * light.g * LAMP_ON_FLOOR * lamp_colour : vec3(0.0);
}
