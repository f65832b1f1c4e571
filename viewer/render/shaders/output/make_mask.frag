// A screen's mask: 1 inside its polygon, and fading to 0 at its edge. `uv` is from the picture's top left.
uniform vec4 points[WALL_MAX_MASK_POINTS / 2]; // two to each
uniform int point_count;
uniform vec2 size; // of the picture, in millimetres, as is the next
uniform float feather;
in vec2 uv;
out vec4 texel;

vec2 point(int index) {
    vec4 pair = points[index / 2];
    return size * (index % 2 == 0 ? pair.xy : pair.zw);
}

void main() {
    vec2 p = uv * size;
    float pixel = abs(dFdx(p.x));
    float nearest = 1e9;
    bool inside = false;
    for (int i = 0; i < point_count; i++) {
        vec2 from = point(i);
        vec2 to = point((i + 1) % point_count);
        vec2 edge = to - from;
        nearest =
            min(nearest,
                distance(p, from + edge * clamp(dot(p - from, edge) / max(dot(edge, edge), 1e-9), 0.0, 1.0)));
        if ((from.y > p.y) != (to.y > p.y) && p.x < from.x + edge.x * (p.y - from.y) / edge.y) {
            inside = !inside;
        }
    }
    texel = vec4(smoothstep(-0.5 * pixel, max(feather, 0.5 * pixel), inside ? nearest : -nearest));
}
