// The sum of the pyramid's wider levels, enlarged to this fragment's cells. Both grids have a shift of 0.
#include "gather.glsl"

uniform sampler2D wider;
uniform sampler2D wider_across;
uniform sampler2D wider_down;

#if defined(REGULAR) && !defined(RIM)
// Two outputs, times 16, for each of two lines. Their three inputs are the last or first of these two pairs.
vec4 enlarge(vec4 low, vec4 high, bool odd) {
    vec2 a = odd ? low.xy : low.zw;
    vec2 b = 10.0 * (odd ? low.zw : high.xy);
    vec2 c = odd ? high.xy : high.zw;
    return vec4(5.0 * a + b + c, a + b + 5.0 * c);
}

vec4 wider_levels() {
    vec2 texel = 1.0 / vec2(textureSize(wider, 0));
    vec2 uv = (0.5 * gl_FragCoord.xy - 0.5) * texel;
    bvec2 odd = greaterThan(fract(0.5 * gl_FragCoord.xy), vec2(0.5));
    vec4 upper =
        enlarge(textureLod(wider, uv, 0.0).xzyw, textureLod(wider, uv + vec2(texel.x, 0.0), 0.0).xzyw, odd.x);
    vec4 lower = enlarge(textureLod(wider, uv + vec2(0.0, texel.y), 0.0).xzyw,
                         textureLod(wider, uv + texel, 0.0).xzyw, odd.x);
    return enlarge(upper.xzyw, lower.xzyw, odd.y) / 256.0;
}
#else
vec4 wider_levels() {
    return filtered(wider, wider_across, wider_down);
}
#endif
