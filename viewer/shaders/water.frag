// Water from above: a tiled floor seen through it, and the sun on it.
#include "surface.glsl"

uniform vec4 window; // left, top, width and height in metres
uniform float ambient;
in vec2 uv;
out vec4 colour;

const float DEPTH = 0.4;
const vec3 SUN = vec3(-0.25, -0.3, 0.92);

void main() {
    vec2 p = window.xy + vec2(uv.x, 1.0 - uv.y) * window.zw;
    float footprint = abs(dFdx(p.x));
    vec3 normal =
        normal_of(surface_at(p, footprint).yz + plasma_slope(p, footprint) + bump_wave_slope(p, footprint));
    vec3 down = refract(vec3(0.0, 0.0, -1.0), normal, 1.0 / 1.333);
    vec2 joint = abs(fract((p - DEPTH * down.xy / down.z) * 8.0) - 0.5);
    float tile = smoothstep(0.49, 0.46, max(joint.x, joint.y));
    vec3 light = mix(vec3(0.02, 0.12, 0.2), vec3(0.06, 0.36, 0.5), tile) * (0.3 + ambient);
    light *= max(1.0 + 5.0 * dot(normal.xy, SUN.xy), 0.2);
    light += pow(max(dot(reflect(vec3(0.0, 0.0, -1.0), normal), SUN), 0.0), 120.0);
    colour = vec4(pow(light, vec3(1.0 / 2.2)), 1.0);
}
