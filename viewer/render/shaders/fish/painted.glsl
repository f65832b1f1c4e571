// The markings that a visitor has painted: see viewer/render/painted.h.
#include "shared/world.glsl"

uniform sampler2D painted;

// `at_rest` is a place on the fish as the visitor saw it, in its own lengths: back from its nose, and to its
// right. `pixel` is how much of that a pixel spans.
vec3 paint_at(float place, vec2 at_rest, float pixel) {
    const vec2 CELLS = vec2(MARKINGS_COLUMNS, MARKINGS_ROWS);
    vec2 cell = clamp(vec2(at_rest.x / MARKINGS_LENGTH, 0.5 - at_rest.y / MARKINGS_WIDTH) * CELLS - 0.5,
                      vec2(0.0), CELLS - 1.0);
    if (FINE) { // close up, one colour gives way sooner to the next
        float softness = clamp(pixel * MARKINGS_COLUMNS, 0.5, 1.0);
        cell = floor(cell) + clamp(0.5 + (fract(cell) - 0.5) / softness, 0.0, 1.0);
    }
    float row = floor((place + 0.5) / PAINTED_ACROSS);
    vec2 texel = vec2(place - PAINTED_ACROSS * row, row) * CELLS + cell + 0.5;
    return from_srgb(texture(painted, texel / (PAINTED_ACROSS * CELLS)).rgb);
}
