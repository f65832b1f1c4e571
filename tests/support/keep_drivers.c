// Linked into the sanitized programs. Graphics drivers hold memory in their globals; were they unloaded
// before the leak check, it would look lost.
#include <dlfcn.h>
#include <sanitizer/lsan_interface.h>

// The exceptions: Mesa 25's GLX drops its list of visuals, once, when the display is closed, and SDL 2.26
// loses 176 bytes of libpulse's each time that it connects.
const char *
__lsan_default_suppressions(void) { // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
    return "leak:libGLX_mesa.so\nleak:pa_xmalloc\n";
}

int dlclose(void *handle) {
    (void)handle;
    return 0;
}
