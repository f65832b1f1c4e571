#include "viewer/native/notices.h"

#include <stdio.h>
#include <string.h>

#include "common/maths.h"
#include "viewer/camera/clear_area.h"
#include "viewer/view/draw.h"
#include "viewer/view/keys.h"

enum {
    CODES_IN_PICTURE = 5 // across its shorter side
};

static bool has_qr(const struct notices *notices) {
    return notices->shows_qr && notices->knows_url;
}

static bool draw_qr(struct notices *notices, const struct stream *stream, int side,
                    const struct gl_target *target, struct error *error) {
    struct gl_target beside = *target;
    beside.width -= qr_draw(&notices->qr, side, target);
    const struct reader note = stream_note(stream, NOTE_CAPTION);
    char caption[256] = "";
    if (beside.width == target->width) {
        snprintf(caption, sizeof caption, "For a QR code, start the server\nwith --listen 0.0.0.0");
    } else if (note.left && note.left < sizeof caption) {
        memcpy(caption, note.data, note.left);
    }
    return !*caption || label_draw(&notices->caption_label, caption, (const float[]){1, 1}, &beside, error);
}

// `target` is bound, and is all or part of a picture whose shorter side is that long.
static bool draw_all(struct notices *notices, const struct view *view, int shorter_side,
                     const struct gl_target *target, struct error *error) {
    int code_side = min_int(shorter_side / CODES_IN_PICTURE, min_int(target->width, target->height) * 3 / 4);
    char help[1024];
    snprintf(help, sizeof help, "%s\nj\tThe QR code for phones\nq, Esc\tQuit", keys_help);
    return (!notices->message.size || label_draw(&notices->message_label, buffer_text(&notices->message),
                                                 (const float[]){0.5F, 1}, target, error)) &&
           (!has_qr(notices) || draw_qr(notices, &view->playout.decoder.stream, code_side, target, error)) &&
           (!notices->shows_help ||
            label_draw(&notices->help_label, help, (const float[]){0, 0}, target, error));
}

static bool update_overlay(struct notices *notices, struct view *view, int width, int height,
                           struct error *error) {
    unsigned caption_revision = view->note_revisions[NOTE_CAPTION];
    if (!view->stale && width == notices->width && height == notices->height &&
        caption_revision == notices->caption_revision) {
        return true;
    }
    notices->width = width;
    notices->height = height;
    notices->caption_revision = caption_revision;
    double *box = view->renderer.output.overlay_box;
    clear_area_find(&view->placement, box);
    placement_turn(&view->placement, &width, &height);
    const struct gl_texture_spec spec = {max_int((int)lround(width * (box[2] - box[0])), 1),
                                         max_int((int)lround(height * (box[3] - box[1])), 1),
                                         GL_RGBA8,
                                         GL_RGBA,
                                         GL_UNSIGNED_BYTE,
                                         .smooth = true};
    if (!gl_target_fit(&notices->overlay, &spec, error)) {
        return false;
    }
    gl_target_clear(&notices->overlay);
    view->renderer.output.overlay = notices->overlay.texture;
    return draw_all(notices, view, min_int(width, height), &notices->overlay, error);
}

bool notices_draw(struct notices *notices, struct view *view, const struct gl_target *destination,
                  struct error *error) {
    const bool has_any = notices->message.size || has_qr(notices) || notices->shows_help;
    if (has_any && view_has_output_pass(view)) {
        return update_overlay(notices, view, destination->width, destination->height, error) &&
               view_draw(view, destination, error);
    }
    notices->width = 0;
    view->renderer.output.overlay = 0;
    return view_draw(view, destination, error) &&
           draw_all(notices, view, min_int(destination->width, destination->height), destination, error);
}

void notices_destroy(struct notices *notices) {
    buffer_destroy(&notices->message);
    qr_destroy(&notices->qr);
    label_destroy(&notices->message_label);
    label_destroy(&notices->caption_label);
    label_destroy(&notices->help_label);
    gl_target_destroy(&notices->overlay);
}
