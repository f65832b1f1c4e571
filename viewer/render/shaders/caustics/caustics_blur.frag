// Smooths the jagged edges of folds, and parts the colours a little, as water does.
uniform sampler2D source;
uniform vec4 taps; // in it: toward the sun, and across that
in vec2 uv;
out vec4 light;

const float PARTING = 0.225;

void main() {
    float near = texture(source, uv + taps.xy).r;
    float far = texture(source, uv - taps.xy).r;
    float mean = 0.25 * (texture(source, uv + taps.zw).r + texture(source, uv - taps.zw).r + near + far);
    // Red leans toward the sun, and blue away from it.
    float parting = PARTING * (near - far);
    light = vec4(mean + parting, mean, mean - parting, 1.0);
}
