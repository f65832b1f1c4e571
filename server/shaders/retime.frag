// The earlier time level for a new length of substep, so that the water keeps its velocity.
#include "packed.glsl"

uniform sampler2D now_texture;
uniform sampler2D before_texture;
uniform float ratio; // new length over old
out vec4 before;

void main() {
    vec4 now = texelFetch(now_texture, ivec2(gl_FragCoord.xy), 0);
    before = now - ratio * (now - texelFetch(before_texture, ivec2(gl_FragCoord.xy), 0));
    before = clamp(before, -HEIGHT_LIMIT, HEIGHT_LIMIT);
}
