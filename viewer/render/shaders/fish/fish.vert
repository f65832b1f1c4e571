// A koi: its fins and then its body, about a spine that bends as it turns and waves as it swims. Only the
// side of the body that faces the eye is made, so that it needs no depth buffer, and its outline can be
// smoothed. Unnamed numbers are the proportions of a koi, chosen by eye.
#include "fish/fish_layer.glsl"
#include "fish/fish_shape.glsl"
#include "scenery/land.glsl"
#include "shared/pose.glsl"
#include "water/under_water.glsl"

// Rows of its mesh: for each of the four paired fins, for its tail and for its body. The dorsal fin has one.
uniform int fin_rows, tail_rows, body_rows;

flat out int part;
flat out float gape, presence;
flat out vec2 seed; // where its markings are in the mottling
flat out vec3 skin, patch_colour;
flat out float patches, spots; // as in struct pose of viewer/render/poses.h
out vec3 on_part;  // along it from 0 to 1; across it from -1 to 1; and the angle round the body from the top
out vec2 at_rest;  // see painted.glsl
out vec2 light_uv; // in the caustics
// As shares of LAYER_RANGE: what a white skin would send to the surface, and what the water adds on the way.
out vec3 sunlight, skylight, glow;
out float gloss; // the cosine between the normal and one that would mirror the sun

const int SPINE_STEPS = 5;
const float RESTING_SPREAD = 0.9; // as in viewer/web/shared/koi_picture.js
// Only part of the water between counts, since koi that were as dull as the floor would hardly show.
const float MURK_SHARE = 0.45;
const float EXPOSURE = 0.62;
const float LAMP_PALING = 0.3; // so that a white koi stays white

pose fish;

// The way that the spine points, toward the nose. The head is stiff, and the wave grows toward the tail.
float spine_angle(float s) {
    float ahead = CENTRE - s;
    float wave = (0.12 + 0.88 * EFFORT_OF(fish)) * (0.07 + 1.05 * s * s * s) * sin(BEAT_OF(fish) - 5.6 * s);
    return fish.angle + BEND_OF(fish) * ahead * (ahead > 0.0 ? 0.75 : 1.1) + wave;
}

// Its axes are forward, sideways and up, and its origin is on the spine.
mat4x3 frame_at(float s) {
    vec2 at = vec2(0.0);
    for (int i = 0; i < SPINE_STEPS; i++) {
        float s_here = mix(CENTRE, s, (float(i) + 0.5) / float(SPINE_STEPS));
        at += way_at(spine_angle(s_here)) * (CENTRE - s) / float(SPINE_STEPS);
    }
    vec2 forward = way_at(spine_angle(s));
    return mat4x3(vec3(forward, 0.0), vec3(-forward.y, forward.x, 0.0), vec3(0.0, 0.0, 1.0), vec3(at, 0.0));
}

// Paired fins row and spread while it idles, and lie back when it darts.
float fin_spread(float side, float along) {
    float effort = EFFORT_OF(fish);
    return mix(1.05, 0.3, effort * effort) + 0.2 * sin(BEAT_OF(fish) + 0.9 * side - 1.2 * along) +
           0.2 * side * BEND_OF(fish);
}

vec3 paired_fin(float side, float along, float across, float spread) {
    bool pectoral = part == PECTORAL;
    float angle = (pectoral ? 1.0 : 0.55) * spread + 0.48 * across - 0.2 * along;
    float reach = along * (pectoral ? 0.2 : 0.125) * (0.9 + 0.25 * fish.chance.w) * (1.0 + 0.1 * across);
    float root = pectoral ? 0.066 : 0.052;
    return vec3(0.012 * across - reach * cos(angle), side * (root + reach * sin(angle)),
                -0.05 - 0.15 * reach);
}

// The tail leans over as it sweeps, as a long one does, and so shows its face from above.
vec3 tail_fin(float along, float across) {
    float lean = 0.85 + 0.3 * along * sin(BEAT_OF(fish) - 5.0 - 0.8 * across);
    return across * mix(0.02, 0.145, along) * vec3(0.0, sin(lean), cos(lean));
}

vec3 body(float s, float across, vec3 to_eye, out vec3 outward) {
    vec2 radii = girth(s) * (1.0 + 0.35 * fish.gape * (1.0 - smoothstep(0.0, 0.07, s))); // its lips spread
    on_part.z = angle_of(vec2(to_eye.z * radii.x, to_eye.y * radii.y)) + 0.25 * TAU * across;
    on_part.y = sin(0.25 * TAU * across);
    vec2 around = vec2(sin(on_part.z), cos(on_part.z));
    outward = normalize(vec3((girth(s + 0.004).x - girth(s).x) / 0.004, normalize(around * radii.yx)));
    return vec3(0.0, around * radii);
}

// Where on level water the eye sees a point below it.
vec2 seen_at(vec3 below) {
    vec2 at = below.xy;
    for (int i = 0; PERSPECTIVE && i < 3; i++) {
        at = below.xy + below.z * drift_under(ray_to(vec3(at, 0.0)), vec3(0.0, 0.0, 1.0));
    }
    return at;
}

void set_light(vec3 point, vec3 normal, vec3 view) {
    vec3 to_eye = -normalize(view);
    vec3 lit = vec3(point.xy, MURK_SHARE * point.z);
    float reach = -lit.z / to_eye.z;
    float open = part == BODY ? 0.45 + 0.55 * normal.z : 0.8;
    skylight = light_under(lit, normal, vec3(0.0), open, reach);
    if (NIGHT_LIGHTS) {
        skylight += lamps_at(point.xy).x * (0.3 + open) * mix(lamp_colour, lamp_colour.rrr, LAMP_PALING);
    }
    skylight *= EXPOSURE / LAYER_RANGE;
    sunlight = EXPOSURE / LAYER_RANGE * light_under(lit, normal, vec3(1.0), 0.0, reach);
    glow = water_glow(reach) / LAYER_RANGE;
    gloss = dot(normal, normalize(to_eye - sun_down));
    light_uv = caustics_uv(point);
}

void main() {
    fish = own_pose();
    strip_vertex vertex = own_vertex();
    float across = 2.0 * vertex.along - 1.0;
    int row = vertex.row;
    float along, s;
    if (row < 4 * fin_rows) {
        part = row < 2 * fin_rows ? PELVIC : PECTORAL;
        along = (float(row % fin_rows) + vertex.side) / float(fin_rows);
        s = part == PECTORAL ? 0.215 : 0.47;
    } else if ((row -= 4 * fin_rows) < tail_rows) {
        part = TAIL;
        along = (float(row) + vertex.side) / float(tail_rows);
        s = mix(WRIST - 0.05, 1.05, along);
    } else if ((row -= tail_rows) < body_rows) {
        part = BODY;
        along =
            pow((float(body_rows - row) - vertex.side) / float(body_rows) + 1e-6, 1.8); // closer at the nose
        s = (WRIST + 0.02) * along;
    } else {
        part = DORSAL;
        along = vertex.side;
        s = mix(DORSAL_START, DORSAL_END, vertex.along);
    }
    on_part = vec3(along, across, 0.0);
    mat4x3 frame = frame_at(s);
    vec3 view = vec3(drift_under(ray_to(vec3(fish.at, 0.0)), vec3(0.0, 0.0, 1.0)), -1.0);
    vec3 local;
    vec3 outward = vec3(0.0, 0.0, 1.0);
    at_rest = vec2(s, 0.0);
    if (part == BODY) {
        local = body(s, across, -view * mat3(frame), outward);
        at_rest.y = 0.94 * local.y;
    } else if (part == TAIL) {
        local = tail_fin(along, across);
        at_rest.y = across * mix(0.02, 0.145, along);
    } else if (part == DORSAL) {
        float sway = 0.5 + 0.35 * sin(BEAT_OF(fish) - 7.0 * s);
        local = vec3(0.0, 0.0, girth(s).y) + 0.05 * along * vec3(-0.6, sin(sway), cos(sway));
    } else {
        float side = vertex.row / fin_rows % 2 == 0 ? -1.0 : 1.0;
        local = paired_fin(side, along, across, fin_spread(side, along));
        at_rest += vec2(-1.0, 1.0) * paired_fin(side, along, across, RESTING_SPREAD).xy;
    }
    float z = fish_z(DEPTH_OF(fish), fish.size, land_quick(fish.at).x);
    vec3 point = vec3(fish.at, z) + fish.size * (frame * vec4(local, 1.0));
    point.z = min(point.z, 0.0);
    set_light(point, mat3(frame) * outward, view);
    gape = fish.gape;
    presence = fish.presence;
    seed = 3.0 + 9.0 * fish.chance.xy;
    skin = fish.colour.rgb;
    patches = fish.colour.a;
    patch_colour = fish.patch_colour.rgb;
    spots = fish.patch_colour.a;
    gl_Position = project(vec3(seen_at(point), 0.0)) * vec4(layer_zoom, 1.0, 1.0);
}
