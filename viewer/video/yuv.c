#include "viewer/video/yuv.h"

enum {
    SAMPLES_IN_TEXEL = 4
};

struct plane {
    int left, top;     // in the target, in texels
    int width, height; // in samples
};

static int divide_up(int count, int divisor) {
    return (count + divisor - 1) / divisor;
}

static void append_plane(const struct yuv *yuv, struct plane plane, struct buffer *out) {
    for (int row = plane.top; row < plane.top + plane.height; row++) {
        size_t texel = (size_t)row * yuv->planes.width + plane.left;
        buffer_append(out, yuv->texels.data + SAMPLES_IN_TEXEL * texel, plane.width);
    }
}

bool yuv_convert(struct yuv *yuv, const struct gl_target *picture, struct buffer *out, struct error *error) {
    struct plane y = {0, 0, picture->width, picture->height};
    struct plane u = {divide_up(y.width, SAMPLES_IN_TEXEL), 0, divide_up(y.width, 2), divide_up(y.height, 2)};
    struct plane v = {u.left, u.height, u.width, u.height};
    struct gl_texture_spec spec = {.width = u.left + divide_up(u.width, SAMPLES_IN_TEXEL),
                                   .height = 2 * u.height,
                                   .internal = GL_RGBA8,
                                   .format = GL_RGBA,
                                   .type = GL_UNSIGNED_BYTE};
    if (!gl_target_fit(&yuv->planes, &spec, error)) {
        return false;
    }
    GLuint program = lazy_program_use(&yuv->program, "shared/screen.vert", "output/yuv.frag", NULL, error);
    if (!program) {
        return false;
    }
    gl_set_texture(program, "picture", 0, picture->texture);
    gl_set_vec2(program, "v_corner", (float)v.left, (float)v.top);
    gl_target_overwrite(&yuv->planes);
    glDrawArrays(GL_TRIANGLES, 0, 3);

    yuv->texels.size = 0;
    glReadPixels(0, 0, spec.width, spec.height, GL_RGBA, GL_UNSIGNED_BYTE,
                 buffer_extend(&yuv->texels, (size_t)SAMPLES_IN_TEXEL * spec.width * spec.height));
    out->size = 0;
    append_plane(yuv, y, out);
    append_plane(yuv, u, out);
    append_plane(yuv, v, out);
    return true;
}

void yuv_destroy(struct yuv *yuv) {
    lazy_program_destroy(&yuv->program);
    gl_target_destroy(&yuv->planes);
    buffer_destroy(&yuv->texels);
}
