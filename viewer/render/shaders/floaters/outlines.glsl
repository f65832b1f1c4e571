// The shapes of floaters. `p` runs from -1 to 1 across one, and `chance` is its pose's. Each function gives
// about how far outside the outline `p` is. Unnamed numbers were chosen by eye.
#include "shared/world.glsl"

// A maple's, with seven lobes, or a birch's, with one. `on_lobe` is along the nearest one's midrib, and from
// it.
float leaf_outline(vec2 p, vec4 chance, out vec2 on_lobe) {
    const float LOBE_ANGLE = 0.68;
    bool maple = chance.x < 0.6;
    p.y += 0.25 * (chance.y - 0.5) * p.x * p.x;
    p.x += maple ? 0.22 : 0.62;
    float lobe = maple ? clamp(round(bearing(p) * (TAU / LOBE_ANGLE)), -3.0, 3.0) : 0.0;
    on_lobe = turned(p, -lobe * LOBE_ANGLE);
    float reach = maple ? 1.2 - 0.075 * lobe * lobe : 1.55;
    float t = clamp(on_lobe.x / reach, 0.0, 1.0);
    float width = maple ? 0.95 * t * (1.0 - t) * (1.0 - 0.45 * t) + 0.1 * (1.0 - t)
                        : 1.25 * sqrt(t) * (1.0 - t) * (1.0 - 0.3 * t);
    width *= 1.0 + 0.12 * fract(-13.0 * t);
    float blade =
        max(abs(on_lobe.y) - width * (maple ? reach * 0.8 : 0.95), max(on_lobe.x - reach, -0.05 - on_lobe.x));
    float stalk = max(abs(p.y - 0.25 * p.x * p.x) - 0.018, max(p.x, (maple ? -0.75 : -0.36) - p.x));
    return min(blade, stalk);
}

// A cherry's, with a nick in its tip.
float petal_outline(vec2 p) {
    float egg = length(vec2(p.x, p.y / (0.66 + 0.2 * clamp(p.x, -1.0, 1.0)))) - 0.95;
    return 0.7 * max(egg, p.x - 0.72 - 1.3 * abs(p.y));
}

// Nearly round, and slit to its stalk.
float pad_outline(vec2 p, vec4 chance) {
    float r = length(p) + 1e-6;
    vec2 way = p / r;
    float wobble =
        0.02 * sin(5.0 * way.x + TAU * chance.x) * cos(4.0 * way.y + TAU * chance.y) + 0.03 * way.y * way.y;
    float slit = (0.04 + 0.14 * chance.z) * (p.x - 0.05) - abs(p.y);
    float rim = r - 0.97 + wobble;
    return max(rim, slit) + 0.25 / 0.14 * squared(max(0.14 - abs(rim - slit), 0.0)); // with rounded corners
}
