#include "viewer/desktop/x11.h"

#include <dlfcn.h>

// A GLFW that was built for Wayland alone lacks these functions, so they are looked up.
Display *x11_display(void) {
    Display *(*ask)(void) = (Display * (*)(void)) dlsym(RTLD_DEFAULT, "glfwGetX11Display");
    return ask ? ask() : NULL;
}

Window x11_window(GLFWwindow *window) {
    Window (*ask)(GLFWwindow *) = (Window(*)(GLFWwindow *))dlsym(RTLD_DEFAULT, "glfwGetX11Window");
    return ask ? ask(window) : None;
}
