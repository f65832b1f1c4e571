// The squares that cover a class of pixels (see viewer/render/classifier.h), or else one triangle over
// everything.
uniform bool has_squares;
uniform usampler2D squares;
uniform int first_square;
uniform vec2 tile;   // its size, as a share of the target
uniform float depth; // from -1 to 1

vec2 corner_of_square() {
    uint index = uint(gl_VertexID) / 6u;
    uint corner = uint(gl_VertexID) - 6u * index;
    index += uint(first_square);
    const uint ACROSS = uint(SQUARES_ACROSS);
    uvec4 sides = texelFetch(squares, ivec2(index % ACROSS, index / ACROSS), 0);
    // Corners 0, 1 and 2 are one triangle, and 3, 4 and 5 the other.
    bool is_right = corner == 1u || corner >= 4u;
    bool is_top = corner == 2u || corner == 3u || corner == 5u;
    return min(tile * vec2(is_right ? sides.z : sides.x, is_top ? sides.w : sides.y), 1.0);
}

// Sets gl_Position, and returns its place in the picture, from 0 to 1.
vec2 place_tile_vertex() {
    vec2 uv = has_squares ? corner_of_square() : vec2((gl_VertexID & 1) << 1, gl_VertexID & 2);
    gl_Position = vec4(2.0 * uv - 1.0, depth, 1.0);
    return uv;
}
