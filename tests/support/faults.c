// Faults of the GPU, which no software rasteriser has by itself, and hangs. Test builds of the programs get
// them by signal, as stand-ins for GL's functions. Like a real loss, these last until GL is loaded afresh.
#include <math.h>
#include <signal.h>
#include <unistd.h>

#include "common/gl/gl.h"

static PFNGLREADPIXELSPROC real_read;
static PFNGLGETERRORPROC real_error;
static int first_real_time;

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

static GLenum hang(void) {
    while (pause() < 0) { // which is always
    }
    return GL_NO_ERROR;
}

static GLenum report_no_memory(void) {
    glad_glGetError = real_error;
    return GL_OUT_OF_MEMORY;
}

static void finish_without_memory(void) {
    real_error = glad_glGetError;
    glad_glGetError = report_no_memory;
}

static void exit_rather_than_compile(__attribute__((unused)) GLuint shader) {
    _exit(3);
}

// The real-time signals, from SIGRTMIN on.
enum {
    HANG_THE_GPU,
    HANG_THIS_THREAD, // the main one, to which Linux gives a signal if it can
    FILL_THE_GPU,
    FORBID_COMPILING,
    REAL_TIME_FAULTS
};

static void on_signal(int number) {
    if (number == SIGUSR1) {
        glad_glGetError = report_loss;
        glad_glDrawArraysInstanced = draw_nothing;
    } else if (number == SIGUSR2) {
        real_read = glad_glReadPixels;
        glad_glReadPixels = spoil_and_read;
    } else if (number == first_real_time + HANG_THE_GPU) {
        glad_glGetError = hang;
    } else if (number == first_real_time + HANG_THIS_THREAD) {
        hang();
    } else if (number == first_real_time + FILL_THE_GPU) {
        glad_glFinish = finish_without_memory;
    } else {
        glad_glCompileShader = exit_rather_than_compile;
    }
}

__attribute__((constructor)) static void install(void) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGUSR2, &action, NULL);
    first_real_time = SIGRTMIN;
    for (int fault = 0; fault < REAL_TIME_FAULTS; fault++) {
        sigaction(first_real_time + fault, &action, NULL);
    }
}
