// Smooths the jagged edges of folds, and parts the colours a little, as water does.
#include "shared/world.glsl"

uniform sampler2D source;
in vec2 uv;
out vec4 light;

void main() {
    vec2 texel = 1.0 / vec2(textureSize(source, 0));
    vec2 along = 0.75 * sun_side * texel;
    vec2 across = 0.75 * vec2(-sun_side.y, sun_side.x) * texel;
    float near = texture(source, uv + 1.3 * along).r;
    float far = texture(source, uv - 1.3 * along).r;
    float mean = 0.25 * (texture(source, uv + across).r + texture(source, uv - across).r + near + far);
    // Red leans toward the sun, and blue away from it.
    float parting = 0.225 * (near - far);
    light = vec4(mean + parting, mean, mean - parting, 1.0);
}
