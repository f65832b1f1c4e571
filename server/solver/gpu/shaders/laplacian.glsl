// The 9-point Laplacian of a grid of the other shift, for server/solver/gpu/laplacian_pass.h. Each of these
// adds to its cost, so is compiled in only where needed: MEDIUM for obstacles and shallows, RIM for the
// pond's outermost cells, and WRAPS for a rim that wraps.
#include "packed.glsl"

uniform sampler2D source;
flat in vec4 weights; // edge, corner, keep, pull
flat in vec4 reach;   // from 0 to 1: the size of a texel, and how far back the first of `source` lies
uniform ivec2 last;   // column and row
// For the left, right, top and bottom: how much of the cell beside it, and of the next, a cell beyond is.
uniform vec4 beside;
uniform vec4 further;
uniform ivec2 wraps;

const int NO_CELL = 9999; // further than any grid reaches

// Sixteen cells of `source`, by rows, with this fragment's four in the middle.
mat4 neighbourhood(vec2 uv) {
#ifdef WRAPS
    mat4 cells;
    for (int i = 0; i < 16; i++) {
        ivec2 at = ivec2(cell_columns().x + (i & 3), cell_rows().x + (i >> 2)) - 1;
        cells[i >> 2][i & 3] = cell_at(source, 1 - shift, (at + last + 1) % (last + 1));
    }
    return cells;
#else
    // Sampling is quicker than texelFetch on a software rasteriser.
    vec2 texel = reach.xy;
    uv -= reach.zw;
    vec4 a = textureLod(source, uv, 0.0);
    vec4 b = textureLod(source, uv + vec2(texel.x, 0.0), 0.0);
    vec4 c = textureLod(source, uv + vec2(0.0, texel.y), 0.0);
    vec4 d = textureLod(source, uv + texel, 0.0);
    return mat4(a.xy, b.xy, a.zw, b.zw, c.xy, d.xy, c.zw, d.zw);
#endif
}

// The sum of the neighbours on both sides of `middle`, along one axis.
vec4 both(vec4 low, vec4 middle, vec4 high, bvec4 at_low, bvec4 at_high, vec2 near, vec2 far) {
#ifdef RIM
    return mix(low, near.x * middle + far.x * high, at_low) +
           mix(high, near.y * middle + far.y * low, at_high);
#else
    return low + high;
#endif
}

struct neighbours {
    vec4 centre;                    // the cells themselves
    vec4 across, down, corners;     // sums
    bvec4 left, right, top, bottom; // whether they lie at that side
};

// `uv` is this fragment's place in its grid, from 0 to 1.
neighbours find_neighbours(vec2 uv) {
    mat4 m = neighbourhood(uv);
    // An edge that wraps has real neighbours, so no cell counts as being at it.
    ivec4 rim = ivec4(0, last.x, 0, last.y) - NO_CELL * wraps.xxyy;
    bvec4 left = equal(cell_columns(), rim.xxxx);
    bvec4 right = equal(cell_columns(), rim.yyyy);
    bvec4 top = equal(cell_rows(), rim.zzzz);
    bvec4 bottom = equal(cell_rows(), rim.wwww);

    // A pair is the sum of the cells above and below.
    vec4 upper = both(m[0], m[1], m[2], top.xxxx, bottom.xxxx, beside.zw, further.zw);
    vec4 lower = both(m[1], m[2], m[3], top.wwww, bottom.wwww, beside.zw, further.zw);
    vec4 pairs = vec4(upper.yz, lower.yz);
    vec4 now = vec4(m[1].yz, m[2].yz);
    vec4 across =
        both(vec4(m[1].xy, m[2].xy), now, vec4(m[1].zw, m[2].zw), left, right, beside.xy, further.xy);
    vec4 corners =
        both(vec4(upper.xy, lower.xy), pairs, vec4(upper.zw, lower.zw), left, right, beside.xy, further.xy);
    return neighbours(now, across, pairs, corners, left, right, top, bottom);
}

struct laplacian {
    vec4 value;
    vec4 speed; // each cell's relative speed, or 0 if solid
};

laplacian find_laplacian(neighbours around, vec2 uv) {
    vec4 now = around.centre;
    vec4 edges = around.across + around.down;
#ifdef MEDIUM
    uvec4 medium = has_medium ? textureLod(medium_texture, uv, 0.0) : OPEN_WATER;
    vec4 value = weights.x * (edges - vec4(medium >> 8 & 15u) * now) +
                 weights.y * (around.corners - vec4(medium >> 12) * now);
    return laplacian(value, speed_of(medium));
#else
    return laplacian(weights.x * (edges - 4.0 * now) + weights.y * (around.corners - 4.0 * now), vec4(1.0));
#endif
}
