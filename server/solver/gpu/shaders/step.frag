// One substep of protocol/predictor/stencil.h, from `source` and the level before it.
#include "laplacian.glsl"

uniform sampler2D before_texture;
uniform vec4 drags; // of the left, right, top and bottom
out vec4 next;

void main() {
    vec2 uv = gl_FragCoord.xy * reach.xy;
    neighbours around = find_neighbours(uv);
    laplacian force = find_laplacian(around, uv);
    vec4 now = around.centre;
    vec4 speed = force.speed;
    vec4 before = textureLod(before_texture, uv, 0.0);
    next = now + ((weights.z * (now - before) + (speed * speed) * force.value) - weights.w * now);
#ifdef RIM
    vec4 drag = speed * (drags.x * vec4(around.left) + drags.y * vec4(around.right) +
                         drags.z * vec4(around.top) + drags.w * vec4(around.bottom));
    next = (next + drag * before) / (1.0 + drag);
#endif
    next = clamp(next * sign(speed), -HEIGHT_LIMIT, HEIGHT_LIMIT);
}
