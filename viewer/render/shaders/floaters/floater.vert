// A flat floater: a sheet that tilts with the water, and gives a little to its ripples.
#include "floaters/riding.glsl"

uniform vec2 proportions;

out vec2 on_body; // from -1 to 1 across it
out vec2 slope;

const float MARGIN = 1.07; // for the shade at its edge
const float LIMPNESS = 0.45;

void main() {
    pose body = own_pose();
    strip_vertex vertex = own_vertex();
    riding lie = ride(body);
    on_body =
        MARGIN * proportions * (2.0 * vec2(vertex.along, (float(vertex.row) + vertex.side) / strips.x) - 1.0);
    // From the top, only its size tells how high or deep it is.
    float nearness = 1.0 + (PERSPECTIVE ? 0.0 : 0.07 * body.height / body.size) - 0.25 * body.sunk;
    vec2 off = 0.5 * body.size * nearness * turned(on_body * vec2(1.0, cos(body.gape)), body.angle);
    off -= 0.5 * lie.slope * dot(off, lie.slope); // a tilted sheet spans less
    vec4 water = water_at(lie.centre.xy + off);
    point = vec3(lie.centre.xy + off, mix(lie.centre.z + dot(off, lie.slope), water.x, LIMPNESS));
    point.z += body.height + 0.5 * body.size * on_body.y * sin(body.gape);
    slope = 1.5 * mix(lie.slope, eased(water.yz, 0.25), LIMPNESS) + turned(vec2(0.0, body.gape), body.angle);
    gl_Position = project(point);
}
