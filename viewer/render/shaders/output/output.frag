// See viewer/render/output.h. `p` is in millimetres from the wall's top left.
uniform sampler2D source; // the picture or, for the pattern, the screen's name
uniform vec3 to_x;
uniform vec3 to_y;
uniform vec3 to_depth;
uniform vec4 boxes[1 + WALL_MAX_OVERLAPS]; // this screen's, then those that overlap it
uniform int box_count;
uniform vec2 wall_size;
uniform float gamma;
uniform vec3 levels; // the pond's brightness, this screen's, and the wall's black level
uniform float deepest_overlap;
uniform sampler2D mask;
uniform sampler2D overlay;
uniform vec4 overlay_box;
uniform float sweep;
uniform float pattern_square; // its side
in vec2 uv;
out vec4 colour;

// It falls smoothly to nothing at the box's edges.
float claim(vec4 box, vec2 p) {
    vec2 inside = max(min(p - box.xy, box.zw - p), 0.0) / wall_size.y;
    return pow(inside.x * inside.y, 1.5);
}

float line(float away, float pixel) {
    return clamp(1.3 - abs(away) / pixel, 0.0, 1.0);
}

vec3 pattern(vec2 p, vec2 in_screen) {
    float pixel = max(length(dFdx(p)), 1e-6);
    vec2 to_line = abs(p - pattern_square * round(p / pattern_square));
    vec2 from_middle = abs(p - 0.5 * wall_size);
    float ring = 0.125 * min(wall_size.x, wall_size.y);
    float radius = length(from_middle);
    vec3 shade = mix(vec3(0.25), vec3(0.55), line(min(to_line.x, to_line.y), pixel));
    shade = mix(shade, vec3(0.3, 0.9, 1.0), line(radius - ring * round(radius / ring), pixel));
    shade = mix(shade, vec3(1.0, 0.8, 0.2), line(0.7071 * (from_middle.x - from_middle.y), pixel));
    shade = mix(shade, vec3(1.0, 0.3, 0.3), step(abs(p.x - sweep * wall_size.x), 0.005 * wall_size.x));
    vec2 size = boxes[0].zw - boxes[0].xy;
    vec2 ink = vec2(textureSize(source, 0));
    vec2 at = (in_screen - 0.5) * size / (ink * min(0.7 * size.x / ink.x, 0.45 * size.y / ink.y));
    return mix(shade, vec3(1.0), texture(source, at + 0.5).r * step(max(abs(at.x), abs(at.y)), 0.5));
}

vec3 add_overlay(vec3 shade, vec2 in_screen) {
    vec2 at = (in_screen - overlay_box.xy) / (overlay_box.zw - overlay_box.xy);
    vec4 over = at == clamp(at, 0.0, 1.0) ? textureLod(overlay, vec2(at.x, 1.0 - at.y), 0.0) : vec4(0.0);
    return over.rgb + (1.0 - over.a) * shade;
}

// This projector's share of the light that falls there, and how many projectors reach it.
vec2 share_of_light(vec2 p) {
    float own = claim(boxes[0], p) + 1e-20;
    float total = own;
    float projectors = 1.0;
    for (int i = 1; i < box_count; i++) {
        float other = claim(boxes[i], p);
        total += other;
        projectors += other > 0.0 ? 1.0 : 0.0;
    }
    return vec2(own / total, projectors);
}

// Each projector that is not here would have added its black. White gives way by as much as is ever added.
vec3 raise_black(vec3 shade, float projectors) {
    float black = levels.z / (1.0 - levels.z);
    vec3 light = pow(shade, vec3(gamma)) * max(1.0 - (deepest_overlap - 1.0) * black, 0.0);
    return pow(light + max(deepest_overlap - projectors, 0.0) * black, vec3(1.0 / gamma));
}

// 1 within the picture, and 0 beyond the corners that a keystone has moved in.
float coverage(vec2 in_screen, float depth) {
    vec2 inside = min(in_screen, 1.0 - in_screen) / (fwidth(in_screen) + 1e-9);
    return clamp(min(inside.x, inside.y) + 0.5, 0.0, 1.0) * step(1e-6, depth);
}

void main() {
    vec3 point = vec3(uv.x, 1.0 - uv.y, 1.0);
    float depth = IS_WARPED ? dot(to_depth, point) : to_depth.z;
    vec2 in_screen = vec2(dot(to_x, point), dot(to_y, point)) / max(depth, 1e-6);
    vec2 p = mix(boxes[0].xy, boxes[0].zw, in_screen);
    vec3 shade =
        SHOWS_PATTERN ? pattern(p, in_screen) : texture(source, vec2(in_screen.x, 1.0 - in_screen.y)).rgb;
    if (HAS_OVERLAY) {
        shade = add_overlay(shade, in_screen);
    }
    vec2 share = OVERLAPS ? share_of_light(p) : vec2(1.0);
    if (IS_WARPED) {
        share.x *= coverage(in_screen, depth);
    }
    shade *= levels.y;
    if (RAISES_BLACK) {
        shade = raise_black(shade, share.y);
    }
    // Light adds, and a projector's light is its signal to the power of gamma.
    float signal = OVERLAPS || IS_WARPED ? pow(share.x, 1.0 / gamma) : 1.0;
    float unmasked = HAS_MASK ? texture(mask, in_screen).r : 1.0;
    colour = vec4(shade * levels.x * unmasked * signal, 1.0);
}
