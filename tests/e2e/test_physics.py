"""Models, edges, obstacles and sources, against what physics says."""
import random

import numpy as np
import pytest
from PIL import Image
from scipy.special import hankel1

from support import physics, workloads
from support.decoder import Decoder
from support.pictures import data_url
from support.physics import steady_wave
from support.programs import RELEASE_SERVER
from support.workloads import ROCKS

pytestmark = pytest.mark.solvers("cpu", "gpu")
MODELS = ["wave", "verlet", "spring", "classic"]
EDGES = ["reflect", "fixed", "absorb", "wrap"]
DROP = {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.12}
CORNER_DROP = {"op": "drop", "x": 0.93, "y": 0.1, "radius": 0.2}


def verlet(now, before):
    return 0.98 * (2 * now - before + physics.laplacian(now))


def spring(now, before, k=0.3, a=0.4, b=1.1):
    edges, corners = physics.sums(now)
    velocity = now - before + k * b * (edges - 4 * now) + k * a * (corners - 4 * now)
    return now + velocity


def classic(now, before):
    new = physics.sums(now, "constant")[0] / 2 - before
    return new - new / 20


@pytest.mark.parametrize("rule", [verlet, spring, classic])
def test_each_model_follows_its_formula(pond, rule):
    pond.do({"op": "set", "model": rule.__name__, "damping": 0, "k": 0.3, "a": 0.4, "b": 1.1, "attenuation": 20},
            CORNER_DROP)
    now = before = pond.heights().astype(float)
    for _ in range(50):
        now, before = rule(now, before), now
    pond.step(50)
    assert physics.relative_error(pond.heights(), now) < 2e-3


@pytest.mark.solvers("cpu")
def test_unstable_springs_are_refused(pond):
    for springs in {"k": 0.5, "a": 0, "b": 1}, {"k": 0.3, "a": 1.2, "b": 1}:
        status, reply = pond.post({"op": "set", "model": "spring", **springs})
        assert status == 400 and '"k" must be at most' in reply["error"]["message"]


@pytest.mark.parametrize("edges, mode", [("fixed", "constant"), ("wrap", "wrap")])
def test_fixed_and_wrapped_edges(start, edges, mode):
    pond = start("--paused", "--grid", "95x53")
    pond.do({"op": "set", "edges": edges}, CORNER_DROP)
    first = pond.heights()
    pond.step(150)
    assert physics.relative_error(pond.heights(), physics.wave_model(first, 150, 4 / 95, mode=mode)) < 1e-3


@pytest.mark.parametrize("axis, speed, radius", [(0, 0.4, 0.04), (1, 0.4, 0.04), (0, 1.3, 0.2), (1, 0.1, 0.04)])
def test_under_two_percent_comes_back_from_an_absorbing_edge(start, axis, speed, radius):
    def along(long, short):
        return [long, short] if axis == 0 else [short, long]
    pond = start("--paused")
    pond.do({"op": "set", "size": along(1, 1 / 12), "grid": along(192, 16), "speed": speed, "damping": 0,
             **dict(zip(["edges", "edges_y"], along("absorb", "wrap")))},
            {"op": "stroke", "points": [along(0.5, -1), along(0.5, 2)], "duration": 0, "radius": min(radius, 0.04)}
            if radius < 0.1 else {"op": "drop", "x": 0.5, "y": 0.5, "radius": radius})
    pond.step(round(0.25 / speed * 60))
    outgoing = np.abs(pond.heights().mean(axis)).max()
    pond.step(round(0.55 / speed * 60))
    assert outgoing > 1e-3 and np.abs(pond.heights().mean(axis)).max() < 0.02 * outgoing


def test_waves_are_as_fast_along_a_diagonal_as_along_an_axis(start):
    pond = start("--paused", "--size", "2x2", "--grid", "385x385")
    pond.do({**DROP, "radius": 0.06}, {"op": "step", "ticks": 120})
    heights = pond.heights()

    def trough(line, spacing):
        i = line.argmin()
        return (i + (line[i - 1] - line[i + 1]) / (2 * (line[i - 1] - 2 * line[i] + line[i + 1]))) * spacing
    straight, slanted = trough(heights[192, 192:], 2 / 385), trough(heights.diagonal()[192:], 2**0.5 * 2 / 385)
    assert straight == pytest.approx(0.8, abs=0.03) and slanted == pytest.approx(straight, rel=0.005)


@pytest.mark.parametrize("edges", EDGES)
def test_energy_never_grows(start, edges):
    """The scheme's own energy, on a grid so coarse that a tick is one substep."""
    pond = start("--paused", "--grid", "96x54")
    connection = pond.connect()
    connection.do({"op": "set", "edges": edges, "damping": 0, "speed": 2}, *ROCKS, {**DROP, "radius": 0.25},
                  {"op": "obstacle", "x": 0.2, "y": 0.7, "width": 1, "height": 0.6, "angle": 20, "speed_factor": 0.5})
    speed = Decoder().apply(connection.subscribe()).layers[0].medium / 128
    water = speed > 0
    mode = {"reflect": "edge", "fixed": "constant", "absorb": "reflect", "wrap": "wrap"}[edges]
    share = np.ones_like(speed)  # the rim cells of an absorbing pond are half cells
    if edges == "absorb":
        share[[0, -1]] /= 2
        share[:, [0, -1]] /= 2
    dry = physics.sums(1.0 - water, mode)
    energies, before = [], pond.heights().astype(float)
    for _ in range(200):
        pond.step(1)
        now = pond.heights().astype(float)
        force = physics.laplacian(before, mode) + (0.5 * dry[0] + 0.25 * dry[1]) * before
        moving = ((now - before) ** 2 + (0.05 / 60) ** 2 * now * before)[water] / speed[water] ** 2
        energies.append(np.sum(share[water] * (moving - (2 / 60 * 24) ** 2 * (now * force)[water])))
        before = now
    assert np.all(np.diff(energies) < 1e-5 * energies[0])
    assert energies[-1] < 0.5 * energies[0] if edges == "absorb" else energies[-1] > 0.999 * energies[0]


def test_a_source_has_the_amplitude_asked_for(start):
    pond = start("--paused", "--size", "2x2", "--grid", "256x256")
    source = {"op": "source", "name": "s", "x": 0.5, "y": 0.5, "frequency": 3, "amplitude": 0.002}
    pond.do({"op": "set", "damping": 0, "edges": "absorb"}, source, {"op": "step", "ticks": 120})
    assert abs(steady_wave(pond, 20)[128, 128 + 17]) == pytest.approx(0.002, rel=0.06)
    pond.do({"op": "clear"}, {"op": "set", "edges_y": "wrap"}, {**source, "y": -1, "y2": 2},
            {"op": "step", "ticks": 200})
    assert np.abs(steady_wave(pond, 20)[:, 150:200]) == pytest.approx(0.002, rel=0.06)


def test_double_slit_fringes_fall_where_theory_puts_them(start):
    pond = start("--paused", "--size", "2x3", "--grid", "256x384")
    walls = [(0.5, 0.45), (0.5 - 1.025 / 3, 1.5), (0.5 + 1.025 / 3, 1.5)]  # two 5 cm slits, 50 cm apart
    pond.do({"op": "set", "damping": 0.05, "edges": "absorb"},
            {"op": "source", "x": 0.05, "y": -1, "y2": 2, "frequency": 3},
            *({"op": "obstacle", "x": 0.15, "y": y, "width": 0.02, "height": height} for y, height in walls),
            {"op": "step", "ticks": 320})
    column = 170
    found = np.abs(steady_wave(pond, 20))[:, column]
    x, y = (column + 0.5) / 128 - 0.31, (np.arange(384) + 0.5) / 128 - 1.5
    theory = np.abs(sum(hankel1(0, 2 * np.pi * 3 / 0.4 * np.hypot(x, y - slit)) for slit in (-0.25, 0.25)))

    def dark_fringes(profile):
        return [y[i] for i in range(100, 284) if profile[i] == profile[i - 8:i + 9].min()]
    assert len(dark_fringes(theory)) == 4
    assert dark_fringes(found) == pytest.approx(dark_fringes(theory), abs=0.02)


def test_shallows_bend_waves_by_snells_law(start):
    pond = start("--paused", "--size", "2x2", "--grid", "384x384")
    slant = np.radians(40)
    shore = [[0.4 - np.tan(slant), -0.5], [2, -0.5], [2, 1.5], [0.4 + np.tan(slant), 1.5]]
    pond.do({"op": "set", "damping": 0.1, "edges": "absorb"},
            {"op": "obstacle", "points": shore, "speed_factor": 0.625},
            {"op": "source", "x": 0.02, "y": -1, "y2": 2, "frequency": 3}, {"op": "step", "ticks": 330})
    wave = steady_wave(pond, 20)[130:190, 190:250]
    kx, ky = np.angle(np.sum(wave[:, 1:] * wave[:, :-1].conj())), np.angle(np.sum(wave[1:] * wave[:-1].conj()))
    refracted = slant + np.arctan(ky / kx)  # the shore's normal points 40 degrees up from +x
    assert np.degrees(refracted) == pytest.approx(np.degrees(np.arcsin(0.625 * np.sin(slant))), abs=1)
    assert np.hypot(kx, ky) * 192 == pytest.approx(2 * np.pi * 3 / (0.625 * 0.4), rel=0.02)


@pytest.mark.parametrize("model", MODELS)
def test_the_mean_level_returns_to_rest(start, model):
    pond = start("--paused", "--grid", "64x36")
    pond.do({"op": "set", "model": model}, *ROCKS, {"op": "rain", "rate": 200, "radius": 0.1},
            {"op": "step", "ticks": 600})
    lowered = pond.heights().mean()
    pond.do({"op": "remove", "name": "rain"}, {"op": "step", "ticks": 2400})
    assert abs(lowered) > 1e-5 and abs(pond.heights().mean()) <= 0.01 * abs(lowered)


def medium_of(pond):
    return Decoder().apply(pond.connect().subscribe()).layers[0].medium


def test_obstacles_have_their_shapes(pond):
    x, y = physics.centres(pond.heights())
    turned = (x - 2) * np.cos(0.5) + (y - 0.9) * np.sin(0.5), (y - 0.9) * np.cos(0.5) - (x - 2) * np.sin(0.5)
    disc = np.hypot(x - 1, y - 1.125) < 0.5
    for shape, solid in [
            ({"x": 0.25, "radius": 0.5}, disc), ({"x": 0.25, "radius": 0.5, "invert": True}, ~disc),
            ({"y": 0.4, "width": 2, "height": 0.5, "angle": np.degrees(0.5)},
             (abs(turned[0]) < 1) & (abs(turned[1]) < 0.25)),
            ({"points": [[0.101, -1], [0.101, 0.901], [2, -1]]},
             (x > 0.404) & (y / 2.25 < 0.901 - (x / 4 - 0.101) * 1.901 / 1.899))]:
        pond.do({"op": "obstacle", "name": "it", **shape}, {**DROP, "radius": 9}, {"op": "step"})
        assert np.array_equal(medium_of(pond) == 0, solid) and np.array_equal(pond.heights() == 0, solid)
    pond.do({"op": "remove", "name": "it"})
    assert np.all(medium_of(pond) == 128)


@pytest.mark.parametrize("angle", [0, 45, 17])
def test_the_thinnest_wall_does_not_leak(pond, angle):
    pond.do({"op": "obstacle", "width": 0.001, "height": 20, "angle": angle}, {**DROP, "x": 0.35},
            {"op": "step", "ticks": 200})
    x, y = physics.centres(pond.heights())
    beyond = (x - 2) * np.cos(np.radians(angle)) + (y - 1.125) * np.sin(np.radians(angle)) > 0
    assert pond.heights().any() and not pond.heights()[beyond].any()


@pytest.mark.solvers("cpu")
def test_masks_of_every_kind_of_png_agree(pond):
    grey = np.full((90, 160), 255, np.uint8)
    grey[:45, :40], grey[45:, 80:] = 0, 102
    image = Image.fromarray(grey)
    clear = Image.merge("LA", [Image.new("L", image.size), Image.fromarray(255 - grey)])
    for kind in image, image.convert("RGB"), image.convert("P"), Image.fromarray(grey.astype(np.uint16) * 257), clear:
        pond.do({"op": "obstacle", "name": "it", "picture": data_url(kind), "speed_factor": 0.25})
        assert medium_of(pond)[[20, 80, 80], [20, 20, 150]].tolist() == [32, 128, 70], kind.mode
    pond.do({"op": "obstacle", "name": "it", "picture": data_url(image, "jpeg")})
    assert medium_of(pond)[[20, 80, 80], [20, 20, 150]].tolist() == [0, 128, 0]


def test_rain_follows_its_seed_and_rate(pond):
    def rain(seed):
        pond.do({"op": "clear"}, {"op": "set", "damping": 0, "speed": 0.01},
                {"op": "rain", "seed": seed, "rate": 300, "radius": 0.06, "variety": 0}, {"op": "step", "ticks": 120})
        return pond.heights()
    first = rain(5)
    assert np.array_equal(first, rain(5)) and not np.array_equal(first, rain(6))
    drop_volume = 0.005 * 0.06**2 * (np.pi / 2 - 2 / np.pi)
    assert -first.mean() * 9 / drop_volume == pytest.approx(600, rel=0.12)


def test_a_stroke_is_a_finger_at_an_even_speed(pond):
    pond.do({"op": "stroke", "points": [[0.1, 0.2], [0.2, 0.2], [0.2, 0.2], [0.5, 0.2]], "duration": 0.5},
            {"op": "step", "ticks": 40})
    stroked = pond.heights()
    moves = [[{"op": "touch", "phase": "move", "x": x, "y": 0.2}, {"op": "step"}] for x in np.linspace(0.1, 0.5, 31)]
    pond.do({"op": "clear"}, moves[0][0], *sum(moves[1:], []), {"op": "step", "ticks": 10})
    assert physics.relative_error(stroked, pond.heights()) < 1e-4


def random_command(chance):
    def spot():
        return {"x": chance.random(), "y": chance.random()}

    def extreme(low, high):
        return chance.choice([low, high, low * (high / low) ** chance.random()])

    def points():
        return [[chance.uniform(-1, 2), chance.uniform(-1, 2)] for _ in range(5)]
    name = chance.choice("abc")
    return chance.choice([
        {"op": "set", "model": chance.choice(MODELS), "speed": extreme(0.01, 50), "damping": chance.choice([0, 0, 20])},
        {"op": "set", "edges": chance.choice(EDGES), "edges_y": chance.choice(EDGES)},
        {"op": "set", "k": chance.choice([0.49, 0.001]), "a": chance.choice([0, 0.5]),
         "attenuation": extreme(2, 10000)},
        {"op": "drop", **spot(), "radius": extreme(0.001, 100), "depth": chance.choice([-1, 1]) * extreme(0.001, 1)},
        {"op": "stroke", "points": points(), "duration": chance.choice([0, 0.1]), "depth": extreme(0.001, 1)},
        {"op": "source", "name": "s" + name, **spot(), "x2": chance.random(), "frequency": extreme(0.01, 15),
         "amplitude": extreme(0.001, 0.5)},
        {"op": "rain", "rate": extreme(1, 300), "radius": extreme(0.001, 1)},
        {"op": "obstacle", "name": name, **spot(), "radius": extreme(0.001, 1),
         "speed_factor": chance.choice([0, 0.001, 0.5])},
        {"op": "obstacle", "name": name, "points": points()},
        {"op": "clear", "what": chance.choice(["ripples", "scene"])},
    ])


@pytest.mark.parametrize("seed", range(3))
def test_no_command_blows_the_water_up_or_breaks_the_streams_bound(start, seed):
    pond = start("--paused", "--grid", "45x26")
    connection = pond.connect()
    connection.subscribe()
    decoder, chance = Decoder(), random.Random(seed)
    for _ in range(150):
        command = random_command(chance)
        connection.do(command, {"op": "step", "ticks": chance.choice([1, 4])})
        heights = pond.heights()
        assert np.abs(heights).max() <= 1, command
        assert np.abs(decoder.apply_all(connection.take_frames()).ripple() - heights).max() <= 0.00002, command


@pytest.mark.parametrize("model", MODELS)
def test_every_model_is_stable_at_its_limit_and_needs_no_corrections(start, model):
    pond = start("--paused", "--grid", "45x26")
    connection = pond.connect()
    for edges in EDGES:
        connection.do({"op": "clear"},
                      {"op": "set", "model": model, "edges": edges, "damping": 0, "speed": 4.79, "k": 0.49,
                       "attenuation": 10000}, *ROCKS[:2], {**ROCKS[2], "speed_factor": 0.3})
        decoder = Decoder().apply(connection.subscribe())
        connection.take_frames()
        connection.do({**CORNER_DROP, "radius": 0.09}, {"op": "step", "ticks": 40})
        assert all((8, 0) not in decoder.apply(frame).sections for frame in connection.take_frames())
        assert decoder.tick == pond.state()["tick"] and np.abs(decoder.ripple() - pond.heights()).max() <= 0.00002
        assert np.abs(decoder.ripple()).max() > 0.0001
        connection.do({"op": "subscribe", "frames": False}, {"op": "status"})
        pond.step(2000)
        assert np.abs(pond.heights()).max() < 0.01


@pytest.mark.solvers("gpu")
def test_busy_water_with_rocks_stays_within_its_bandwidth(start):
    connection = start("--paused", program=RELEASE_SERVER).connect()
    connection.do(*ROCKS)
    assert workloads.megabits(connection, workloads.busy(), 120) < 2.2


def test_changing_the_waves_speed_makes_no_jump(pond):
    wave = {"op": "wave", "amplitude": 0.005, "wavelength": 1, "speed": 0.3}
    pond.do(wave, {"op": "step", "ticks": 500})
    before = pond.heights("swell")
    pond.do({"op": "set", "wave_speed": 3})
    assert np.array_equal(pond.heights("swell"), before)
    pond.do({"op": "set", "wave_height": 2}, {"op": "step", "ticks": 10})
    expected = 2 * physics.wave_height(wave, *physics.centres(before), (500 + 3 * 10) / 60)
    assert np.abs(pond.heights("swell") - expected).max() < 2e-7
