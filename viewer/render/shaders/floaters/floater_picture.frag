// A user's picture. Its texels are multiplied by their alpha.
#include "floaters/afloat.glsl"

uniform sampler2D picture;
uniform vec2 proportions;

in vec2 on_body, slope;

void main() {
    vec2 beyond = (abs(on_body) - proportions) / fwidth(on_body);
    vec4 texel = texture(picture, 0.5 + 0.5 * on_body / proportions);
    vec3 light = light_afloat(0.75 * from_srgb(texel.rgb / max(texel.a, 0.004)), normal_of(slope), 0.3);
    put_afloat(light, texel.a * clamp(0.5 - max(beyond.x, beyond.y), 0.0, 1.0), 0.0);
}
