"""How food, halos, painted koi and the QR code's caption are drawn, and feeding from pond-viewer."""
import numpy as np
import pytest

from support import koi, touchscreen
from support.programs import wait_for
from support.screen import Viewer, difference, screenshot

SIZE = (480, 270)
Y, X = np.mgrid[:SIZE[1], :SIZE[0]] + 0.5
CLEAR = {"op": "look", "floor": "sand", "water_colour": "#ffffff", "clarity": 100, "reflection": 0, "caustics": 0,
         "ripple_gain": 0.1, "bump": 0}


def step(ticks):
    return {"op": "step", "ticks": ticks}


def centre(mask):
    assert mask.sum() > 10
    return np.array([X[mask].mean(), Y[mask].mean()])


def stands_out(picture, channel):
    return picture[..., channel] > 1.5 * np.delete(picture, channel, axis=2).max(axis=2)


def test_a_koi_wears_its_markings_the_right_way_round_and_leaves_no_trace(pond, shot):
    empty = shot(CLEAR, {"op": "fish", "count": 0}, {"op": "set", "damping": 20})
    # With its nose to the left, the upper rows are its right side.
    cells = np.where(koi.COLUMN > 24, koi.GREEN, np.where(koi.ROW < 16, koi.RED, koi.BLUE))
    picture = shot(koi.release(cells, id=1), step(150))
    fish = koi.painted(pond)[1]
    ahead = np.array([np.cos(np.radians(fish["angle"])), np.sin(np.radians(fish["angle"]))])
    is_new = difference(picture, empty) > 30
    red, green, blue = (centre(stands_out(picture, channel) & is_new) for channel in range(3))
    assert np.linalg.det([ahead, red - blue]) > 3 and ahead @ ((red + blue) / 2 - green) > 12
    assert (red + blue + green) / 3 == pytest.approx(np.multiply((fish["x"], fish["y"]), SIZE), abs=10)
    fading = shot({"op": "koi", "action": "remove", "id": 1}, step(170))
    assert difference(fading, empty).max() < 0.3 * difference(picture, empty).max()
    assert difference(shot(step(60)), empty).max() <= 2


def test_pellets_show_where_they_are_and_a_halo_rings_its_touch_briefly(pond, shot):
    empty = shot({**CLEAR, "floor": "pebbles", "water_colour": "#103040", "clarity": 0.1}, {"op": "set", "damping": 20})
    picture = shot({"op": "feed", "x": 0.25, "y": 0.5}, step(20),
                   {"op": "touch", "phase": "down", "x": 0.75, "y": 0.5, "depth": 0, "colour": "#00ff00"}, step(25))
    ring = (picture - empty)[..., 1] > 40
    ring[:, :240] = False
    assert centre(ring) == pytest.approx((360, 135), abs=1) and not ring[130:140, 355:365].any()
    for pellet in koi.pellets(pond):
        x, y = int(pellet["x"] * SIZE[0]), int(pellet["y"] * SIZE[1])
        assert (picture - empty)[y - 1:y + 2, x - 1:x + 2, 0].max() > 40
    assert difference(shot(step(50)), empty)[:, 240:].max() <= 2


def test_it_is_the_same_across_a_walls_seam(pond):
    pond.do(CLEAR, {"op": "wall", "rows": 1, "columns": 2, "screen_width": 800, "screen_height": 900},
            koi.release(koi.COLUMN // 6), {"op": "feed", "x": 0.5, "y": 0.2, "colour": "red"}, step(45))
    whole = screenshot(pond, SIZE, "--quality", "medium")
    halves = np.hstack([screenshot(pond, (240, 270), "--quality", "medium", "--screen", name)
                        for name in ("1-1", "1-2")])
    assert difference(whole, halves)[:, 200:280].mean() < 2 and stands_out(whole, 2)[:, 200:280].any()


def test_the_caption_stands_beside_the_qr_code(start):
    pond = start("--paused", "--grid", "64x36", "--public-url", "https://pond.example/").become_operator()
    pond.do({"op": "look", "style": "heights"})
    bare = screenshot(pond, SIZE, "--qr")
    pond.do({"op": "visitors", "caption": "Feed the koi"})
    changed = difference(screenshot(pond, SIZE, "--qr"), bare) > 20
    code = (bare > 250).all(axis=2) & (X > 300) & (Y > 140)
    assert changed.sum() > 500 and Y[changed].min() > 200 and not (changed & (X > 480 - 125) & code).any()


def test_pond_viewer_feeds_by_a_key_and_by_a_double_tap(pond, keep):
    pond.do({"op": "look", "style": "heights"}, {"op": "fish"})
    screen = keep(touchscreen.TouchScreen())
    viewer = keep(Viewer(screen, pond.url, (320, 180)))
    wait_for(lambda: pond.status()["viewers"] and viewer.pixels().std() > 1, "the viewer")

    def tap_twice():
        for number in 1, 2:
            screen.finger(number, touchscreen.BEGIN, 80, 90)
            screen.finger(number, touchscreen.END, 80, 90)
        return koi.pellets(pond)
    wait_for(tap_twice, "the food")
    screen.xdotool("mousemove", 240, 90)
    viewer.press("f")
    wait_for(lambda: any(pellet["x"] > 0.6 for pellet in koi.pellets(pond)), "the key's food")
    assert any(pellet["x"] < 0.4 for pellet in koi.pellets(pond))
