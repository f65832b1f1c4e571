// A square round the light of a lantern, on the map that lamps.glsl reads.
#include "shared/pose.glsl"

uniform vec4 lamps_place;

out vec2 away;        // in the lantern's sizes
flat out vec2 streak; // from its foot to its top, in level water
flat out float brightness;

const float REACH = 4.5; // of its light, likewise

void main() {
    pose lantern = own_pose();
    strip_vertex vertex = own_vertex();
    away = REACH * (2.0 * vec2(vertex.along, vertex.side) - 1.0);
    vec3 ray = ray_to(vec3(lantern.at, 0.0));
    streak = 1.25 * ray.xy / min(ray.z, -0.45);
    brightness = lantern.presence * (1.0 - lantern.sunk);
    gl_Position =
        vec4(2.0 * (lantern.at + lantern.size * away - lamps_place.xy) * lamps_place.zw - 1.0, 0.0, 1.0);
}
