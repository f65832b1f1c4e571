// See lamp.vert. Unnamed numbers were chosen by eye.
#include "lanterns/lamps.glsl"

in vec2 away;
flat in vec2 streak;
flat in float brightness;
out vec4 light;

void main() {
    float away2 = dot(away, away);
    float shed = max(2.6 / (1.0 + 0.9 * away2) * (1.0 - away2 / 20.0), 0.0);
    float along = clamp(dot(away, streak) / (dot(streak, streak) + 1e-6), 0.0, 1.0);
    float image = 1.0 - smoothstep(0.25, PERSPECTIVE ? 0.6 : 0.9, distance(away, along * streak));
    light = vec4(brightness / LAMP_RANGE * vec2(shed, image * (1.0 - 0.5 * along)), 0.0, 0.0);
}
