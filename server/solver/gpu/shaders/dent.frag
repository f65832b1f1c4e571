// Lowers one time level by a run of dents, with the curves of protocol/predictor/dent.c. It reads one texture
// and writes another, because blending into float32 is optional in OpenGL ES.
#include "packed.glsl"

uniform sampler2D source;
uniform int count;
uniform vec4 dents[2 * MAX_BOXES]; // x, y, 1 / radius, depth; along x, along y, length
out vec4 height;

vec4 bell(vec4 q) {
    q = min(q, 1.0);
    vec4 c = 1.0 + q * (-1.2337005 + q * (0.2536695 + q * (-0.02086348 + q * (0.00091926 + q * -0.0000248))));
    return c * c * vec4(lessThan(q, vec4(1.0)));
}

vec4 ramp(vec4 t) {
    t = clamp(t, -1.0, 1.0);
    return 0.5 + t * (0.75 - 0.25 * (t * t));
}

void main() {
    height = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
    for (int i = 0; i < count; i++) {
        vec4 dent = dents[2 * i];
        vec4 trench = dents[2 * i + 1];
        vec4 dx = (vec4(cell_columns()) + 0.5) - dent.x;
        vec4 dy = (vec4(cell_rows()) + 0.5) - dent.y;
        if (trench.z == 0.0) {
            height -= dent.w * bell((dx * dx + dy * dy) * (dent.z * dent.z));
        } else {
            vec4 along = dx * trench.x + dy * trench.y;
            vec4 across = (dy * trench.x - dx * trench.y) * dent.z;
            height -=
                dent.w * (bell(across * across) * (ramp(along * dent.z) - ramp((along - trench.z) * dent.z)));
        }
        // After each, so that it makes no difference how dents are split into runs.
        height = clamp(height, -HEIGHT_LIMIT, HEIGHT_LIMIT);
    }
    height *= sign(speed_of(has_medium ? texelFetch(medium_texture, ivec2(gl_FragCoord.xy), 0) : OPEN_WATER));
}
