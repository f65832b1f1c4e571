// The mean of each square of `factor` x `factor` cells, taken `back` of the way to the earlier time level.
#include "packed.glsl"

uniform sampler2D now_texture;
uniform sampler2D before_texture;
uniform int factor;
uniform ivec2 last; // column and row of the source
uniform float back;
uniform int now_shift;
uniform int before_shift;
out vec4 mean;

void main() {
    vec4 lanes = vec4(0.0);
    for (int lane = 0; lane < 4; lane++) {
        ivec2 first = min(factor * ivec2(cell_columns()[lane], cell_rows()[lane]), last);
        ivec2 size = min(ivec2(factor), last + 1 - first);
        float sum = 0.0;
        for (int i = 0; i < size.x * size.y; i++) {
            ivec2 at = first + ivec2(i % size.x, i / size.x);
            float now = cell_at(now_texture, now_shift, at);
            sum += back == 0.0 ? now : mix(now, cell_at(before_texture, before_shift, at), back);
        }
        lanes[lane] = sum / float(size.x * size.y);
    }
    mean = lanes;
}
