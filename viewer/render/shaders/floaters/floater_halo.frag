// A ring of a visitor's colour, like light that the ripples catch and bend. Unnamed numbers were chosen by
// eye.
#include "floaters/afloat.glsl"
#include "water/surface.glsl"

in vec2 on_body;

const float RADIUS = 0.78;

void main() {
    vec2 lean = eased(ripple_gain *
                          height_map_linear(surface_texture, surface_place, surface_scale, point.xy, 0.0).yz,
                      0.3);
    float off = length(on_body + 0.22 * lean) - RADIUS;
    float width = 0.035 + length(fwidth(on_body));
    float line = exp(-off * off / (width * width));
    float glow = off < 0.0 ? exp(5.0 * off) : exp(-22.0 * off);
    float edge = 1.0 - smoothstep(0.92, 1.05, length(on_body));
    float strength = (0.45 * line + 0.25 * glow) * (1.0 + 1.2 * dot(lean, sun_side)) * edge;
    colour = vec4(safe_sqrt(tint.rgb), 0.85) * min(strength, 1.0) * (is_hidden() ? 0.0 : state.w);
}
