// For each tile: whether any of its pixels is of each class. The shader for water near something can draw
// open water too, so a tile that needs it is not also open.
uniform sampler2D pixels;
uniform int tile;
out vec4 classes;

void main() {
    classes = vec4(0.0);
    for (int y = 0; y < tile; y++) {
        for (int x = 0; x < tile; x++) {
            ivec2 pixel = tile * ivec2(gl_FragCoord.xy) + ivec2(x, y);
            classes = max(classes, texelFetch(pixels, min(pixel, textureSize(pixels, 0) - 1), 0));
        }
    }
    classes.x *= 1.0 - classes.y;
}
