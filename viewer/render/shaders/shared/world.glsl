// What viewer/render/frame_context.c tells every shader. The world is in metres: x right, y down the pond, z
// up. Constants in capitals that no shader file defines are from there, or from shader_constants.h. Light is
// linear. Throughout, `footprint` is the size of a pixel on the water, in metres.
const float TAU = 6.2831853;

const float NEAR_PLANE = 0.01; // lengths of the pond, twice over

uniform vec3 pond;   // width, height, and the longer of the two
uniform float span;  // what stones, plants and pebbles take their sizes from
uniform vec2 season; // the look's maples and blossom
uniform float wetness;

uniform float pixel_size; // in the middle of the picture, and from the top everywhere
uniform vec3 eye;
uniform vec3 camera_right;
uniform vec3 camera_up;
uniform vec3 camera_forward;
uniform vec2 half_view;
uniform vec2 view_centre;                        // off the camera's axis, for a wall's screen
uniform vec3 corner_ray, ray_across, ray_upward; // see ray_through

uniform vec3 sun;      // the direction to it. At night it is the moon
uniform vec2 sun_side; // and the level one
uniform float moonlit; // from 0 by day to 1
uniform vec3 sun_light;
uniform vec3 zenith_light;
uniform vec3 horizon_light;
uniform vec3 glow_light;
uniform vec3 sky_light; // on level ground

vec4 project(vec3 point) {
    vec3 away = point - eye;
    float depth = dot(away, camera_forward);
    vec2 across =
        (vec2(dot(away, camera_right), dot(away, camera_up)) - view_centre * (PERSPECTIVE ? depth : 1.0)) /
        half_view;
    return PERSPECTIVE ? vec4(across, depth - NEAR_PLANE * pond.z, depth) : vec4(across, 0.0, 1.0);
}

// The ray through a place in the picture, from 0 to 1, with a forward part of 1.
vec3 ray_through(vec2 uv) {
    return corner_ray + uv.x * ray_across + uv.y * ray_upward;
}

// The direction of the ray that sees `point`.
vec3 ray_to(vec3 point) {
    return PERSPECTIVE ? normalize(point - eye) : vec3(0.0, 0.0, -1.0);
}

// The same for what it mirrors. With parallel rays, level water would mirror one spot of the sky. So from the
// top it is seen from a tall ladder.
vec3 glance_to(vec3 point) {
    return normalize(point - (PERSPECTIVE ? eye : vec3(0.5 * pond.xy, LADDER_HEIGHT * pond.z)));
}

// For textures with no sharp detail. From the top, the level is much the same all over the picture, so no
// line shows where it changes, and one level will do instead of a blend of two.
float smooth_lod(float lod) {
    return PERSPECTIVE ? lod : floor(lod + 0.5);
}

// How far inside the pond's nearest edge; negative outside.
float inside_pond(vec2 p) {
    vec2 inside = min(p, pond.xy - p);
    return min(inside.x, inside.y);
}

float squared(float x) {
    return x * x;
}

// OpenGL leaves the root of a negative number undefined, and any function before it may be a little off.
float safe_sqrt(float x) {
    return sqrt(max(x, 0.0));
}

vec3 safe_sqrt(vec3 x) {
    return sqrt(max(x, 0.0));
}

// Likewise atan at the origin.
float angle_of(vec2 p) {
    return atan(p.y, p.x == 0.0 ? 1e-9 : p.x);
}

// The same in turns, to within 0.0001, at a part of its cost.
float bearing(vec2 way) {
    vec2 size = abs(way);
    float t = min(size.x, size.y) / (max(size.x, size.y) + 1e-9);
    float t2 = t * t;
    float turns = t * (0.15903 + t2 * (-0.05111 + t2 * (0.02328 - 0.0062 * t2)));
    turns = size.y > size.x ? 0.25 - turns : turns;
    turns = way.x < 0.0 ? 0.5 - turns : turns;
    return way.y < 0.0 ? -turns : turns;
}

// Like smoothstep, but straight, which is cheaper. It may fall as well as rise.
float ramp(float zero_at, float one_at, float x) {
    return clamp((x - zero_at) * (1.0 / (one_at - zero_at)), 0.0, 1.0);
}

vec2 way_at(float angle) {
    return vec2(cos(angle), sin(angle));
}

vec2 turned_to(vec2 p, vec2 way) {
    return p.x * way + p.y * vec2(-way.y, way.x);
}

vec2 turned(vec2 p, float angle) {
    return turned_to(p, way_at(angle));
}

vec3 normal_of(vec2 slope) {
    return normalize(vec3(-slope, 1.0));
}

// How far sideways a ray under water goes for each metre down.
vec2 drift_of(vec3 under) {
    return under.xy / max(-under.z, 0.2);
}

// The same for one from straight above. Its angles are small, so it turns by a fixed share of the slope.
vec2 drift_from_top(vec2 slope) {
    return (1.0 - 1.0 / WATER_INDEX) * slope;
}

// Pictures hold sRGB. This cubic is within 0.002 of its curve.
vec3 from_srgb(vec3 colour) {
    return colour * (colour * (colour * 0.305 + 0.682) + 0.013);
}

// And this quartic in the root is within 0.001 of it, from 0 to 1.
vec3 to_srgb(vec3 light) {
    vec3 root = sqrt(clamp(light, 0.0, 1.0));
    vec3 curve = -0.037 + root * (1.44783 + root * (-0.94461 + root * (0.84245 - 0.30942 * root)));
    return mix(12.92 * light, curve, step(0.0031308, light));
}
