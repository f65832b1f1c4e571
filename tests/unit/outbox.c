// The server's outboxes.
#include "server/peers/outbox.h"
#include "tests/unit/check.h"

static bool add(struct outbox *outbox, bool binary, size_t size) {
    struct buffer bytes = {0};
    buffer_extend(&bytes, size);
    struct message *message = message_create(&bytes, binary ? MESSAGE_FRAME : MESSAGE_REPLY);
    bool added = outbox_add(outbox, message);
    message_release(message);
    return added;
}

TEST(a_full_outbox_drops_frames_but_keeps_replies_and_what_it_has_begun) {
    struct outbox outbox = {0};
    for (int i = 0; i < OUTBOX_MAX_FRAMES; i++) {
        assert_true(add(&outbox, true, 10));
    }
    assert_false(add(&outbox, true, 10));
    assert_true(add(&outbox, false, 7));
    outbox.sent = 3;
    outbox_drop_frames(&outbox);
    assert_int_equal(outbox.bytes, 17);
    outbox_drop_first(&outbox);
    assert_int_equal(outbox_first(&outbox)->kind, MESSAGE_REPLY);
    outbox_destroy(&outbox);
}

TEST(a_huge_keyframe_does_not_crowd_out_the_frames_behind_it) {
    struct outbox outbox = {0};
    assert_true(add(&outbox, true, (size_t)2 * OUTBOX_MAX_FRAME_BYTES));
    assert_true(add(&outbox, true, OUTBOX_MAX_FRAME_BYTES + 1));
    assert_false(add(&outbox, true, 1));
    outbox_destroy(&outbox);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_outbox_drops_frames_but_keeps_replies_and_what_it_has_begun),
        cmocka_unit_test(a_huge_keyframe_does_not_crowd_out_the_frames_behind_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
