#include "viewer/render/painted.h"

#include "viewer/render/shader_constants.h"

_Static_assert(MAX_GUESTS == PAINTED_ACROSS * PAINTED_ACROSS, "painted.glsl takes as many rows as columns");

static void upload(struct painted *painted, int place, const struct markings *markings) {
    if (!painted->texture) {
        painted->texture = gl_texture(&(struct gl_texture_spec){
            PAINTED_ACROSS * MARKINGS_COLUMNS, MAX_GUESTS / PAINTED_ACROSS * MARKINGS_ROWS, GL_RGBA8, GL_RGBA,
            GL_UNSIGNED_BYTE, .smooth = true});
    }
    uint8_t pixels[MARKINGS_CELLS][4];
    for (int i = 0; i < MARKINGS_CELLS; i++) {
        uint32_t srgb = markings_palette[markings->cells[i]];
        pixels[i][0] = (uint8_t)(srgb >> 16);
        pixels[i][1] = (uint8_t)(srgb >> 8);
        pixels[i][2] = (uint8_t)srgb;
        pixels[i][3] = UINT8_MAX;
    }
    glBindTexture(GL_TEXTURE_2D, painted->texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, place % PAINTED_ACROSS * MARKINGS_COLUMNS,
                    place / PAINTED_ACROSS * MARKINGS_ROWS, MARKINGS_COLUMNS, MARKINGS_ROWS, GL_RGBA,
                    GL_UNSIGNED_BYTE, pixels);
}

void painted_follow(struct painted *painted, const struct deck *deck, int ids[MAX_GUESTS]) {
    if (painted->revision == deck->revision) {
        return;
    }
    painted->revision = deck->revision;
    for (int place = 0; place < MAX_GUESTS; place++) {
        struct markings markings;
        ids[place] = deck->cards[place].size ? markings_read_card(&markings, deck_card(deck, place)) : 0;
        if (ids[place]) {
            upload(painted, place, &markings);
        }
    }
}

void painted_destroy(struct painted *painted) {
    glDeleteTextures(1, &painted->texture);
}
