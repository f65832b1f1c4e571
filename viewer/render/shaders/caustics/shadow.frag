// The share of sunlight that gets past a body, for each channel of the caustics (see caustics.glsl).
// KIND is its enum pose_list.
#include "fish/fish_shape.glsl"
#include "floaters/outlines.glsl"

uniform sampler2D picture;
uniform vec2 proportions;

flat in vec4 chance, shape;
flat in float presence;
flat in float blur;
in vec2 on_body;
out vec4 shade;

float fish_outline(vec2 p) {
    float s = CENTRE - 0.5 * p.x;
    float bend = shape.y;
    float beat = shape.z;
    float effort = shape.w;
    float spine = 0.22 * bend * p.x * p.x - 0.3 * effort * s * s * s * cos(beat - 5.6 * s);
    float fins = 0.06 * exp(-300.0 * (s - 0.3) * (s - 0.3)) + 0.3 * max(s - WRIST, 0.0);
    return max(abs(p.y - spine) - 2.0 * (girth(max(s, 0.0)).x + fins), 2.0 * max(-s, s - 0.97));
}

void main() {
    vec2 on_lobe;
    float outside = length(on_body) - 0.92; // good enough, when blurred, for pads, petals and balls
    if (KIND == POSES_FISH) {
        outside = fish_outline(on_body);
    } else if (KIND == POSES_LEAVES) {
        outside = mix(leaf_outline(on_body, chance, on_lobe), length(on_body) - 0.65, min(2.0 * blur, 1.0));
    }
    float hidden = 1.0 - smoothstep(-blur, blur, outside);
    if (KIND == POSES_PICTURES) {
        vec2 beyond = abs(on_body) - proportions;
        float lod = log2(0.5 * blur * float(textureSize(picture, 0).x) / proportions.x);
        hidden = textureLod(picture, 0.5 + 0.5 * on_body / proportions, lod).a *
                 (1.0 - smoothstep(-blur, blur, max(beyond.x, beyond.y)));
    }
    float passing = 1.0 - 0.92 * hidden * presence;
    shade = vec4(passing, KIND == POSES_FISH ? 1.0 : passing, passing, 1.0);
}
