#include "viewer/native/label.h"

#include <stb_truetype.h>
#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "common/utf8.h"

extern const struct asset viewer_fonts[];

enum {
    LINES_IN_WINDOW = 36,
    LONGEST_LINE = 30, // in heights of a line
    MAX_GLYPH = 128
};

struct setting {
    stbtt_fontinfo font;
    float scale;
    int line_height;
    int column; // where a tab leads
    int width, height;
    uint8_t *pixels; // NULL while measuring
};

static void stamp(struct setting *setting, int character, float x, int baseline) {
    int left, top, right, bottom;
    float shift = x - floorf(x);
    stbtt_GetCodepointBitmapBoxSubpixel(&setting->font, character, setting->scale, setting->scale, shift, 0,
                                        &left, &top, &right, &bottom);
    uint8_t glyph[MAX_GLYPH][MAX_GLYPH];
    int columns = min_int(right - left, MAX_GLYPH);
    int rows = min_int(bottom - top, MAX_GLYPH);
    stbtt_MakeCodepointBitmapSubpixel(&setting->font, &glyph[0][0], columns, rows, MAX_GLYPH, setting->scale,
                                      setting->scale, shift, 0, character);
    left += (int)x;
    top += baseline;
    for (int y = max_int(-top, 0); y < min_int(rows, setting->height - top); y++) {
        uint8_t *out = setting->pixels + (top + y) * setting->width;
        for (int i = max_int(-left, 0); i < min_int(columns, setting->width - left); i++) {
            out[left + i] = (uint8_t)max_int(out[left + i], glyph[y][i]);
        }
    }
}

// Leaves `*text` on the last byte of the UTF-8 character.
static int read_character(const char **text) {
    int code = (uint8_t) * *text;
    int more = utf8_extra_bytes(code);
    for (code &= more ? 0x3f >> more : 0x7f; more && utf8_is_continuation((*text)[1]); more--) {
        code = code << 6 | (*++*text & 0x3f);
    }
    return code;
}

static void typeset(struct setting *setting, const char *text) {
    int margin = setting->line_height;
    float x = (float)margin;
    int baseline = margin * 5 / 4;
    for (; *text; text++) {
        if (*text == '\n' || (*text == ' ' && x > LONGEST_LINE * (float)margin)) {
            x = (float)margin;
            baseline += setting->line_height;
        } else if (*text == '\t') {
            setting->column = max_int(setting->column, (int)x + margin);
            x = (float)setting->column;
        } else {
            int character = read_character(&text);
            int advance;
            stbtt_GetCodepointHMetrics(&setting->font, character, &advance, NULL);
            if (setting->pixels) {
                stamp(setting, character, x, baseline);
            }
            x += (float)advance * setting->scale;
            setting->width = max_int(setting->width, (int)x + margin);
        }
    }
    setting->height = baseline + margin * 3 / 4;
}

struct ink label_typeset(const char *text, int line_height) {
    struct setting setting = {.line_height = line_height};
    stbtt_InitFont(&setting.font, (const unsigned char *)viewer_fonts[0].data, 0);
    setting.scale = stbtt_ScaleForPixelHeight(&setting.font, 0.78F * (float)line_height);
    typeset(&setting, text); // finds the column,
    typeset(&setting, text); // and then the width
    setting.pixels = mem_alloc((size_t)setting.width * setting.height, 1);
    typeset(&setting, text);
    return (struct ink){setting.width, setting.height, setting.pixels};
}

static void render(struct label *label, const char *text, int line_height) {
    struct ink setting = label_typeset(text, line_height);
    glDeleteTextures(1, &label->texture);
    free(label->text);
    *label = (struct label){
        .program = label->program,
        .texture = gl_texture(&(struct gl_texture_spec){setting.width, setting.height, GL_R8, GL_RED,
                                                        GL_UNSIGNED_BYTE, setting.pixels, .smooth = true}),
        .width = setting.width,
        .height = setting.height,
        .text = mem_copy(text, strlen(text) + 1),
        .line_height = line_height,
    };
    free(setting.pixels);
}

bool label_draw(struct label *label, const char *text, const float anchor[2],
                const struct gl_target *destination, struct error *error) {
    GLuint program =
        lazy_program_use(&label->program, "shared/screen.vert", "output/label.frag", NULL, error);
    if (!program) {
        return false;
    }
    int line_height =
        (int)clamp((double)min_int(destination->width, destination->height) / LINES_IN_WINDOW, 13, 96);
    if (!label->text || strcmp(label->text, text) != 0 || label->line_height != line_height) {
        render(label, text, line_height);
    }
    int free_width = destination->width - label->width - 2 * line_height;
    int free_height = destination->height - label->height - 2 * line_height;
    glViewport(line_height + (int)(anchor[0] * (float)free_width),
               line_height + (int)((1 - anchor[1]) * (float)free_height), label->width, label->height);
    gl_set_texture(program, "ink", 0, label->texture);
    gl_set_float(program, "radius", 0.5F * (float)line_height);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisable(GL_BLEND);
    return true;
}

void label_destroy(struct label *label) {
    lazy_program_destroy(&label->program);
    glDeleteTextures(1, &label->texture);
    free(label->text);
}
