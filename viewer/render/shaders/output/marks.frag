// The numbered marks of a calibration, laid flat over water and land alike.
#include "shared/pixel.glsl"
#include "shared/position.glsl"

uniform vec4 marks[MAX_MARKS]; // x and y in metres, and 1 for the one that is lit up
uniform int mark_count;

const float RADIUS = 0.075; // of the pond's shorter side
// In radii.
const float RIM = 0.1;
const vec2 DIGIT = vec2(0.22, 0.45); // half its width and height
const float STROKE = 0.075;          // half its width
const vec3 LIT = vec3(1.0, 0.82, 0.25);
const vec3 DARK = vec3(0.05, 0.09, 0.11);

// A digit's seven bars, each from one point to another: top, upper right, lower right, bottom, lower left,
// upper left, and middle. For each digit from 1, a bit for each bar that it has.
const vec4 BARS[7] = vec4[](vec4(-1, -1, 1, -1), vec4(1, -1, 1, 0), vec4(1, 0, 1, 1), vec4(-1, 1, 1, 1),
                            vec4(-1, 0, -1, 1), vec4(-1, -1, -1, 0), vec4(-1, 0, 1, 0));
const int DIGITS[MAX_MARKS] = int[](0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f);

float distance_to_digit(vec2 p, int index) {
    p.x += index == 0 ? DIGIT.x : 0.0; // the 1 has only its right side
    float least = 1.0;
    for (int i = 0; i < 7; i++) {
        if ((DIGITS[index] >> i & 1) == 1) {
            least = min(least, distance(p, clamp(p, BARS[i].xy * DIGIT, BARS[i].zw * DIGIT)));
        }
    }
    return least;
}

void main() {
    vec3 ray = pixel_ray();
    vec2 p = eye.xy + ray.xy * (PERSPECTIVE ? eye.z / max(-ray.z, 1e-4) : 1.0);
    float radius = RADIUS * min(pond.x, pond.y);
    float pixel = footprint_of(p) / radius;
    colour = vec4(0.0);
    for (int i = 0; i < mark_count; i++) {
        vec2 within = (p - marks[i].xy) / radius;
        float cover = clamp((1.0 - length(within)) / pixel, 0.0, 1.0);
        if (cover > 0.0) {
            float off_ink = min(distance_to_digit(within, i) - STROKE, 1.0 - RIM - length(within));
            float ink = clamp(0.5 - off_ink / pixel, 0.0, 1.0);
            vec3 shade = marks[i].z > 0.0 ? mix(LIT, DARK, ink) : mix(DARK, vec3(1.0), ink);
            colour = mix(colour, vec4(shade, 1.0), cover);
        }
    }
}
