// For each tile: whether any of its pixels is of each sort.
uniform sampler2D sorted;
uniform int tile;
out vec4 sorts;

void main() {
    sorts = vec4(0.0);
    for (int y = 0; y < tile; y++) {
        for (int x = 0; x < tile; x++) {
            ivec2 pixel = tile * ivec2(gl_FragCoord.xy) + ivec2(x, y);
            sorts = max(sorts, texelFetch(sorted, min(pixel, textureSize(sorted, 0) - 1), 0));
        }
    }
}
