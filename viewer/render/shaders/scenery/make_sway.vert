// A square that faces the eye, round a plant.
#include "shared/pose.glsl"

out vec2 away;         // from its foot, in its sizes
flat out vec2 swing;   // see make_sway.frag
flat out float rooted; // 0 for a twig, which moves whole

const float REACH = 1.25;
const float GUST_LENGTH = 0.5; // spans between plants that swing together

void main() {
    pose plant = own_pose();
    strip_vertex vertex = own_vertex();
    away = REACH * (2.0 * vec2(vertex.along, vertex.side) - 1.0);
    gl_Position =
        project(vec3(plant.at, ROOT_OF(plant)) + plant.size * (away.x * camera_right + away.y * camera_up));
    float nearness =
        PERSPECTIVE ? min(eye.z / max(-camera_forward.z, 0.5) / max(gl_Position.w, 1e-6), 1.0) : 1.0;
    rooted = KIND_OF(plant) == PLANT_TWIG ? 0.0 : 1.0;
    float limpness = mix(0.4 + 0.6 * DROOP_OF(plant), WIDTH_OF(plant) < 0.1 ? 1.0 : 0.5, rooted);
    swing = nearness * limpness * way_at(TAU * (plant.at.x / (GUST_LENGTH * span) + 0.3 * plant.chance.x));
}
