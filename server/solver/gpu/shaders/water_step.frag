// The last pass of the `water` model (see protocol/predictor/water_step.h). `source` is the heights'
// Laplacian.
#include "laplacian.glsl"
#include "wider.glsl"

uniform sampler2D now_texture;
uniform sampler2D before_texture;
uniform vec4 dispersion;    // own, sharpen, viscosity, sponge
uniform vec4 sponge_slopes; // for each side: 1 / its sponge's width, or 0
layout(location = 0) out vec4 next;
layout(location = 1) out vec4 earlier;

// What the sponges of two opposite sides leave of each cell.
vec4 kept(ivec4 cells, int count, vec2 has_sponge, vec2 slopes) {
    vec4 from_low = vec4(cells) + 0.5;
    vec4 depth = max(has_sponge.x - slopes.x * from_low, has_sponge.y - slopes.y * (float(count) - from_low));
    depth = max(depth, 0.0);
    return 1.0 - dispersion.w * (depth * depth);
}

void main() {
    vec2 uv = gl_FragCoord.xy * reach.xy;
    neighbours around = find_neighbours(uv);
    laplacian bend = find_laplacian(around, uv);
    vec4 now = textureLod(now_texture, uv, 0.0);
    vec4 before = textureLod(before_texture, uv, 0.0);
    vec4 force = (dispersion.x * around.centre - dispersion.y * bend.value) + wider_levels();
    vec4 has_sponge = sign(sponge_slopes);
    vec4 share = kept(cell_columns(), last.x + 1, has_sponge.xy, sponge_slopes.xy) *
                 kept(cell_rows(), last.y + 1, has_sponge.zw, sponge_slopes.zw);
    next = share * (now + ((weights.z * (now - before) + bend.speed * force) - weights.w * now));
    next = clamp(next, -HEIGHT_LIMIT, HEIGHT_LIMIT);
    earlier = clamp(share * (now - bend.speed * (dispersion.z * bend.value)), -HEIGHT_LIMIT, HEIGHT_LIMIT);
}
