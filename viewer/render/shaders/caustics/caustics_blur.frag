// Smooths the jagged edges of folds, and parts the colours a little, as water does.
#include "shared/world.glsl"

uniform sampler2D source;
in vec2 uv;
out vec4 light;

void main() {
    vec2 texel = 1.0 / vec2(textureSize(source, 0));
    vec2 along = 0.75 * normalize(sun.xy) * texel;
    vec2 across = 0.75 * normalize(vec2(-sun.y, sun.x)) * texel;
    float near = texture(source, uv + 1.3 * along).r;
    float far = texture(source, uv - 1.3 * along).r;
    // The four weights add up to 1. Red leans toward the sun, and blue away from it.
    float middle =
        0.31 * (texture(source, uv + across).r + texture(source, uv - across).r) + 0.19 * (near + far);
    light = vec4(mix(middle, near, 0.45), mix(middle, 0.5 * (near + far), 0.15), mix(middle, far, 0.45), 1.0);
}
