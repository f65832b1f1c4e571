"""The `water` model, against the formula for real water."""
import itertools
import random

import numpy as np
import pytest
from scipy.fft import dctn, fft2, fftfreq

from support import physics, workloads
from support.physics import steady_wave
from support.programs import RELEASE_SERVER

pytestmark = pytest.mark.solvers("cpu", "gpu")
WATER = {"op": "set", "model": "water"}
UNDAMPED = {**WATER, "damping": 0}
DROP = {"op": "drop", "x": 0.5, "y": 0.5}
EDGES = ["reflect", "fixed", "absorb", "wrap"]


@pytest.fixture
def quick(start):
    """Paused, and without the sanitizers, for long runs on large grids."""
    return start("--paused", program=RELEASE_SERVER)


def frequency_errors(pond, width, grid, depth=0.15, slow_motion=1, edges="reflect"):
    """Of every mode from six cells to half the pond. A drop of one cell starts them all."""
    cell = width / grid[0]
    pond.do({**UNDAMPED, "size": [width, cell * grid[1]], "grid": grid, "depth": depth, "slow_motion": slow_motion,
             "edges": edges}, {"op": "clear"},
            {"op": "drop", "x": 0, "y": 0, "radius": 2 * cell} if edges == "reflect" else {**DROP, "radius": 2 * cell})
    if edges == "wrap":
        transform, k = fft2, 2 * np.pi * np.hypot(fftfreq(grid[1], cell)[:, None], fftfreq(grid[0], cell))
    else:
        transform, k = dctn, physics.wavenumbers(pond.heights(), width)
    turn = physics.water_frequency(k, depth) / slow_motion / 60
    left, errors, ticks = (k <= 2 * np.pi / (6 * cell)) & (k >= 4 * np.pi / (max(grid) * cell)), [], 1
    while left.any():  # slower modes are watched at longer intervals
        chosen = left & (turn * ticks > 0.4)
        if chosen.any():
            series = np.array([(pond.step(ticks), transform(pond.heights().astype(float))[chosen])[1]
                               for _ in range(10)])
            middle, around = series[1:-1], series[2:] + series[:-2]
            cosine = (middle.conj() * around).real.sum(0) / (2 * (abs(middle) ** 2).sum(0))
            errors += [*(np.arccos(cosine.clip(-1, 1)) / ticks / turn[chosen] - 1)]
        left, ticks = left & ~chosen, 4 * ticks
    return np.abs(errors)


@pytest.mark.parametrize("pond", [
    {"width": 4, "grid": [768, 432]},
    {"width": 2, "grid": [203, 115], "depth": 1000},
    {"width": 2, "grid": [197, 101], "edges": "wrap", "depth": 0.4},
    {"width": 0.6, "grid": [130, 67], "depth": 0.01},
    {"width": 0.1, "grid": [64, 90], "depth": 0.03, "slow_motion": 4},
    {"width": 30, "grid": [192, 108], "depth": 20},
    {"width": 2, "grid": [300, 19], "depth": 0.08},
], ids=str)
def test_frequencies_are_within_two_percent_in_every_direction(quick, pond):
    errors = frequency_errors(quick, **pond)
    assert len(errors) > 100 and errors.max() < 0.02


def test_a_drop_matches_the_exact_solution(quick):
    quick.do(UNDAMPED, DROP)
    first = quick.heights()
    quick.step(150)
    # A dent lowers the last two steps alike, so the water was at rest half way between them.
    assert physics.correlation(quick.heights(), physics.exact_water(first, 2.5 + 1 / 120)) > 0.99


def test_a_steady_finger_leaves_kelvins_wake(quick):
    speed = 0.7
    quick.do({**UNDAMPED, "depth": 2}, {"op": "stroke", "points": [[0.05, 0.5], [0.75, 0.5]], "duration": 2.8 / speed},
             {"op": "step", "ticks": 238})
    heights = quick.heights()
    x, y = physics.centres(heights)
    behind, aside = 3 - x, abs(y - 1.125)
    wake = (behind > 0.5) & (behind < 1.2)
    inside = aside < np.tan(np.radians(19.47)) * behind + 0.08  # with room for the cusps' own width
    slopes = np.hypot(*np.gradient(heights)) ** 2
    assert slopes[wake & inside].sum() > 0.9 * slopes[wake].sum()
    track = heights[216, 310:550]
    spectrum = abs(np.fft.rfft((track - track.mean()) * np.hanning(240), 8192))
    assert 8192 / 192 / spectrum.argmax() == pytest.approx(2 * np.pi * speed**2 / 9.81, rel=0.08), "the cross waves"


def test_no_grid_pattern_shows(quick):
    """A pattern would make the rings depend on where the drop falls among the pyramid's cells."""
    rings = []
    for shift in 0, 13:
        quick.do(UNDAMPED, {"op": "clear"}, {**DROP, "x": (384 + shift) / 768, "y": (216 + shift) / 432},
                 {"op": "step", "ticks": 50})
        rings.append(np.array(np.gradient(quick.heights()[116 + shift:316 + shift, 284 + shift:484 + shift])))
    assert physics.relative_error(*rings) < 0.02


@pytest.mark.parametrize("angle", [0, 45, 17])
def test_under_one_percent_gets_through_the_thinnest_wall(quick, angle):
    quick.do({**UNDAMPED, "size": [2, 1.125], "grid": [384, 216], "depth": 1},
             {"op": "obstacle", "width": 0.001, "height": 20, "angle": angle}, {**DROP, "x": 0.35, "radius": 0.1},
             {"op": "step", "ticks": 200})
    heights = quick.heights()
    x, y = physics.centres(heights, 2)
    beyond = (x - 1) * np.cos(np.radians(angle)) + (y - 0.5625) * np.sin(np.radians(angle)) > 0
    assert np.abs(heights[beyond]).max() < 0.01 * np.abs(heights[~beyond]).max()


def echo(pond, edges, width):
    """The heights along a line 0.9 m from the left edge. Echoes come to it at up to 45 degrees from the sponge."""
    pond.do({**UNDAMPED, "size": [width, 2.5], "grid": [round(192 * width), 480], "edges": edges, "edges_y": "absorb"},
            {"op": "clear"}, {**DROP, "x": (width - 1.6) / width, "y": 0.28})
    return np.array([(pond.step(12), pond.heights()[134:354, round(192 * (width - 1.6))])[1] for _ in range(45)])


def test_under_five_percent_comes_back_from_an_absorbing_edge(quick):
    endless, mirrored, absorbed = echo(quick, "absorb", 4.5), echo(quick, "reflect", 2.5), echo(quick, "absorb", 2.5)
    assert np.abs(absorbed - endless).max() < 0.05 * np.abs(mirrored - endless).max()


def test_a_source_has_its_amplitude_and_shallows_shorten_its_waves(quick):
    source = {"op": "source", "name": "s", "x": 0.5, "y": 0.5, "frequency": 3.75, "amplitude": 0.002}
    quick.do({**UNDAMPED, "size": [3, 1], "grid": [384, 128], "edges": "absorb"}, source, {"op": "step", "ticks": 300})
    assert abs(steady_wave(quick, 16)[64, 192 + 14]) == pytest.approx(0.002, rel=0.15)
    quick.do({"op": "clear"}, {"op": "set", "edges_y": "wrap"}, {**source, "x": 0.2, "y": -1, "y2": 2},
             {"op": "obstacle", "x": 1, "width": 3, "height": 9, "speed_factor": 0.75}, {"op": "step", "ticks": 900})
    wave = steady_wave(quick, 16)[64]
    deep, shallow = (abs(np.fft.fft(part * np.hanning(80), 8192)).argmax() for part in (wave[100:180], wave[220:300]))
    deep, shallow = 2 * np.pi * abs(fftfreq(8192, 1 / 128)[[deep, shallow]])
    assert np.abs(wave[100:180]).mean() == pytest.approx(0.002, rel=0.1)
    assert physics.water_frequency(deep) == pytest.approx(2 * np.pi * 3.75, rel=0.02)
    assert 0.75 * physics.water_frequency(shallow) == pytest.approx(2 * np.pi * 3.75, rel=0.02)


def test_it_comes_to_rest_and_replays_bit_for_bit(start):
    ponds = [start("--paused", "--grid", "101x57") for _ in range(2)]
    for pond in ponds:
        pond.do({**WATER, "damping": 1}, *workloads.ROCKS, {"op": "rain", "rate": 30})
        workloads.play(connection := pond.connect(), workloads.busy_touches(), 40)
        connection.do(*({"op": "touch", "id": finger, "phase": "up"} for finger in range(6)))
    assert np.array_equal(ponds[0].heights(), ponds[1].heights()) and ponds[0].heights().any()
    ponds[0].do({"op": "remove", "name": "rain"}, {"op": "step", "ticks": 900})
    assert not ponds[0].heights().any()


def test_no_accepted_pond_blows_up(quick):
    chance, accepted = random.Random(15), 0
    for _ in range(16):
        grid, cell = [chance.randint(8, 90), chance.randint(8, 90)], 10 ** chance.uniform(-2.7, 0)
        status, reply = quick.post({
            **UNDAMPED, "grid": grid, "size": [max(cell, 0.05 / min(grid)) * 1.001 * side for side in grid],
            "depth": 10 ** chance.uniform(-3, 3), "edges": chance.choice(EDGES), "edges_y": chance.choice(EDGES)})
        if status != 200:
            assert '"water"' in reply["error"]["message"]
            continue
        accepted += 1
        quick.do({"op": "clear"}, *(
            {"op": "obstacle", "name": f"o{i}", "x": chance.random(), "y": chance.random(),
             "angle": 90 * chance.random(), "width": cell * chance.uniform(1, 30),
             "height": cell * chance.uniform(1, 9), "speed_factor": chance.choice([0, 0, 0.3, 0.8])} for i in range(6)))
        quick.do(*({**DROP, "x": chance.random(), "y": chance.random(), "radius": cell * chance.choice([1, 3, 20]),
                    "depth": 0.001} for _ in range(12)))
        first = np.linalg.norm(quick.heights())
        quick.step(250)
        assert np.linalg.norm(quick.heights()) <= 3 * first, quick.commands()
    assert accepted > 9


@pytest.mark.solvers("cpu")
def test_ordinary_ponds_are_accepted_at_any_depth(pond):
    for width, grid in itertools.product([1, 4, 16, 120], [[32, 18], [64, 36], [192, 108]]):
        pond.do(*({**WATER, "size": [width, width * 9 / 16], "grid": grid, "depth": depth}
                  for depth in (0.05, 0.15, 0.6, 3, 1000)))
        assert pond.commands()[0]["model"] == "water"


@pytest.mark.parametrize("settings, advice", [
    ({"size": [0.06, 0.06], "grid": [2000, 2000]}, "too quick"),
    ({"size": [2000, 1125], "depth": 0.001}, "too slow"),
    ({"size": [4, 0.05], "grid": [720, 9], "depth": 1}, "too narrow"),
])
@pytest.mark.solvers("cpu")
def test_water_that_it_cannot_follow_is_refused(pond, settings, advice):
    status, reply = pond.post({**WATER, **settings})
    assert status == 400 and advice in reply["error"]["message"]
