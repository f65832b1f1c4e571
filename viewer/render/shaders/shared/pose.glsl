// The vertices of pass_draw_poses. Each instance is one struct pose, drawn as rows of triangle strips.
#include "shared/world.glsl"

uniform vec4 poses[POSES_AT_ONCE * POSE_VECTORS];
uniform vec2 strips; // rows, and cells in each

struct pose {
    vec2 at;
    float angle, size;
    vec4 shape, chance, colour, patch_colour;
    float gape, height, sunk, presence;
};

// What `shape` holds for a fish, and for a plant. struct pose in viewer/render/poses.h describes each.
#define DEPTH_OF(fish) fish.shape.x
#define BEND_OF(fish) fish.shape.y
#define BEAT_OF(fish) fish.shape.z
#define EFFORT_OF(fish) fish.shape.w
#define ROOT_OF(plant) plant.shape.x
#define WIDTH_OF(plant) plant.shape.y
#define DROOP_OF(plant) plant.shape.z
#define KIND_OF(plant) int(plant.shape.w)

pose own_pose() {
    int first = POSE_VECTORS * gl_InstanceID;
    vec4 state = poses[first + 5];
    return pose(poses[first].xy, poses[first].z, poses[first].w, poses[first + 1], poses[first + 2],
                poses[first + 3], poses[first + 4], state.x, state.y, state.z, state.w);
}

struct strip_vertex {
    int row;
    float along; // from 0 to 1
    float side;  // 0 or 1
};

// Each row's first and last vertices come twice, which joins the rows by triangles of no area.
strip_vertex own_vertex() {
    int cells = int(strips.y);
    int row = gl_VertexID / (2 * cells + 4);
    int index = clamp(gl_VertexID - row * (2 * cells + 4) - 1, 0, 2 * cells + 1);
    return strip_vertex(row, float(index >> 1) / strips.y, float(index & 1));
}
