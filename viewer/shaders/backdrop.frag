// The sky behind a perspective view.
#include "pixel.glsl"
#include "sky.glsl"

in vec2 uv;

void main() {
    vec2 across = view_centre + (2.0 * uv - 1.0) * half_view;
    vec3 ray = normalize(camera_forward + across.x * camera_right + across.y * camera_up);
    float disc = 1.0 - smoothstep(0.008, 0.014, distance(ray, sun));
    put_daylight(sky_at(ray, 0.0) + sun_light * (12.0 * disc + 0.8 * exp(-28.0 * distance(ray, sun))));
}
