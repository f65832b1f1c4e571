// A pellet of food: a small, dull ball that is darker where it is wet. Unnamed numbers were chosen by eye.
#include "floaters/afloat.glsl"

in vec2 on_body, slope;

void main() {
    vec2 p = on_body / vec2(0.9, 0.76 + 0.14 * chance.x);
    float radius = length(p);
    vec3 albedo = tint.rgb * mix(1.0, 0.6, smoothstep(0.6, 1.0, radius));
    put_flat(light_afloat(albedo, flat_normal(slope, -0.9 * p), 0.4), 0.9 * (radius - 1.0), on_body);
}
