// A square that faces the eye, round a ball.
#include "floaters/riding.glsl"

out vec2 on_body; // in radii
flat out vec3 centre;
flat out mat3 facing; // the square's axes, and the way to the eye

const float RIDES_HIGH = 0.6; // its centre's height above the water, in radii
const float MARGIN = 1.3;     // for its shade on the water

void main() {
    pose body = own_pose();
    strip_vertex vertex = own_vertex();
    centre = ride(body).centre + vec3(0.0, 0.0, RIDES_HIGH * 0.5 * body.size);
    shape.w = RIDES_HIGH;
    vec3 to_eye = -ray_to(centre);
    vec3 right = normalize(camera_right - to_eye * dot(camera_right, to_eye));
    facing = mat3(right, cross(to_eye, right), to_eye);
    on_body = MARGIN * (2.0 * vec2(vertex.along, vertex.side) - 1.0);
    point = centre + 0.5 * body.size * (facing * vec3(on_body, 0.0));
    gl_Position = project(point);
}
