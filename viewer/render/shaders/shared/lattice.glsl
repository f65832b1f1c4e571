// The vertices of pass_draw_lattice: a triangle strip for each row, two triangles to a square.
uniform vec2 lattice_last;

ivec2 lattice_vertex() {
    return ivec2(gl_VertexID >> 1, gl_InstanceID + (gl_VertexID & 1));
}
