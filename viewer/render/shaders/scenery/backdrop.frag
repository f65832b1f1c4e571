// The sky behind a perspective view.
#include "shared/pixel.glsl"
#include "shared/position.glsl"
#include "shared/sky.glsl"

void main() {
    vec3 ray = normalize(pixel_ray());
    // The sun: a disc about 0.011 radians in radius, and a glow round it.
    float disc = 1.0 - smoothstep(0.008, 0.014, distance(ray, sun));
    put_daylight(sky_at(ray, 0.0) + sun_light * (12.0 * disc + 0.8 * exp(-28.0 * distance(ray, sun))));
    colour *= find_position() ? 0.0 : 1.0;
}
