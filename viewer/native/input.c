#include "viewer/native/input.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "common/mem.h"
#include "viewer/native/touchscreen.h"
#include "viewer/view/keys.h"
#include "viewer/view/pointer.h"

static void touch(const struct input *input, enum pointer_phase phase) {
    pointer_touch(input->view, 0, phase, input->x, input->y, clock_now());
}

static void on_button(GLFWwindow *window, int button, int action, int modifiers) {
    struct input *input = glfwGetWindowUserPointer(window);
    bool pressed = action == GLFW_PRESS;
    bool touches =
        button == GLFW_MOUSE_BUTTON_LEFT && (pressed ? !(modifiers & GLFW_MOD_SHIFT) : input->touching);
    if (touches) {
        input->touching = pressed;
        touch(input, pressed ? POINTER_DOWN : POINTER_UP);
    } else {
        input->orbiting = pressed && !input->kiosk;
    }
}

// Pointers are in the window's units, which on dense screens are not its pixels.
static void to_shares(GLFWwindow *window, double *x, double *y) {
    int width;
    int height;
    glfwGetWindowSize(window, &width, &height);
    *x /= max_int(width, 1);
    *y /= max_int(height, 1);
}

static void on_finger(void *user, int id, enum pointer_phase phase, double x, double y) {
    struct input *input = user;
    to_shares(input->window, &x, &y);
    pointer_touch(input->view, id, phase, x, y, clock_now());
}

static void on_cursor(GLFWwindow *window, double x, double y) {
    struct input *input = glfwGetWindowUserPointer(window);
    x += 0.5;
    y += 0.5;
    to_shares(window, &x, &y);
    if (input->orbiting) {
        pointer_orbit(input->view, x - input->x, y - input->y);
    }
    input->x = x;
    input->y = y;
    if (input->touching) {
        touch(input, POINTER_MOVE);
    }
}

static void on_wheel(GLFWwindow *window, double sideways, double notches) {
    (void)sideways;
    struct input *input = glfwGetWindowUserPointer(window);
    pointer_zoom(input->view, input->x, input->y, notches);
}

// Letters go by what they type, so that they work on any keyboard layout.
static void on_character(GLFWwindow *window, unsigned character) {
    struct input *input = glfwGetWindowUserPointer(window);
    if (character == 'q' || character == 'Q') {
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    } else if (character == 'h' || character == 'H' || character == '?') {
        input->notices->shows_help = !input->notices->shows_help;
        input->view->stale = true;
    } else if (character == 'j' || character == 'J') {
        input->notices->shows_qr = !input->notices->shows_qr;
        input->view->stale = true;
    } else if (character == 'f' || character == 'F') {
        pointer_feed(input->view, input->x, input->y);
    } else if (character < 128) {
        keys_press(input->view, (const char[]){(char)character, '\0'});
    }
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers) {
    (void)scancode;
    (void)modifiers;
    static const struct {
        int key;
        const char *name;
    } names[] = {
        {GLFW_KEY_UP, "ArrowUp"},     {GLFW_KEY_DOWN, "ArrowDown"},
        {GLFW_KEY_LEFT, "ArrowLeft"}, {GLFW_KEY_RIGHT, "ArrowRight"},
        {GLFW_KEY_HOME, "Home"},      {GLFW_KEY_END, "End"},
        {GLFW_KEY_PAGE_UP, "PageUp"}, {GLFW_KEY_PAGE_DOWN, "PageDown"},
        {GLFW_KEY_F1, "F1"},          {GLFW_KEY_F2, "F2"},
        {GLFW_KEY_F3, "F3"},          {GLFW_KEY_F4, "F4"},
        {GLFW_KEY_F5, "F5"},          {GLFW_KEY_F6, "F6"},
    };
    struct input *input = glfwGetWindowUserPointer(window);
    if (action == GLFW_PRESS && key == GLFW_KEY_ESCAPE) {
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    }
    for (int i = 0; action != GLFW_RELEASE && i < COUNT_OF(names); i++) {
        if (names[i].key == key) {
            keys_press(input->view, names[i].name);
        }
    }
}

static void on_refresh(GLFWwindow *window) {
    struct input *input = glfwGetWindowUserPointer(window);
    input->view->stale = true;
}

static void on_resize(GLFWwindow *window, int width, int height) {
    (void)width;
    (void)height;
    on_refresh(window);
}

void input_attach(struct input *input, GLFWwindow *window, struct view *view) {
    input->view = view;
    input->window = window;
    input->touchscreen = touchscreen_open(window);
    if (!input->touchscreen) {
        log_info("touch screens will not work, as this is not X11 with XInput 2.2: under Wayland, install "
                 "xwayland");
    }
    glfwSetWindowUserPointer(window, input);
    double x;
    double y;
    glfwGetCursorPos(window, &x, &y);
    on_cursor(window, x, y);
    if (input->kiosk) {
        glfwSetInputMode(window, GLFW_CURSOR, GLFW_CURSOR_HIDDEN);
    } else {
        glfwSetScrollCallback(window, on_wheel);
        glfwSetCharCallback(window, on_character);
        glfwSetKeyCallback(window, on_key);
    }
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetCursorPosCallback(window, on_cursor);

    glfwSetWindowRefreshCallback(window, on_refresh);
    glfwSetFramebufferSizeCallback(window, on_resize);
}

void input_poll(struct input *input) {
    touchscreen_poll(input->touchscreen, on_finger, input);
}

void input_detach(struct input *input) {
    touchscreen_close(input->touchscreen);
}
