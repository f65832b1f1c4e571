// A plant: leaves that arch out from one foot, the lowest first. Unnamed numbers were chosen by eye.
#include "scenery/land.glsl"
#include "shared/pose.glsl"

uniform bool shadows; // it is drawn flat on the ground, where the sun puts it

out vec2 on_leaf; // along it from 0 to 1, and across it from -1 to 1
out vec3 point, normal, sideways;
out float in_sight; // 0 behind land
flat out vec3 tint;
flat out vec3 leaf; // its width, its toothing, and how high in the plant it is

const float GOLDEN_ANGLE = 2.39996;

void main() {
    pose plant = own_pose();
    strip_vertex vertex = own_vertex();
    float rank = (float(vertex.row) + 0.5) / strips.x;
    vec3 own = fract(vec3(7.31, 13.7, 3.93) * float(vertex.row + 1) * (0.3 + plant.chance.xyz));
    float t = vertex.along;
    vec2 way =
        way_at(plant.angle + GOLDEN_ANGLE * float(vertex.row) + 0.5 * own.x + 0.6 * (own.y - 0.5) * t * t);
    // An arc of a circle, in the upright plane through `way`.
    float start = mix(0.75, 1.5, rank);
    float droop = plant.shape.z * (0.7 + 0.5 * own.z) * mix(0.8, 1.05, rank);
    float rise = start - droop * t;
    vec2 arc = vec2(sin(start) - sin(rise), cos(rise) - cos(start)) / droop * (0.7 + 0.4 * own.y);
    on_leaf = vec2(t, 2.0 * vertex.side - 1.0);
    sideways = vec3(-way.y, way.x, 0.0);
    normal = vec3(-way * sin(rise), cos(rise));
    vec3 local = vec3(way * (0.03 + arc.x), arc.y) + 1.25 * plant.shape.y * on_leaf.y * sideways;
    point = vec3(plant.at, plant.shape.x) + plant.size * local;
    if (shadows) {
        point = vec3(point.xy - sun.xy / max(sun.z, 0.5) * plant.size * local.z, plant.shape.x);
    }
    in_sight = PERSPECTIVE && is_behind_land(point + vec3(0.0, 0.0, 0.001 * pond.z)) ? 0.0 : 1.0;
    tint = plant.colour.rgb * (0.8 + 0.4 * own.z) * vec3(0.85 + 0.4 * own.x, 1.0, 1.0);
    leaf = vec3(plant.shape.y, plant.shape.w, rank);
    gl_Position = project(point);
}
