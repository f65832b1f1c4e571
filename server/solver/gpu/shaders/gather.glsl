// Runs a filter of protocol/predictor/filter.h over a grid, along both axes. server/solver/gpu/filter_table.h
// has worked out which texels each fragment needs, and how much each of their cells counts for each of its
// own. TAPS is the most along an axis. Shaders have quicker ways for the inside of a REGULAR filter's grid.
#include "packed.glsl"

// One axis's taps. A weight is a 2 x 2 matrix, from a texel's two cells along the axis to this fragment's
// two.
struct taps {
    float places[MOST_TAPS]; // from 0 to 1
    vec4 weights[MOST_TAPS];
};

taps look_up(sampler2D table, int texel) {
    vec4 first = texelFetch(table, ivec2(texel, 0), 0);
    vec4 second = TAPS > 4 ? texelFetch(table, ivec2(texel, 1), 0) : vec4(0.0);
    taps found;
    found.places = float[](first.x, first.y, first.z, first.w, second.x, second.y);
    for (int i = 0; i < TAPS; i++) {
        found.weights[i] = texelFetch(table, ivec2(texel, 2 + i), 0);
    }
    return found;
}

// Never set. It keeps a loop from being unrolled, after which small GPUs would run out of registers.
uniform int unknown_zero;

vec4 filtered(sampler2D grid, sampler2D across_table, sampler2D down_table) {
    taps across = look_up(across_table, int(gl_FragCoord.x));
    int line = int(gl_FragCoord.y);
    vec4 sum = vec4(0.0);
    for (int y = 0; y < TAPS + unknown_zero; y++) {
        float place = texelFetch(down_table, ivec2(line, y >> 2), 0)[y & 3];
        vec4 row = vec4(0.0);
        for (int x = 0; x < TAPS; x++) {
            vec4 cells = textureLod(grid, vec2(across.places[x], place), 0.0);
            row += across.weights[x].xzxz * cells.xxzz + across.weights[x].ywyw * cells.yyww;
        }
        vec4 weights = texelFetch(down_table, ivec2(line, 2 + y), 0);
        sum += weights.xxzz * row.xyxy + weights.yyww * row.zwzw;
    }
    return sum;
}

// How much of a level is left this near solids.
uniform sampler2D fade_texture;

vec4 fade() {
#ifdef MEDIUM
    return has_medium ? texelFetch(fade_texture, ivec2(gl_FragCoord.xy), 0) : vec4(1.0);
#else
    return vec4(1.0);
#endif
}
