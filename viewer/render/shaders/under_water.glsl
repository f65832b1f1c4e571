// What water does to the light on its way down to things, and back up from them.
#include "caustics.glsl"
#include "sky.glsl"

uniform sampler2D caustics_texture;
uniform vec3 water_colour;
uniform float clarity;

const float SUN_GAIN = 1.15; // like the next, chosen by eye
const float SKY_GAIN = 0.8;
const vec3 UP = vec3(0.0, 0.0, 1.0);

// Per metre. Water keeps its own colour best: that fades by 0.3 in the clarity, and its opposite by 2.6.
vec3 absorption() {
    return (2.6 -
            2.3 * sqrt(water_colour / max(max(water_colour.r, water_colour.g), max(water_colour.b, 1e-4)))) /
           clarity;
}

// The light on a point, less what `reach` metres more of water take on the way to the eye. `pattern` is the
// caustics there, which are 1 under level water, and `open` is how much of the sky it sees.
vec3 light_under(vec3 point, vec3 normal, vec3 pattern, float open, float reach) {
    vec3 down = sun_under(UP);
    // A fifth of the light counts as scattered, and so reaches faces that look away from the sun.
    float facing = mix(max(dot(normal, -down), 0.0) / -down.z, 1.0, 0.2) * sqrt(sun.z) *
                   (1.0 - fresnel(sun.z, WATER_REFLECTS));
    return SUN_GAIN * sun_light * pattern * facing * exp(absorption() * (point.z / -down.z - reach)) +
           SKY_GAIN * sky_light() * open * exp(absorption() * (point.z - reach));
}

// The light that `reach` metres of the water itself send back.
vec3 water_glow(float reach) {
    return water_colour * (0.3 * sun_light * sun.z + 0.5 * sky_light()) * (1.0 - exp(-reach / clarity));
}
