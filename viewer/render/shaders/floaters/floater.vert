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
    vec2 off = 0.5 * body.size * turned(on_body, body.angle);
    off -= 0.5 * lie.slope * dot(off, lie.slope); // a tilted sheet spans less
    vec4 water = water_at(lie.centre.xy + off);
    point = vec3(lie.centre.xy + off, mix(lie.centre.z + dot(off, lie.slope), water.x, LIMPNESS));
    slope = 1.5 * mix(lie.slope, eased(water.yz, 0.25), LIMPNESS);
    gl_Position = project(point);
}
