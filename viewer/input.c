#include "viewer/input.h"

// The cursor is in the window's units, which on dense screens are not its pixels.
static void touch(GLFWwindow *window, enum pointer_phase phase, double x, double y) {
    struct input *input = glfwGetWindowUserPointer(window);
    int width;
    int height;
    glfwGetWindowSize(window, &width, &height);
    if (width > 0 && height > 0) {
        view_touch(input->view, 0, phase, (x + 0.5) / width, (y + 0.5) / height);
    }
}

static void on_button(GLFWwindow *window, int button, int action, int modifiers) {
    (void)modifiers;
    struct input *input = glfwGetWindowUserPointer(window);
    if (button == GLFW_MOUSE_BUTTON_LEFT) {
        input->touching = action == GLFW_PRESS;
        touch(window, input->touching ? POINTER_DOWN : POINTER_UP, input->x, input->y);
    }
}

static void on_cursor(GLFWwindow *window, double x, double y) {
    struct input *input = glfwGetWindowUserPointer(window);
    input->x = x;
    input->y = y;
    if (input->touching) {
        touch(window, POINTER_MOVE, x, y);
    }
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers) {
    (void)scancode;
    (void)modifiers;
    if (action == GLFW_PRESS && (key == GLFW_KEY_ESCAPE || key == GLFW_KEY_Q)) {
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    }
}

static void on_refresh(GLFWwindow *window) {
    struct input *input = glfwGetWindowUserPointer(window);
    input->redraw = true;
}

static void on_resize(GLFWwindow *window, int width, int height) {
    (void)width;
    (void)height;
    on_refresh(window);
}

void input_attach(struct input *input, GLFWwindow *window, struct view *view) {
    input->view = view;
    input->redraw = true;
    glfwGetCursorPos(window, &input->x, &input->y);
    glfwSetWindowUserPointer(window, input);
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetCursorPosCallback(window, on_cursor);
    glfwSetKeyCallback(window, on_key);
    glfwSetWindowRefreshCallback(window, on_refresh);
    glfwSetFramebufferSizeCallback(window, on_resize);
}
