// The sum of the analytic waves. Each is a struct wave_uniform of protocol/notes/wave.h.
#include "packed.glsl"

uniform vec4 placing; // left, top and cell, in metres
uniform int count;
uniform vec4 waves[2 * MAX_WAVES];
out vec4 height;

void main() {
    vec4 x = placing.x + placing.z * (vec4(cell_columns()) + 0.5);
    vec4 y = placing.y + placing.z * (vec4(cell_rows()) + 0.5);
    height = vec4(0.0);
    for (int i = 0; i < count; i++) {
        vec4 place = waves[2 * i];
        vec4 shape = waves[2 * i + 1];
        vec4 dx = x - place.x;
        vec4 dy = y - place.y;
        vec4 s = shape.w > 0.5 ? sqrt(dx * dx + dy * dy) : dx * place.z + dy * place.w;
        // GPUs promise an accurate sine only from -pi to pi.
        vec4 turns = s * shape.y + shape.z;
        height += shape.x * sin(6.2831853 * (turns - round(turns)));
    }
}
