// Every grid holds four cells of a row in each RGBA32F texel. Cells past the last column are unused.

// The centres of this fragment's four cells, in cells.
vec4 cell_xs() {
    return 4.0 * floor(gl_FragCoord.x) + vec4(0.5, 1.5, 2.5, 3.5);
}

// Heights stay within this many metres of rest, whatever is done to the water.
const float HEIGHT_LIMIT = 1.0;
