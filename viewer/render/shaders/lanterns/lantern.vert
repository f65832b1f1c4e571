// A paper lantern on a raft. Its walls flare, so that they show from the top too. Each is made twice, and
// drawn among the insides or the outsides, whichever faces the eye: so it needs no depth buffer.
#include "floaters/riding.glsl"

out vec2 on_part;  // from -1 to 1 across it; and on a wall, up it
flat out int part; // 0 is the raft, 1 the candle, 2 the inside of a wall and 3 the outside

// Halves of its widths, and heights, in its size.
const float RAFT = 0.5;
const float FOOT = 0.24;
const float BRIM = 0.4;
const float DECK = 0.05;
const float HEIGHT = 0.85;

void main() {
    pose body = own_pose();
    strip_vertex vertex = own_vertex();
    riding lie = ride(body);
    on_part = 2.0 * vec2(vertex.along, vertex.side) - 1.0;
    vec3 local;
    if (vertex.row < 2) {
        part = vertex.row;
        local = vec3(turned(on_part, body.angle) * (part == 0 ? RAFT : FOOT + 0.02), DECK);
    } else {
        int wall = vertex.row - 2;
        part = 2 + wall / LANTERN_WALLS;
        vec2 way = way_at(body.angle + TAU * float(wall) / float(LANTERN_WALLS));
        vec3 outward = vec3(way * HEIGHT, FOOT - BRIM);
        bool shows_outside = dot(outward, ray_to(lie.centre)) < 0.0;
        float across = shows_outside == (part == 3) ? on_part.x : 0.0;
        local = vec3(mix(FOOT, BRIM, vertex.side) * (way + across * vec2(-way.y, way.x)),
                     DECK + HEIGHT * vertex.side);
    }
    local.xy -= 0.7 * local.z * lie.slope;
    point = lie.centre + body.size * local;
    gl_Position = project(point);
}
