// The planes of viewer/video/yuv.h, four samples to a texel, since every device can read RGBA back. Y is on
// the left. Beside it is U, and after that V. The first row is the top of the picture.
uniform sampler2D picture;
uniform vec2 v_corner; // where V starts, in texels
out vec4 samples;

// ITU-R BT.601, in levels of 255: the weights of red, green and blue, and what is added.
const vec4 TO_Y = vec4(65.481, 128.553, 24.966, 16.0);
const vec4 TO_U = vec4(-37.797, -74.203, 112.0, 128.0);
const vec4 TO_V = vec4(112.0, -93.786, -18.214, 128.0);

// `pixel` is from the top left. Where four pixels meet, it gives their mean.
vec4 colour_at(vec2 pixel) {
    vec2 uv = pixel / vec2(textureSize(picture, 0));
    return vec4(textureLod(picture, vec2(uv.x, 1.0 - uv.y), 0.0).rgb, 1.0);
}

void main() {
    vec2 texel = floor(gl_FragCoord.xy);
    vec4 weights = TO_Y;
    float stride = 1.0; // pixels between samples
    if (texel.x >= v_corner.x) {
        bool is_v = texel.y >= v_corner.y;
        texel -= vec2(v_corner.x, is_v ? v_corner.y : 0.0);
        weights = is_v ? TO_V : TO_U;
        stride = 2.0;
    }
    vec2 first = stride * (vec2(4.0 * texel.x, texel.y) + 0.5);
    vec2 next = vec2(stride, 0.0);
    samples = weights / 255.0 *
              mat4(colour_at(first), colour_at(first + next), colour_at(first + 2.0 * next),
                   colour_at(first + 3.0 * next));
}
