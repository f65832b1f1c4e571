// Squares over the tiles that a pass needs (see viewer/render/classifier.h), or else one triangle over
// everything.
uniform sampler2D tiles;
uniform int channel;
uniform int tiles_in_square; // along a side
uniform vec2 square;         // its size, as a share of the target
uniform float depth;         // from -1 to 1
out vec2 uv;

const ivec2 CORNERS[6] =
    ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(0, 1), ivec2(0, 1), ivec2(1, 0), ivec2(1, 1));

vec2 corner_of_square() {
    ivec2 size = textureSize(tiles, 0);
    int across = (size.x + tiles_in_square - 1) / tiles_in_square;
    ivec2 place = ivec2(gl_VertexID / 6 % across, gl_VertexID / 6 / across);
    float needed = 0.0;
    for (int i = 0; i < tiles_in_square * tiles_in_square; i++) {
        ivec2 tile = tiles_in_square * place + ivec2(i % tiles_in_square, i / tiles_in_square);
        needed += texelFetch(tiles, min(tile, size - 1), 0)[channel];
    }
    return needed > 0.0 ? min(square * vec2(place + CORNERS[gl_VertexID % 6]), 1.0) : vec2(0.0);
}

void main() {
    uv = tiles_in_square > 0 ? corner_of_square() : vec2((gl_VertexID & 1) << 1, gl_VertexID & 2);
    gl_Position = vec4(2.0 * uv - 1.0, depth, 1.0);
}
