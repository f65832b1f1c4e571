// The sum of the analytic waves. Each is a struct sine of protocol/predictor/sines.h.
#include "packed.glsl"

uniform vec4 placing; // left, top and cell, in metres
uniform int count;
uniform vec4 waves[2 * MAX_WAVES]; // x, y, along x, along y; amplitude, per metre, phase in turns, is radial
out vec4 height;

// The curve of protocol/predictor/sines.h. A GPU's own sine may be off by 2^-11.
vec4 sine_of_turns(vec4 turns) {
    vec4 t = turns - round(turns);
    t = mix(t, 0.5 * sign(t) - t, greaterThan(abs(t), vec4(0.25)));
    vec4 q = t * t;
    return t * (6.2831852 + q * (-41.341656 + q * (81.601006 + q * (-76.549782 + q * 39.536706))));
}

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
        height += shape.x * sine_of_turns(s * shape.y + shape.z);
    }
}
