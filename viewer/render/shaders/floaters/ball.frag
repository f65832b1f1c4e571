// A beach ball, which rolls as it goes. Unnamed numbers were chosen by eye.
#include "floaters/afloat.glsl"

in vec2 on_body;
flat in vec3 centre;
flat in mat3 facing;

const vec3 WHITE = vec3(0.75);

void main() {
    float r = length(on_body);
    float pixel = 0.7 * length(fwidth(on_body));
    vec3 normal = facing * vec3(on_body / max(r, 1.0), safe_sqrt(1.0 - r * r));
    vec2 rolled = centre.xy / shape.y + TAU * chance.xy;
    vec3 p = normal;
    p.xz = turned(p.xz, rolled.x);
    p.yz = turned(p.yz, rolled.y);
    p.xy = turned(p.xy, -shape.z);
    float panel = min(sin(3.0 * angle_of(p.xy)) * length(p.xy) / 3.0, length(p.xy) - 0.2);
    vec3 albedo = mix(WHITE, tint.rgb, smoothstep(-pixel, pixel, panel));
    float dry = smoothstep(-pixel, pixel, normal.z + shape.w);
    float shade = 0.45 * (1.0 - smoothstep(0.7, 1.15, length(on_body + 0.13 * (sun * facing).xy)));
    put_afloat(light_afloat(albedo * mix(0.5, 1.0, dry), normal, 4.0 * dry),
               clamp(0.5 + (1.0 - r) / pixel, 0.0, 1.0) * mix(0.35, 1.0, dry), PERSPECTIVE ? 0.0 : shade);
}
