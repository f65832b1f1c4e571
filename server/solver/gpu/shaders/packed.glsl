// Every grid holds a square of four cells in each RGBA32F texel, in reading order. A grid's `shift` is 0 or
// 1: its first texel starts that many cells left of and above the first cell. Cells outside it are unused.
//
// Each step draws a grid of the other shift. A texel's four cells then have all their neighbours in just
// four texels, where rows of four would need nine.
uniform int shift; // of the grid being drawn

// This fragment's cells.
ivec4 cell_columns() {
    return 2 * int(gl_FragCoord.x) - shift + ivec4(0, 1, 0, 1);
}

ivec4 cell_rows() {
    return 2 * int(gl_FragCoord.y) - shift + ivec4(0, 0, 1, 1);
}

// Any one cell of a grid. It is slow.
float cell_at(sampler2D grid, int its_shift, ivec2 cell) {
    cell += its_shift;
    return texelFetch(grid, cell >> 1, 0)[(cell.x & 1) + 2 * (cell.y & 1)];
}

uniform bool has_medium;
uniform usampler2D medium_texture;

// For each cell: its speed in 128ths, 0 if solid, + 256 * its links (see protocol/predictor/stencil.h).
const uvec4 OPEN_WATER = uvec4(0x4480u);

vec4 speed_of(uvec4 medium) {
    return vec4(medium & 255u) / 128.0;
}
