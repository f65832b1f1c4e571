// See report.py, which reads what this writes.
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "protocol/formats/json.h"
#include "tests/drivers/hooks.h"

// Of KHR_debug, which the product does not load.
enum {
    DEBUG_OUTPUT = 0x92e0,
    DEBUG_OUTPUT_SYNCHRONOUS = 0x8242,
    DEBUG_TYPE_ERROR = 0x824c,
};
typedef void debug_message_control(GLenum source, GLenum type, GLenum severity, GLsizei count,
                                   const GLuint *ids, GLboolean enabled);
typedef void debug_message_callback(GLDEBUGPROC callback, const void *user);

static FILE *report;
static double uploaded;    // bytes, since the last draw
static GLuint pixel_query; // 0 where nothing is really drawn

static struct {
    PFNGLDRAWARRAYSPROC draw;
    PFNGLDRAWARRAYSINSTANCEDPROC draw_instances;
    PFNGLBLITFRAMEBUFFERPROC copy;
    PFNGLCLEARPROC clear;
    PFNGLCLEARBUFFERFVPROC clear_floats;
    PFNGLCLEARBUFFERUIVPROC clear_integers;
    PFNGLINVALIDATEFRAMEBUFFERPROC invalidate;
    PFNGLREADPIXELSPROC read_pixels;
    PFNGLTEXSUBIMAGE2DPROC upload;
} real;

static GLint integer(GLenum name) {
    GLint values[4];
    glGetIntegerv(name, values);
    return values[0];
}

static cJSON *begin_line(const char *kind) {
    cJSON *line = cJSON_CreateObject();
    cJSON_AddStringToObject(line, "kind", kind);
    return line;
}

static void end_line(cJSON *line) {
    char *text = cJSON_PrintUnformatted(line);
    fprintf(report, "%s\n", text);
    fflush(report);
    cJSON_free(text);
    cJSON_Delete(line);
}

static cJSON *begin_line_on_target(const char *kind) {
    cJSON *line = begin_line(kind);
    cJSON_AddNumberToObject(line, "target", integer(GL_DRAW_FRAMEBUFFER_BINDING));
    cJSON_AddBoolToObject(line, "complete",
                          glCheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE);
    return line;
}

static void on_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                       const GLchar *text, const void *user) {
    (void)source, (void)id, (void)severity, (void)length, (void)user;
    cJSON *line = begin_line(type == DEBUG_TYPE_ERROR ? "error" : "message");
    cJSON_AddStringToObject(line, "text", text);
    end_line(line);
}

double probe_begin(void) {
    if (report) {
        end_line(begin_line("begin"));
    }
    return clock_now();
}

void probe_note_program(GLuint program, const struct gl_program_spec *spec, double seconds) {
    if (report) {
        cJSON *line = begin_line("program");
        cJSON_AddNumberToObject(line, "program", program);
        cJSON_AddStringToObject(line, "shader", spec->fragment);
        cJSON_AddStringToObject(line, "defines", spec->defines ? spec->defines : "");
        cJSON_AddNumberToObject(line, "seconds", seconds);
        end_line(line);
    }
}

static double begin_draw(void) {
    if (pixel_query) {
        glBeginQuery(GL_SAMPLES_PASSED, pixel_query);
    }
    return probe_begin();
}

// A driver may compile at the first draw, so that is timed too.
static void end_draw(double start, double vertices) {
    double seconds = clock_now() - start;
    GLuint pixels = 0;
    if (pixel_query) {
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectuiv(pixel_query, GL_QUERY_RESULT, &pixels);
    }
    GLint viewport[4];
    glGetIntegerv(GL_VIEWPORT, viewport);
    cJSON *line = begin_line_on_target("draw");
    cJSON_AddNumberToObject(line, "program", integer(GL_CURRENT_PROGRAM));
    cJSON_AddNumberToObject(line, "pixels", pixels);
    cJSON_AddNumberToObject(line, "uploaded", uploaded);
    uploaded = 0;
    cJSON_AddNumberToObject(line, "vertices", vertices);
    cJSON_AddNumberToObject(line, "seconds", seconds);
    cJSON_AddItemToObject(line, "size", cJSON_CreateIntArray(viewport + 2, 2));
    cJSON_AddBoolToObject(line, "tests_depth", glIsEnabled(GL_DEPTH_TEST));
    end_line(line);
}

static void draw(GLenum mode, GLint first, GLsizei count) {
    double start = begin_draw();
    real.draw(mode, first, count);
    end_draw(start, count);
}

static void draw_instances(GLenum mode, GLint first, GLsizei count, GLsizei instances) {
    double start = begin_draw();
    real.draw_instances(mode, first, count, instances);
    end_draw(start, (double)count * instances);
}

static void copy(GLint from_left, GLint from_bottom, GLint from_right, GLint from_top, GLint left,
                 GLint bottom, GLint right, GLint top, GLbitfield mask, GLenum filter) {
    real.copy(from_left, from_bottom, from_right, from_top, left, bottom, right, top, mask, filter);
    end_line(begin_line_on_target("copy"));
}

static void clear(GLbitfield mask) {
    real.clear(mask);
    end_line(begin_line_on_target(mask & GL_COLOR_BUFFER_BIT ? "clear" : "clear_depth"));
}

static void clear_floats(GLenum buffer, GLint index, const GLfloat *value) {
    real.clear_floats(buffer, index, value);
    end_line(begin_line_on_target("clear"));
}

static void clear_integers(GLenum buffer, GLint index, const GLuint *value) {
    real.clear_integers(buffer, index, value);
    end_line(begin_line_on_target("clear"));
}

static void invalidate(GLenum target, GLsizei count, const GLenum *attachments) {
    real.invalidate(target, count, attachments);
    bool is_depth = attachments[0] == GL_DEPTH_ATTACHMENT || attachments[0] == GL_DEPTH;
    end_line(begin_line_on_target(is_depth ? "invalidate_depth" : "invalidate"));
}

// A shim draws nothing, so the viewer would find no tile that needs any shader, and never draw with them.
static void read_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                        void *out) {
    real.read_pixels(x, y, width, height, format, type, out);
    if (!gl_is_software() && type == GL_UNSIGNED_BYTE) {
        memset(out, UINT8_MAX, (size_t)4 * width * height);
    }
}

static void upload(GLenum target, GLint level, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                   GLenum type, const void *pixels) {
    real.upload(target, level, x, y, width, height, format, type, pixels);
    int channels = format == GL_RG ? 2 : 4;
    int channel_bytes = type == GL_UNSIGNED_BYTE ? 1 : 2;
    uploaded += (double)width * height * channels * channel_bytes;
}

static void listen_to_driver(gl_function (*find)(const char *name)) {
    ((debug_message_callback *)find("glDebugMessageCallback"))(on_message, NULL);
    ((debug_message_control *)find("glDebugMessageControl"))(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0,
                                                             NULL, GL_TRUE);
    glEnable(DEBUG_OUTPUT_SYNCHRONOUS);
    glEnable(DEBUG_OUTPUT);
}

#define REPLACE(function, stand_in) (real.stand_in = glad_##function, glad_##function = (stand_in))

void probe_install(const char *path, gl_function (*find)(const char *name)) {
    if (!report && !(report = fopen(path, "w"))) {
        perror(path);
        return;
    }
    cJSON *line = begin_line("context");
    cJSON_AddStringToObject(line, "renderer", (const char *)glGetString(GL_RENDERER));
    cJSON_AddStringToObject(line, "version", (const char *)glGetString(GL_VERSION));
    end_line(line);
    listen_to_driver(find);
    if (gl_is_software() && GLAD_GL_VERSION_3_3) {
        glGenQueries(1, &pixel_query);
    }
    REPLACE(glDrawArrays, draw);
    REPLACE(glDrawArraysInstanced, draw_instances);
    REPLACE(glBlitFramebuffer, copy);
    REPLACE(glReadPixels, read_pixels);
    REPLACE(glTexSubImage2D, upload);
    REPLACE(glClear, clear);
    REPLACE(glClearBufferfv, clear_floats);
    REPLACE(glClearBufferuiv, clear_integers);
    REPLACE(glInvalidateFramebuffer, invalidate);
}
