// One substep of protocol/stencil.h. ROUGH adds obstacles, shallows and absorbing edges, at a cost.
#include "packed.glsl"

uniform sampler2D now_texture;
uniform sampler2D before_texture;
uniform vec4 weights; // edge, corner, keep, pull
uniform ivec2 last;   // column and row
uniform ivec4 ghosts; // what stands in beyond the left, right, top and bottom; -1 for level water
uniform vec4 drags;   // for the same sides
out vec4 next;

vec4 fetch(int x, int y) {
    return texelFetch(now_texture, ivec2(x, y), 0);
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    const ivec4 lanes = ivec4(0, 1, 2, 3);
    ivec4 columns = 4 * at.x + lanes;

    int left = at.x == 0 ? ghosts.x : columns.x - 1;
    int right = columns.w >= last.x ? ghosts.y : columns.w + 1;
    int up = at.y == 0 ? ghosts.z : at.y - 1;
    int down = at.y == last.y ? ghosts.w : at.y + 1;
    ivec4 near = max(ivec4(left >> 2, right >> 2, up, down), 0);
    vec4 left_lane = vec4(equal(ivec4(left - 4 * near.x), lanes));
    vec4 right_lane = vec4(equal(ivec4(right - 4 * near.y), lanes));
    float up_weight = float(up >= 0);
    float down_weight = float(down >= 0);

    vec4 now = fetch(at.x, at.y);
    float now_left = dot(left_lane, fetch(near.x, at.y));
    float now_right = dot(right_lane, fetch(near.y, at.y));
    // A pair is the sum of the cells above and below.
    vec4 pairs = up_weight * fetch(at.x, near.z) + down_weight * fetch(at.x, near.w);
    float pair_left = dot(left_lane, up_weight * fetch(near.x, near.z) + down_weight * fetch(near.x, near.w));
    float pair_right =
        dot(right_lane, up_weight * fetch(near.y, near.z) + down_weight * fetch(near.y, near.w));

    bvec4 is_last = equal(columns, ivec4(last.x));
    vec4 edges = (vec4(now_left, now.xyz) + mix(vec4(now.yzw, now_right), vec4(now_right), is_last)) + pairs;
    vec4 corners = vec4(pair_left, pairs.xyz) + mix(vec4(pairs.yzw, pair_right), vec4(pair_right), is_last);

    vec4 before = texelFetch(before_texture, at, 0);
#ifdef ROUGH
    uvec4 medium = medium_here();
    vec4 speed = speed_of(medium);
    vec4 force = weights.x * (edges - vec4(medium >> 8 & 15u) * now) +
                 weights.y * (corners - vec4(medium >> 12) * now);
    next = now + ((weights.z * (now - before) + (speed * speed) * force) - weights.w * now);
    vec4 drag = speed * (drags.x * vec4(equal(columns, ivec4(0))) + drags.y * vec4(is_last) +
                         drags.z * float(at.y == 0) + drags.w * float(at.y == last.y));
    next = sign(speed) * (next + drag * before) / (1.0 + drag);
#else
    vec4 force = weights.x * (edges - 4.0 * now) + weights.y * (corners - 4.0 * now);
    next = now + ((weights.z * (now - before) + force) - weights.w * now);
#endif
    next = clamp(next, -HEIGHT_LIMIT, HEIGHT_LIMIT);
}
