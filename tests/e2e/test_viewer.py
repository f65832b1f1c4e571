"""pond-viewer in real windows."""
import numpy as np
import pytest

from support.decoder import KEY
from support.programs import run, wait_for
from support.relay import Relay
from support.screen import changed_near, difference, settled

SIZE = (320, 180)
PLAIN = {"op": "look", "style": "heights"}, {"op": "wave", "amplitude": 0.002}  # quick to draw


def test_a_drag_in_one_viewer_shows_in_another(pond, view):
    viewers = [view(pond.url, SIZE), view(pond.url, SIZE, left=400)]
    wait_for(lambda: pond.status()["viewers"] == 2, "both viewers")
    before = [settled(viewer) for viewer in viewers]
    viewers[0].drag((40, 40), (160, 40))
    wait_for(lambda: all(changed_near(viewers[1], before[1], x, 40) for x in range(40, 160, 10)), "the whole wake")
    assert difference(viewers[1].pixels(), before[1])[100:].max() == 0
    assert not changed_near(viewers[1], before[1], 100, 24)
    pond.step(30)
    wait_for(lambda: changed_near(viewers[1], before[1], 100, 24), "the wake to spread")
    assert run("pondctl", "--url", pond.url, "drop", 0.75, 0.75).returncode == 0
    wait_for(lambda: all(changed_near(*pair, 240, 135) for pair in zip(viewers, before)), "the drop in both")


@pytest.mark.parametrize("size", [(200, 400), (700, 150)])
def test_a_touch_lands_under_the_pointer_in_any_window(pond, view, size):
    pond.do(*PLAIN)
    viewer = view(pond.url, SIZE)
    viewer.screen.xdotool("windowsize", "--sync", viewer.window, *size)
    viewer.size = size
    wait_for(lambda: pond.status()["viewers"], "the viewer")
    before = settled(viewer)
    x, y = size[0] // 5, size[1] * 2 // 3
    viewer.drag((x, y))
    wait_for(lambda: changed_near(viewer, before, x, y), "the dent")
    row, column = np.unravel_index(pond.heights().argmin(), (108, 192))
    cells_per_pixel = min(192 / size[0], 108 / size[1])
    assert abs(column + 0.5 - (96 + (x + 0.5 - size[0] / 2) * cells_per_pixel)) <= 0.51
    assert abs(row + 0.5 - (54 + (y + 0.5 - size[1] / 2) * cells_per_pixel)) <= 0.51


def test_the_viewer_waits_for_the_server_and_comes_back_to_it(start, view):
    first = start("--paused", "--grid", "192x108")
    first.stop()
    viewer = view(first.url, SIZE)
    viewer.wait_for_log("waiting for it")
    for x in 80, 240:
        pond = start("--paused", "--grid", "192x108", port=first.port)
        wait_for(lambda: pond.status()["viewers"], "the viewer")
        before = settled(viewer)
        pond.do({"op": "drop", "x": x / 320, "y": 0.5, "radius": 0.1})
        wait_for(lambda: changed_near(viewer, before, x, 90), "the drop")
        live = viewer.pixels()  # `before` may still have the notice, if the first picture was slow to draw
        pond.kill()
        wait_for(lambda: not changed_near(viewer, before, x, 90), "the water to calm")
        wait_for(lambda: difference(viewer.pixels(), live)[140:].max() > 50, "the notice")
    viewer.press("q")
    assert viewer.wait() == 0, viewer.log()


@pytest.mark.parametrize("swell", [0, 0.15])
def test_a_touch_lands_under_the_pointer_with_any_camera(pond, view, swell):
    pond.do({"op": "look", "style": "heights", "height_range": 0.3, "camera": "perspective", "ripple_gain": 20},
            {"op": "wave", "amplitude": swell, "wavelength": 2.5, "angle": 60})
    viewer = view(pond.url, SIZE)
    wait_for(lambda: pond.status()["viewers"], "the viewer")
    before = settled(viewer)
    viewer.drag((100, 60), (115, 80), button=3)
    viewer.screen.xdotool("click", "--repeat", 5, "--delay", 1, 4)
    viewer.press("F3", "F3", "Left")
    wait_for(lambda: difference(viewer.pixels(), before).mean() > 5, "the camera to move")
    before = settled(viewer)
    viewer.drag((200, 110))
    wait_for(lambda: pond.heights().any(), "the touch")
    # Drawn shallow, the dent stays where it is in the picture.
    pond.do({"op": "look", "ripple_gain": 2})
    wait_for(lambda: difference(viewer.pixels(), before).max() > 2, "the dent")
    row, column = np.argwhere(difference(settled(viewer), before) > 2).mean(axis=0)
    assert abs(column - 200) < 2.5 and abs(row - 110) < 2.5


def test_keys_change_the_shared_pond(pond, view):
    pond.do({"op": "look", "ambient": 0.5, "style": "heights"}, {"op": "wave"})
    viewer = view(pond.url, (640, 360))
    wait_for(lambda: pond.status()["viewers"], "the viewer")
    before = settled(viewer)
    viewer.press("h")
    wait_for(lambda: viewer.pixels()[30:200, 20:300].mean() < 0.7 * before[30:200, 20:300].mean(), "the help")

    def value(key):
        settings, look = pond.state()["scene"]["commands"][:2]
        return {**settings, **look}[key]
    for letter, key in zip("WSRTA", ["wave_height", "wave_speed", "bump_frequency", "bump_repeat", "ambient"]):
        first = value(key)
        viewer.press(letter)
        wait_for(lambda: value(key) > first, key)
        viewer.press(letter.lower())
        wait_for(lambda: value(key) == pytest.approx(first, rel=1e-4), key)
    viewer.press("3", "space")
    wait_for(lambda: value("style") == "facets" and not pond.status()["paused"], "the water to start")
    viewer.press("Escape")
    assert viewer.wait() == 0


def test_a_damaged_frame_makes_the_viewer_ask_for_a_keyframe(pond, view, keep):
    spoiled = []

    def spoil_one_delta(data):
        at = data.find(b"POND")
        if at >= 0 and not spoiled and not data[at + 5] & KEY:
            data[at + 42] ^= 1
            spoiled.append(at)
    pond.do(*PLAIN)
    viewer = view(keep(Relay(pond.port, tamper=spoil_one_delta)).url, SIZE)
    wait_for(lambda: pond.status()["viewers"], "the viewer")
    before = settled(viewer)
    pond.do({"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.1})
    viewer.wait_for_log("checksum: asking for a keyframe")
    wait_for(lambda: changed_near(viewer, before, 160, 90), "the drop")
