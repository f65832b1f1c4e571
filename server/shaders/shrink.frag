// The mean of each square of `factor` x `factor` cells, taken `back` of the way to the earlier time level.
#include "packed.glsl"

uniform sampler2D now_texture;
uniform sampler2D before_texture;
uniform int factor;
uniform ivec2 last; // column and row of the source
uniform float back;
out vec4 mean;

float cell(sampler2D source, ivec2 at) {
    return texelFetch(source, ivec2(at.x >> 2, at.y), 0)[at.x & 3];
}

void main() {
    mean = vec4(0.0);
    for (int lane = 0; lane < 4; lane++) {
        ivec2 first = min(factor * (ivec2(4, 1) * ivec2(gl_FragCoord.xy) + ivec2(lane, 0)), last);
        ivec2 size = min(ivec2(factor), last + 1 - first);
        float sum = 0.0;
        for (int i = 0; i < size.x * size.y; i++) {
            ivec2 at = first + ivec2(i % size.x, i / size.x);
            sum += back == 0.0 ? cell(now_texture, at)
                               : mix(cell(now_texture, at), cell(before_texture, at), back);
        }
        mean[lane] = sum / float(size.x * size.y);
    }
}
