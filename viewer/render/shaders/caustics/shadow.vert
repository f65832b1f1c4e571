// A square round a body's shadow, on the caustics' texture.
#include "caustics/caustics.glsl"
#include "fish/fish_shape.glsl"
#include "scenery/land.glsl"
#include "shared/pose.glsl"

uniform vec2 proportions;

flat out vec4 chance, shape;
flat out float presence;
flat out float blur; // like `on_body`, in halves of its size
out vec2 on_body;

const float PENUMBRA = 0.035; // for each metre above the floor: the sun's width, and the ripples' scatter

void main() {
    pose body = own_pose();
    strip_vertex vertex = own_vertex();
    float floor_z = land_quick(body.at).x;
    float z = body.height + (KIND == POSES_FISH ? fish_z(DEPTH_OF(body), body.size, floor_z) : 0.0);
    blur = min(0.03 + PENUMBRA * max(z - floor_z, 0.0) / (0.5 * body.size), 0.6);
    vec2 extent = KIND == POSES_FISH ? vec2(1.2, 0.5 + 0.25 * abs(BEND_OF(body))) : proportions;
    on_body = (2.0 * vec2(vertex.along, vertex.side) - 1.0) * (extent + blur);
    chance = body.chance;
    shape = body.shape;
    presence = body.presence;
    gl_Position = vec4(
        2.0 * caustics_uv(vec3(body.at + 0.5 * body.size * turned(on_body, body.angle), z)) - 1.0, 0.0, 1.0);
}
