// How much of the water a pixel covers. For fragment shaders.
#include "shared/world.glsl"

// The longer side of this pixel on the water, by which the GPU chooses mipmaps.
float pixel_length;

// Call before the functions below. A pixel that is long and thin on the water gets something between its
// length and its width.
float footprint_of(vec2 p) {
    if (!PERSPECTIVE) {
        pixel_length = pixel_size;
        return pixel_size;
    }
    float across = length(dFdx(p));
    float down = length(dFdy(p));
    pixel_length = max(across, down) + 1e-7;
    return max(sqrt(across * down), 0.3 * pixel_length) + 1e-7;
}

// A read that is blurred over this many metres, and more where the water bends the view.
vec4 read_blurred(sampler2D map, vec2 uv, float footprint) {
    return texture(map, uv, log2(footprint / pixel_length));
}

// The same for this pixel's own footprint. Left to itself, the GPU blurs the distance a little more; but
// SwiftShader takes four times as long over a read that has a bias or a level.
vec4 read_for_pixel(sampler2D map, vec2 uv, float footprint) {
    return LAVISH ? read_blurred(map, uv, footprint) : texture(map, uv);
}
