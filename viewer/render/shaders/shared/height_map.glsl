// Reads a texture of viewer/render/height_map.h as height, slope x, slope y and its extra value, in metres.
// `place` and `scale` are its uniforms; `p` is in metres.

vec4 height_map_units(vec4 texel, vec4 scale) {
    return texel.zxyw * vec4(scale.z, 1.0, 1.0, scale.z);
}

// Quick, and good enough where a cell is no larger than a pixel.
vec4 height_map_linear(sampler2D map, vec4 place, vec4 scale, vec2 p, float lod) {
    return height_map_units(textureLod(map, (p - place.xy) * place.zw, lod), scale);
}

vec2 height_map_slope(sampler2D map, vec4 place, vec2 p) {
    return texture(map, (p - place.xy) * place.zw).xy;
}

// A cubic B-spline from four linear taps. Its curvature is continuous, so no cell shows at any zoom.
vec4 cubic(sampler2D map, vec2 size, vec2 uv) {
    vec2 at = uv * size - 0.5;
    vec2 t = fract(at);
    vec2 s = 1.0 - t;
    vec2 w0 = s * s * s / 6.0;
    vec2 w3 = t * t * t / 6.0;
    vec2 low_weight = w0 + 2.0 / 3.0 - t * t * (1.0 - 0.5 * t);
    vec2 high_weight = 1.0 - low_weight;
    vec2 low = (at - t + 0.5 - w0 / low_weight) / size;
    vec2 high = (at - t + 1.5 + w3 / high_weight) / size;
    return mix(mix(textureLod(map, low, 0.0), textureLod(map, vec2(high.x, low.y), 0.0), high_weight.x),
               mix(textureLod(map, vec2(low.x, high.y), 0.0), textureLod(map, high, 0.0), high_weight.x),
               high_weight.y);
}

// Smooth when magnified, and free of shimmer when reduced.
vec4 height_map_smooth(sampler2D map, vec4 place, vec4 scale, vec2 p, float footprint) {
    float lod = log2(footprint * place.z * scale.x);
    vec2 uv = (p - place.xy) * place.zw;
    if (!FINE) {
        return height_map_units(textureLod(map, uv, lod), scale);
    }
    vec4 texel = lod < 1.0 ? cubic(map, scale.xy, uv) : vec4(0.0);
    if (lod > 0.0) {
        texel = mix(texel, textureLod(map, uv, lod), min(lod, 1.0));
    }
    return height_map_units(texel, scale);
}
