// A water lily's flower: rings of petals from the outermost in, each steeper, and then its heart.
// Unnamed numbers were chosen by eye.
#include "floaters/riding.glsl"

out vec2 on_petal; // along it from 0 to 1, and across it from -1 to 1
out vec3 normal, sideways;
flat out float ring; // from 0 to 1, or 2 for the heart
flat out float own;  // a chance for each petal

void main() {
    pose body = own_pose();
    strip_vertex vertex = own_vertex();
    riding lie = ride(body);
    on_petal = vec2(vertex.along, 2.0 * vertex.side - 1.0);
    vec3 local;
    if (vertex.row < PETALS_IN_RING * PETAL_RINGS) {
        int index = vertex.row / PETALS_IN_RING;
        own = fract(7.31 * float(vertex.row) * (0.3 + body.chance.x));
        ring = float(index) / float(PETAL_RINGS - 1);
        vec2 way =
            way_at(body.angle +
                   TAU * (float(vertex.row) + 0.5 * float(index) + 0.55 * own + 0.25 * float(index / 2)) /
                       float(PETALS_IN_RING));
        float closed = 0.3 * body.chance.y * body.chance.y;
        float rise = mix(0.05, 0.85, ring) + closed + 0.3 * fract(5.0 * own) + 0.25 * vertex.along;
        float reach = mix(0.37, 0.27, ring) * (0.88 + 0.2 * fract(11.0 * own)) * vertex.along;
        sideways = vec3(-way.y, way.x, 0.0);
        normal = vec3(-way * sin(rise), cos(rise));
        local = vec3(way * (0.02 + reach * cos(rise)), reach * sin(rise)) +
                mix(0.098, 0.068, ring) * on_petal.y * sideways;
    } else {
        ring = 2.0;
        own = 0.0;
        sideways = vec3(0.0);
        normal = vec3(0.0, 0.0, 1.0);
        local = vec3(0.085 * turned(vec2(2.0 * on_petal.x - 1.0, on_petal.y), body.angle), 0.09);
    }
    local.xy -= local.z * (lie.slope + 0.7 * (body.chance.zw - 0.5)); // none stands quite upright
    point = lie.centre + body.size * vec3(local.xy, local.z + 0.02);
    gl_Position = project(point);
}
