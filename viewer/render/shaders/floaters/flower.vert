// A water lily's flower: rings of petals from the outermost in, each steeper, and then its heart.
// Unnamed numbers were chosen by eye.
#include "floaters/riding.glsl"

out vec2 on_petal; // along it from 0 to 1, and across it from -1 to 1
out vec3 normal, sideways;
flat out float ring; // from 0 to 1, or 2 for the heart

void main() {
    pose body = own_pose();
    strip_vertex vertex = own_vertex();
    riding lie = ride(body);
    on_petal = vec2(vertex.along, 2.0 * vertex.side - 1.0);
    vec3 local;
    if (vertex.row < PETALS_IN_RING * PETAL_RINGS) {
        int index = vertex.row / PETALS_IN_RING;
        float own = fract(7.31 * float(vertex.row) * (0.3 + body.chance.x));
        ring = float(index) / float(PETAL_RINGS - 1);
        vec2 way =
            way_at(body.angle +
                   TAU * (float(vertex.row) + 0.5 * float(index) + 0.25 * own + 0.25 * float(index / 2)) /
                       float(PETALS_IN_RING));
        float rise = mix(0.1, 0.95, ring) + 0.12 * own + 0.25 * vertex.along;
        float reach = mix(0.36, 0.27, ring) * vertex.along;
        sideways = vec3(-way.y, way.x, 0.0);
        normal = vec3(-way * sin(rise), cos(rise));
        local = vec3(way * (0.02 + reach * cos(rise)), reach * sin(rise)) +
                mix(0.075, 0.052, ring) * on_petal.y * sideways;
    } else {
        ring = 2.0;
        sideways = vec3(0.0);
        normal = vec3(0.0, 0.0, 1.0);
        local = vec3(0.075 * turned(vec2(2.0 * on_petal.x - 1.0, on_petal.y), body.angle), 0.09);
    }
    local.xy -= local.z * lie.slope;
    point = lie.centre + body.size * vec3(local.xy, local.z + 0.02);
    gl_Position = project(point);
}
