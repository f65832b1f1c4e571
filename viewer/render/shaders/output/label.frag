// Pale ink on a dark, rounded panel. The result is premultiplied by its alpha.
uniform sampler2D ink;
uniform float radius; // pixels
in vec2 uv;
out vec4 colour;

void main() {
    vec2 size = vec2(textureSize(ink, 0));
    vec2 corner = max(abs(uv - 0.5) * size - 0.5 * size + radius, 0.0);
    float panel = clamp(radius + 0.5 - length(corner), 0.0, 1.0);
    colour = panel * mix(0.7 * vec4(0.02, 0.05, 0.07, 1.0), vec4(0.93, 0.96, 0.97, 1.0),
                         texture(ink, vec2(uv.x, 1.0 - uv.y)).r);
}
