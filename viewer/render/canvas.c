#include "viewer/render/canvas.h"

#include "common/maths.h"

// A scaled one is even, since an odd side can turn off the Raspberry Pi's early depth test.
static int scaled_side(int side, double scale) {
    return scale == 1 ? side : 2 * max_int((int)(scale * side / 2), 1);
}

bool canvas_fit(struct gl_target *canvas, const struct frame_context *frame, struct error *error) {
    double scale = frame_scale(frame);
    struct gl_texture_spec spec =
        gl_picture_spec(scaled_side(frame->width, scale), scaled_side(frame->height, scale));
    return gl_target_fit(canvas, &spec, error);
}

bool canvas_stretch(const struct gl_target *canvas, const struct gl_target *target, struct lazy_program *lazy,
                    struct error *error) {
    GLuint program = lazy_program_use(lazy, "output/stretch.vert", "output/stretch.frag", NULL, error);
    if (program) {
        gl_target_overwrite(target);
        gl_set_texture(program, "picture", UNIT_SOURCE, canvas->texture);
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
    return program != 0;
}
