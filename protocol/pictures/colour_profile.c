#include "protocol/pictures/colour_profile.h"

#include <lcms2.h>
#include <string.h>

// Returns NULL unless the profile is one for `format`.
static cmsHTRANSFORM to_srgb(const struct buffer *profile, cmsUInt32Number format) {
    cmsHPROFILE from = profile->size ? cmsOpenProfileFromMem(profile->data, profile->size) : NULL;
    if (!from) {
        return NULL;
    }
    cmsHPROFILE srgb = cmsCreate_sRGBProfile();
    cmsHTRANSFORM transform = cmsCreateTransform(from, format, srgb, TYPE_RGBA_8, INTENT_PERCEPTUAL, 0);
    cmsCloseProfile(srgb);
    cmsCloseProfile(from);
    return transform;
}

static void apply_to_greys(cmsHTRANSFORM transform, struct pixels *pixels) {
    uint8_t table[256][4];
    for (int grey = 0; grey < 256; grey++) {
        cmsDoTransform(transform, &(uint8_t){grey}, table[grey], 1);
    }
    for (size_t i = 0; i < pixels_count(pixels); i++) {
        memcpy(pixels->data + 4 * i, table[pixels->data[4 * i]], 3);
    }
}

// Little CMS leaves the fourth channel as it finds it.
void colour_profile_apply(const struct buffer *profile, struct pixels *pixels) {
    cmsHTRANSFORM colours = to_srgb(profile, TYPE_RGBA_8);
    cmsHTRANSFORM greys = colours ? NULL : to_srgb(profile, TYPE_GRAY_8);
    if (colours) {
        cmsDoTransform(colours, pixels->data, pixels->data, pixels_count(pixels));
        cmsDeleteTransform(colours);
    } else if (greys) {
        apply_to_greys(greys, pixels);
        cmsDeleteTransform(greys);
    }
}

void colour_profile_apply_cmyk(const struct buffer *profile, struct pixels *pixels) {
    cmsHTRANSFORM transform = to_srgb(profile, TYPE_CMYK_8_REV);
    bool has_profile = transform != NULL;
    if (has_profile) {
        cmsDoTransform(transform, pixels->data, pixels->data, pixels_count(pixels));
        cmsDeleteTransform(transform);
    }
    for (size_t i = 0; i < pixels_count(pixels); i++) {
        uint8_t *pixel = pixels->data + 4 * i;
        for (int c = 0; !has_profile && c < 3; c++) {
            pixel[c] = (uint8_t)((pixel[c] * pixel[3] + 127) / 255);
        }
        pixel[3] = 255;
    }
}
