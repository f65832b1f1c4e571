// One triangle strip of four vertices for each box: left, top, right, bottom, from 0 to 1.
uniform vec4 boxes[MAX_BOXES];
// For laplacian_pass.c. A software rasteriser reads these more quickly as inputs than as uniforms.
uniform vec4 step_weights;
uniform vec4 step_reach;
flat out vec4 weights;
flat out vec4 reach;

void main() {
    weights = step_weights;
    reach = step_reach;
    vec4 box = boxes[gl_InstanceID];
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4(2.0 * mix(box.xy, box.zw, corner) - 1.0, 0.0, 1.0);
}
