"""The GPU's water against formulas."""
import numpy as np
import pytest

from support import physics

pytestmark = pytest.mark.solvers("cpu", "gpu")
DROP = {"op": "drop", "x": 0.5, "y": 0.5}


def test_a_drop_is_a_raised_cosine(pond):
    assert not pond.heights("total").any()
    pond.do({"op": "drop", "x": 0.25, "y": 0.8, "radius": 0.2, "depth": 0.02})
    heights = pond.heights()
    x, y = physics.centres(heights)
    assert heights.dtype == np.float32 and heights.shape == (108, 192)
    assert np.abs(heights + 0.02 * physics.bell(np.hypot(x - 1, y - 1.8), 0.2)).max() < 1e-7


def test_many_overlapping_drops_add_up(pond):
    spots = np.random.default_rng(1).random((40, 2)) * 0.2
    pond.do(*({"op": "drop", "x": x, "y": y, "radius": 0.1} for x, y in spots))
    x, y = physics.centres(pond.heights())
    expected = sum(-0.01 * physics.bell(np.hypot(x - 4 * a, y - 2.25 * b), 0.1) for a, b in spots)
    assert np.abs(pond.heights() - expected).max() < 2e-7


@pytest.mark.parametrize("grid, speed, es", [
    ("192x108", 0.4, False), ("61x35", 2, False), ("62x9", 9, False), ("63x63", 1, True)])
def test_the_step_matches_double_precision(start, solver, grid, speed, es):
    pond = start("--paused", "--grid", grid, env={"MESA_GL_VERSION_OVERRIDE": "2.1"} if es else None)
    assert ("OpenGL ES" in pond.log()) == (es and solver == "gpu")
    pond.do({"op": "set", "speed": speed}, {"op": "drop", "x": 0.97, "y": 0.1, "radius": 0.3},
            {"op": "drop", "x": 0.05, "y": 0.9, "radius": 0.25, "depth": -0.02})
    first = pond.heights()
    assert pond.step(120) == 120
    expected = physics.wave_model(first, 120, 4 / first.shape[1], speed)
    assert physics.relative_error(pond.heights(), expected) < 1e-3


@pytest.mark.parametrize("grid", ["768x432", "1280x720"])
def test_a_drop_follows_the_exact_solution(start, grid):
    pond = start("--paused", "--grid", grid)
    pond.do({**DROP, "radius": 0.12}, {"op": "step", "ticks": 60})
    heights = pond.heights()
    x, y = physics.centres(heights)
    # Denting both time levels alike starts the wave half a substep early.
    time = 1 + 0.5 / 60 / physics.substeps(0.4, 4 / heights.shape[1])
    assert physics.relative_error(heights, physics.exact_drop(np.hypot(x - 2, y - 1.125), time, 0.12, 0.01)) < 0.03


def test_analytic_waves_follow_their_formula(pond):
    waves = [
        {"op": "wave", "name": "a", "amplitude": 0.005, "wavelength": 1.2, "speed": 0.3, "angle": 30, "phase": 40},
        {"op": "wave", "name": "b", "amplitude": 0.002, "wavelength": 0.4, "speed": -0.2, "angle": 200, "x": 0.3},
        {"op": "wave", "kind": "radial", "amplitude": 0.003, "wavelength": 0.5, "speed": 0.25, "x": 0.7, "y": 0.4},
    ]
    pond.do(*waves, {"op": "wave", "name": "only light", "bump": True}, DROP, {"op": "step", "ticks": 97})
    swell = pond.heights("swell")
    x, y = physics.centres(swell)
    assert np.abs(swell - sum(physics.wave_height(wave, x, y, 97 / 60) for wave in waves)).max() < 2e-7
    assert np.array_equal(pond.heights("total"), swell + pond.heights("ripple"))
    pond.do({"op": "remove", "name": "a"}, {"op": "remove", "name": "wave-1"})
    assert np.abs(pond.heights("swell") - physics.wave_height(waves[1], x, y, 97 / 60)).max() < 2e-7


def test_the_level_returns_and_the_water_comes_to_rest(start):
    pond = start("--paused", "--grid", "64x36")
    pond.do({**DROP, "radius": 1}, {"op": "step", "ticks": 1})
    lowered = pond.heights().mean()
    pond.step(1800)
    assert lowered < -1e-3 and abs(pond.heights().mean()) < 0.03 * abs(lowered)
    pond.step(1800)
    assert pond.status()["resting"] and not pond.heights().any()


def test_changing_the_speed_keeps_the_waters_velocity(pond):
    def next_change(speed):
        pond.do({"op": "clear"}, {"op": "set", "speed": 1.12}, {**DROP, "radius": 0.6}, {"op": "step", "ticks": 10})
        before = pond.heights()
        pond.do({"op": "set", "speed": speed}, {"op": "step"})
        return pond.heights() - before
    assert physics.substeps(1.12, 4 / 192) != physics.substeps(1.13, 4 / 192)
    assert physics.relative_error(next_change(1.13), next_change(1.12)) < 0.05


def touch(phase, x, y, **more):
    return {"op": "touch", "id": 1, "phase": phase, "x": x, "y": y, **more}


def test_a_wake_is_the_same_however_seldom_it_is_sampled(pond):
    def wake(samples):
        along = np.linspace(0, 1, samples)
        pond.do({"op": "clear"},
                *(touch("move" if t else "down", 0.1 + 0.8 * t, 0.2 + 0.5 * t, radius=0.1) for t in along))
        return pond.heights()
    seldom, often = wake(2), wake(200)
    assert np.abs(seldom - often).max() < 1e-6
    deepest = seldom[:, 30:165].min(axis=0)
    assert deepest.max() < -0.0057 and deepest.min() > -0.00601


def test_touches_belong_to_their_connection_and_end_with_it(pond):
    first, second = pond.connect(), pond.connect()
    first.do(touch("down", 0.1, 0.25))
    second.do(touch("down", 0.1, 0.75))
    first.do(touch("move", 0.9, 0.25))
    heights = pond.heights()
    assert heights[27, 96] < -0.004 and not heights[35:, 30:].any()
    second.close()
    pond.connect().do(touch("move", 0.9, 0.75))
    heights = pond.heights()
    assert heights[81, 172] < -0.004 and heights[81, 96] == 0
    first.do({"op": "touch", "id": 1, "phase": "up"}, touch("move", 0.9, 0.5))
    assert pond.heights()[40, 172] == 0


def test_clear_flattens_and_may_reset_the_scene(pond):
    fresh = pond.state()["scene"]
    pond.do(DROP, {"op": "wave"}, {"op": "set", "damping": 1}, {"op": "step"}, {"op": "clear"})
    assert not pond.heights().any() and pond.heights("swell").any()
    pond.do({"op": "clear", "what": "scene"})
    assert pond.state()["scene"] == fresh
