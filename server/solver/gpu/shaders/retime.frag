// A new earlier level, for substeps `ratio` times as long, so that the water keeps its velocity.
#include "packed.glsl"

uniform sampler2D now_texture;
uniform sampler2D before_texture;
uniform int now_shift;
uniform float ratio;
uniform ivec2 last;
out vec4 before;

void main() {
    vec4 now;
    for (int i = 0; i < 4; i++) {
        now[i] =
            cell_at(now_texture, now_shift, clamp(ivec2(cell_columns()[i], cell_rows()[i]), ivec2(0), last));
    }
    before = now - ratio * (now - texelFetch(before_texture, ivec2(gl_FragCoord.xy), 0));
    before = clamp(before, -HEIGHT_LIMIT, HEIGHT_LIMIT);
}
