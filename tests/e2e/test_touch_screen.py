"""A touch screen."""
from support import touchscreen
from support.programs import wait_for
from support.screen import Viewer


def test_two_fingers_on_a_touch_screen_are_two_touches_and_no_mouse(pond, keep):
    screen = keep(touchscreen.TouchScreen())
    listener = pond.connect().listen()
    viewer = keep(Viewer(screen, pond.url, (320, 180)))
    wait_for(lambda: pond.status()["viewers"] and viewer.pixels().std() > 1, "the viewer")
    for number, phase, x, y in [(1, touchscreen.BEGIN, 80, 45), (2, touchscreen.BEGIN, 240, 135),
                                (1, touchscreen.UPDATE, 160, 45), (1, touchscreen.END, 160, 45),
                                (2, touchscreen.END, 240, 135)]:
        screen.finger(number, phase, x, y)
    touches = listener.take_touches(5)
    assert [(each["phase"], round(each["x"], 2), round(each["y"], 2)) for each in touches] == [
        ("down", 0.25, 0.25), ("down", 0.75, 0.75), ("move", 0.5, 0.25), ("up", 0.5, 0.25), ("up", 0.75, 0.75)]
    viewer.drag((32, 90))
    assert [(each["phase"], round(each["x"], 2)) for each in listener.take_touches(2)] == [("down", 0.1), ("up", 0.1)]
