// Caustics for weak GPUs: each ray lights the place where it would land under level water. Squeezed patches
// then stay too wide, so only the most squeezed are made bright.
#include "caustics/caustics_rays.glsl"

in vec2 uv;
out vec4 light;

void main() {
    float spread = spread_at(uv);
    float squeeze = clamp(1.0 - spread, 0.0, 1.1);
    // The weights are fitted by eye to the traced caustics.
    light = vec4(ray_of(texture(rays, uv)).z *
                 (0.85 / max(spread, 1.0) + 1.2 * squeeze * squeeze * squeeze * squeeze) / BRIGHTEST);
}
