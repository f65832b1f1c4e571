// Faults of the GPU, which no software rasteriser has by itself. Test builds of the programs get them by
// signal, as stand-ins for GL's functions. Like a real loss, these last until GL is loaded afresh.
#include <math.h>
#include <signal.h>
#include <unistd.h>

#include "common/gl.h"

static PFNGLREADPIXELSPROC real_read;
static PFNGLGETERRORPROC real_error;

static GLenum report_loss(void) {
    return 0x0507;
}

static void draw_nothing(__attribute__((unused)) GLenum mode, __attribute__((unused)) GLint first,
                         __attribute__((unused)) GLsizei count, __attribute__((unused)) GLsizei instances) {
}

static void spoil_and_read(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                           void *out) {
    glad_glReadPixels = real_read;
    glClearBufferfv(GL_COLOR, 0, (const float[]){NAN, 0, INFINITY, 0});
    glReadPixels(x, y, width, height, format, type, out);
}

static GLenum stall(void) {
    glad_glGetError = real_error;
    sleep(3);
    return GL_NO_ERROR;
}

static void on_signal(int number) {
    if (number == SIGUSR1) {
        glad_glGetError = report_loss;
        glad_glDrawArraysInstanced = draw_nothing;
    } else if (number == SIGUSR2) {
        real_read = glad_glReadPixels;
        glad_glReadPixels = spoil_and_read;
    } else {
        real_error = glad_glGetError;
        glad_glGetError = stall;
    }
}

__attribute__((constructor)) static void install(void) {
    signal(SIGUSR1, on_signal);
    signal(SIGUSR2, on_signal);
    signal(SIGURG, on_signal);
}
