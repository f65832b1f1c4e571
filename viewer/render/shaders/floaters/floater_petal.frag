// A fallen petal, cupped, and darker toward its base. Unnamed numbers were chosen by eye.
#include "floaters/afloat.glsl"
#include "floaters/outlines.glsl"

in vec2 on_body, slope;

void main() {
    vec3 albedo = 0.85 * tint.rgb * mix(tint.rgb * tint.rgb, vec3(1.0), smoothstep(-1.0, 0.1, on_body.x));
    put_flat(light_afloat(albedo, flat_normal(slope, (0.3 + 0.4 * chance.x) * on_body), 0.1),
             petal_outline(on_body), on_body);
}
