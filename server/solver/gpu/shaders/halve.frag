// One level down the blur pyramid of the `water` model. Both grids have a shift of 1.
#include "gather.glsl"

uniform sampler2D source;
uniform sampler2D source_across;
uniform sampler2D source_down;
flat in vec4 reach; // the size of a texel of `source`
out vec4 halved;

#if defined(REGULAR) && !defined(RIM)
// Two outputs of 1 5 10 10 5 1, times 32, for each of two lines. Eight cells lie in five texels, by pairs.
vec4 halve(vec4 a, vec4 b, vec4 c, vec4 d, vec4 e) {
    return vec4((a.zw + d.xy) + 5.0 * (b.xy + c.zw) + 10.0 * (b.zw + c.xy),
                (b.zw + e.xy) + 5.0 * (c.xy + d.zw) + 10.0 * (c.zw + d.xy));
}

vec4 halve_row(vec2 uv) {
    vec2 next = vec2(reach.x, 0.0);
    return halve(textureLod(source, uv - 2.0 * next, 0.0).xzyw, textureLod(source, uv - next, 0.0).xzyw,
                 textureLod(source, uv, 0.0).xzyw, textureLod(source, uv + next, 0.0).xzyw,
                 textureLod(source, uv + 2.0 * next, 0.0).xzyw)
        .xzyw;
}

void main() {
    vec2 uv = (2.0 * gl_FragCoord.xy - 0.5) * reach.xy;
    vec2 next = vec2(0.0, reach.y);
    halved = fade() / 1024.0 *
             halve(halve_row(uv - 2.0 * next), halve_row(uv - next), halve_row(uv), halve_row(uv + next),
                   halve_row(uv + 2.0 * next));
}
#else
void main() {
    halved = fade() * filtered(source, source_across, source_down);
}
#endif
