// Caustics for weak GPUs: each ray lights the place where it would land under level water. Squeezed patches
// then stay too wide, so only the most squeezed are made bright.
#include "caustics/caustics_rays.glsl"

out vec4 light;

void main() {
    ivec2 vertex = ivec2(gl_FragCoord.xy);
    float spread = spread_at(vertex);
    float squeeze = clamp(1.0 - spread, 0.0, 1.1);
    // The weights are fitted by eye to the traced caustics.
    light = vec4(ray_at(vertex).z * (0.85 / max(spread, 1.0) + 1.2 * squeeze * squeeze * squeeze * squeeze) /
                 BRIGHTEST);
}
