"""What a finger does to the water: its size, its trembling, and its gliding between a slow sender's moves."""
import numpy as np
import pytest

from support import physics
from support.programs import RELEASE_SERVER, SCENES
from support.udp import Sender

WATER = {"op": "set", "model": "water"}
STEP = {"op": "step"}


@pytest.fixture
def water(start):
    pond = start("--paused", program=RELEASE_SERVER)
    pond.do(WATER)
    return pond


def walk(pond, speed, ticks, every=1, **keys):
    """A finger along the middle of the pond, which reports every so many ticks. Returns its connection."""
    pond.do({"op": "clear"})
    finger = pond.connect()
    for tick in range(0, ticks + 1, every):
        finger.do({"op": "touch", "phase": "move" if tick else "down", "x": 0.1 + speed * tick / 240, "y": 0.5, **keys},
                  {"op": "step", "ticks": every if tick < ticks else 1})
    return finger


def slopes(pond):
    return np.hypot(*np.gradient(pond.heights(), 1 / 192))


def test_a_walk_at_ten_hertz_is_like_one_at_sixty(water):
    def wake(every, lag, **keys):
        finger = walk(water, 2, 84, every, **keys)
        finger.do({"op": "touch", "phase": "up"}, {"op": "step", "ticks": 1 + lag})
        return water.heights()
    quick = wake(1, 0)
    assert physics.correlation(quick, wake(6, 5)) > 0.95
    assert physics.correlation(quick, wake(6, 0, glide=False)) < 0.9


def test_a_tuio_tracker_glides_under_any_model(start, keep):
    pond = start("--paused", "--grid", "192x108", "--tuio-port", 0)
    listener, tracker = pond.connect().listen(), keep(Sender(pond, "TUIO"))
    for frame, x in (1, 0.2), (2, 0.8):
        pond.step(6)
        tracker.frame(frame, [1], (1, x, 0.5))
        listener.take_touches(1)
    for ticks, drawn, undrawn in (3, 0.45, 0.6), (3, 0.75, 0.9):
        pond.step(ticks)
        track = pond.heights()[54]
        assert abs(track[round(192 * drawn)]) > 1e-3 and abs(track[round(192 * undrawn)]) < 1e-5


def test_a_quick_sender_is_not_delayed(water):
    ponds = []
    for glide in True, False:
        walk(water, 1, 20, glide=glide).do({"op": "touch", "phase": "up"})
        ponds.append(water.heights())
    assert np.array_equal(*ponds)


@pytest.mark.parametrize("speed", [0, 0.1])
def test_a_still_or_slow_finger_keeps_making_ripples(water, speed):
    water.do({"op": "set", "damping": 1.5, "edges": "absorb"})
    finger = walk(water, speed, 180, every=1 if speed else 180)
    x, y = physics.centres(water.heights())
    near = abs(np.hypot(x - 0.4 - 3 * speed, y - 1.125) - 0.15) < 0.05
    assert np.sqrt(np.mean(slopes(water)[near] ** 2)) > 0.005
    finger.do({"op": "touch", "phase": "up"}, {"op": "step", "ticks": 180})
    assert slopes(water).max() < 0.001


def test_a_fast_finger_leaves_smooth_waves(water):
    finger = walk(water, 3, 60)
    heights = water.heights()
    finger.close()
    power = abs(np.fft.fft2(np.gradient(heights)[0])) ** 2
    finer_than_four_cells = np.hypot(np.fft.fftfreq(432)[:, None], np.fft.fftfreq(768)) > 1 / 4
    assert power[finer_than_four_cells].sum() < 0.01 * power.sum() and 0.03 < slopes(water).max() < 0.4


def test_the_scene_sizes_a_touch_that_gives_no_size(pond):
    def dent(**keys):
        pond.do({"op": "clear"}, {"op": "drop", "x": 0.5, "y": 0.5, **keys})
        return pond.heights()
    plain, large = dent(), dent(radius=0.2, depth=0.03)
    pond.do({"op": "set", "touch_size": 5, "touch_strength": 3})
    assert np.array_equal(dent(), large) and np.array_equal(dent(radius=0.04, depth=0.01), plain)


@pytest.mark.parametrize("scene", ["ocean-noon", "ocean-sunset"])
def test_a_visitors_drop_shows_at_sea(start, scene):
    pond = start("--paused", "--scene", SCENES / f"{scene}.json", "--public", "touch", program=RELEASE_SERVER)
    pond.connect().do({"op": "drop", "x": 0.5, "y": 0.5})
    pond.become_operator().step(90)
    assert np.hypot(*np.gradient(pond.heights(), 120 / 768)).max() > 0.04
