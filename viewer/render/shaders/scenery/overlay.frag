// Copies a layer of viewer/render/scenery.h.
uniform sampler2D scenery;
in vec2 uv;
out vec4 colour;

void main() {
    colour = textureLod(scenery, uv, 0.0);
}
