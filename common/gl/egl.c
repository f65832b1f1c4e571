#include "common/gl/egl.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "common/gl/gl.h"
#include "common/mem.h"

enum {
    MAX_DEVICES = 16
};

#define ADVICE "install the packages libegl1, libegl-mesa0 and libgl1-mesa-dri, or your GPU's EGL driver"

#define EGL_FUNCTIONS(X)                                                                                     \
    X(PFNEGLGETPLATFORMDISPLAYEXTPROC, eglGetPlatformDisplayEXT)                                             \
    X(PFNEGLINITIALIZEPROC, eglInitialize)                                                                   \
    X(PFNEGLTERMINATEPROC, eglTerminate)                                                                     \
    X(PFNEGLBINDAPIPROC, eglBindAPI)                                                                         \
    X(PFNEGLCHOOSECONFIGPROC, eglChooseConfig)                                                               \
    X(PFNEGLCREATECONTEXTPROC, eglCreateContext)                                                             \
    X(PFNEGLDESTROYCONTEXTPROC, eglDestroyContext)                                                           \
    X(PFNEGLMAKECURRENTPROC, eglMakeCurrent)                                                                 \
    X(PFNEGLRELEASETHREADPROC, eglReleaseThread)

// The library is opened at run time so that its absence gets our message, not the loader's.
struct egl {
    PFNEGLGETPROCADDRESSPROC find;
#define X(type, name) type name;
    EGL_FUNCTIONS(X)
#undef X
    struct egl_needs needs;
    EGLDisplay display;
    EGLContext context;
};

static bool load(struct egl *egl) {
    void *library = dlopen("libEGL.so.1", RTLD_NOW);
    egl->find = library ? (PFNEGLGETPROCADDRESSPROC)dlsym(library, "eglGetProcAddress") : NULL;
    bool ok = egl->find != NULL;
#define X(type, name) ok = ok && (egl->name = (type)egl->find(#name)) != NULL;
    EGL_FUNCTIONS(X)
#undef X
    return ok;
}

static void drop_context(struct egl *egl) {
    if (egl->context) {
        egl->eglMakeCurrent(egl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        egl->eglDestroyContext(egl->display, egl->context);
        egl->context = EGL_NO_CONTEXT;
    }
}

static void close_display(struct egl *egl) {
    drop_context(egl);
    if (egl->display) {
        egl->eglTerminate(egl->display);
        egl->display = EGL_NO_DISPLAY;
    }
}

static bool open_context(struct egl *egl, bool es) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE,
                             es ? EGL_OPENGL_ES3_BIT : EGL_OPENGL_BIT, EGL_NONE};
    // The first pair asks to be told when the GPU is reset. It is left out for drivers that cannot.
    const EGLint desktop[] = {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                              EGL_LOSE_CONTEXT_ON_RESET,
                              EGL_CONTEXT_MAJOR_VERSION,
                              3,
                              EGL_CONTEXT_MINOR_VERSION,
                              3,
                              EGL_CONTEXT_OPENGL_PROFILE_MASK,
                              EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                              EGL_NONE};
    const EGLint embedded[] = {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT,
                               EGL_LOSE_CONTEXT_ON_RESET_EXT, EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    EGLConfig config;
    EGLint count = 0;
    if (egl->eglBindAPI(es ? EGL_OPENGL_ES_API : EGL_OPENGL_API) &&
        egl->eglChooseConfig(egl->display, wanted, &config, 1, &count) && count) {
        for (int skip = 0; skip <= 2 && !egl->context; skip += 2) {
            egl->context =
                egl->eglCreateContext(egl->display, config, EGL_NO_CONTEXT, (es ? embedded : desktop) + skip);
        }
    }
    if (!egl->context || !egl->eglMakeCurrent(egl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, egl->context) ||
        !gl_load((GLADloadfunc)egl->find, es) ||
        (es && egl->needs.float_targets && !GLAD_GL_EXT_color_buffer_float) ||
        gl_max_texture_size() < egl->needs.texture_side) {
        drop_context(egl);
        return false;
    }
    return true;
}

static bool open_display(struct egl *egl, EGLenum platform, void *device, bool software_will_do) {
    egl->display = egl->eglGetPlatformDisplayEXT(platform, device, NULL);
    if (egl->display && egl->eglInitialize(egl->display, NULL, NULL) &&
        (open_context(egl, false) || open_context(egl, true)) && (software_will_do || !gl_is_software())) {
        return true;
    }
    close_display(egl);
    return false;
}

static bool open_best_display(struct egl *egl) {
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = 0;
    PFNEGLQUERYDEVICESEXTPROC list = (PFNEGLQUERYDEVICESEXTPROC)egl->find("eglQueryDevicesEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC ask = (PFNEGLQUERYDEVICESTRINGEXTPROC)egl->find("eglQueryDeviceStringEXT");
    if (!list || !ask || !list(MAX_DEVICES, devices, &count)) {
        count = 0;
    }
    for (int software_will_do = 0; software_will_do < 2; software_will_do++) {
        for (int i = 0; i < count; i++) {
            const char *extensions = ask(devices[i], EGL_EXTENSIONS);
            bool software = extensions && strstr(extensions, "EGL_MESA_device_software");
            if ((software_will_do || !software) &&
                open_display(egl, EGL_PLATFORM_DEVICE_EXT, devices[i], software_will_do)) {
                return true;
            }
        }
    }
    return open_display(egl, EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, true);
}

struct egl *egl_create(struct egl_needs needs, struct error *error) {
    struct egl *egl = mem_alloc(1, sizeof *egl);
    egl->needs = needs;
    if (!load(egl) || !open_best_display(egl)) {
        error_format(error, ERROR_UNAVAILABLE,
                     "EGL is missing, or offers neither OpenGL 3.3 nor ES 3.0: " ADVICE);
        egl_destroy(egl);
        return NULL;
    }
    return egl;
}

void egl_destroy(struct egl *egl) {
    close_display(egl);
    if (egl->eglReleaseThread) {
        egl->eglReleaseThread();
    }
    free(egl);
}
