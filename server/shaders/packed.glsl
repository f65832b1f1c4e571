// Every grid holds four cells of a row in each RGBA32F texel. Cells past the last column are unused.

// The centres of this fragment's four cells, in cells.
vec4 cell_xs() {
    return 4.0 * floor(gl_FragCoord.x) + vec4(0.5, 1.5, 2.5, 3.5);
}

// Heights stay within this many metres of rest, whatever is done to the water.
const float HEIGHT_LIMIT = 1.0;

uniform bool has_medium;
uniform usampler2D medium_texture;

// For each cell: its speed in 128ths, 0 if solid, + 256 * its links (see protocol/stencil.h).
uvec4 medium_here() {
    return has_medium ? texelFetch(medium_texture, ivec2(gl_FragCoord.xy), 0) : uvec4(0x4480u);
}

vec4 speed_of(uvec4 medium) {
    return vec4(medium & 255u) / 128.0;
}
