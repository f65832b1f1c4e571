"""What the viewer draws, against what optics says."""
import json

import numpy as np
import pytest
from PIL import Image

from support import physics
from support.pictures import data_url
from support.programs import RELEASE_SERVER, SCENES
from support.screen import difference, screenshot

SIZE = (480, 270)
X, Y = physics.centres(np.zeros(SIZE[::-1]))
WAVE = {"op": "wave", "name": "a", "amplitude": 0.02, "wavelength": 1, "speed": 0.3}
# No sun, no reflection and no colour: only the floor, as refraction shows it.
BARE = {"op": "look", "sun_colour": "#000000", "reflection": 0, "water_colour": "#ffffff", "clarity": 100,
        "sun_angle": 90, "ambient": 1}


def flat(colour):
    return data_url(Image.new("RGB", (4, 4), colour))


def linear(picture):
    return ((picture / 255 + 0.055) / 1.055) ** 2.4


def test_the_normal_comes_from_the_summed_slope(shot):
    theta, amplitude, period = np.radians(25), 0.01, 0.3
    ripple = {"op": "wave", "bump": True, "amplitude": amplitude, "wavelength": period, "speed": period,
              "angle": 25 + 90, "phase": -90, "x": 0.5, "y": 0.5}
    waves = [{**WAVE, "angle": 70},
             {**WAVE, "name": "b", "kind": "radial", "bump": True, "x": 240.5 / 480, "y": 100.5 / 270,
              "wavelength": 0.7}]
    found = shot({"op": "look", "style": "normals"}, ripple, *waves, {"op": "step", "ticks": 13}) / 127.5 - 1

    def height(x, y):
        s = -(x - 2) * np.sin(theta) + (y - 1.125) * np.cos(theta)
        return (-amplitude * np.cos(2 * np.pi * s / period - 2 * np.pi * 13 / 60)
                + sum(physics.wave_height(wave, x, y, 13 / 60) for wave in waves))
    normal = np.dstack([height(X - 1e-5, Y) - height(X + 1e-5, Y), height(X, Y - 1e-5) - height(X, Y + 1e-5),
                        np.full_like(X, 2e-5)])
    assert np.abs(found - normal / np.linalg.norm(normal, axis=2, keepdims=True))[4:-4, 4:-4].max() < 0.012


def test_the_floor_shifts_by_snells_law(shot):
    stripes = np.broadcast_to(np.where((np.arange(960) + 30) // 60 % 2, 255, 0).astype(np.uint8), (540, 960))
    picture = shot({**BARE, "floor_depth": 0.8, "floor_picture": data_url(Image.fromarray(stripes))}, WAVE)
    row, x = linear(picture[135, :, 1]), X[0]
    incidence = np.arctan(0.02 * 2 * np.pi * np.cos(2 * np.pi * x))
    seen = x + (0.8 + 0.02 * np.sin(2 * np.pi * x)) * np.tan(incidence - np.arcsin(np.sin(incidence) / 1.333))
    edges = (np.arange(16) + 0.5) / 4
    over = row - 0.22 * row.max()  # the picture is blended in sRGB
    at = np.flatnonzero(over[:-1] * over[1:] < 0)
    found = x[at] + over[at] / (over[at] - over[at + 1]) / 120
    assert np.abs(found - edges).max() > 0.015
    assert found == pytest.approx(np.interp(edges, seen, x), abs=0.003)


@pytest.mark.parametrize("style", ["pool", "ocean"])
def test_reflection_grows_toward_the_horizon(shot, style):
    picture = shot({"op": "look", "style": style, "camera": "perspective", "camera_angle": 0, "camera_pitch": 30,
                    "camera_distance": 0.15, "sun_colour": "#000000", "reflection": 1, "water_colour": "#000000",
                    "far_colour": "#000000", "floor_picture": flat("black"), "sky_picture": flat("#a0a0a0")},
                   size=(270, 360))
    brightness = linear(picture[95:355, 125:145, 1]).reshape(13, -1).mean(axis=1)
    assert np.all(np.diff(brightness) < 0) and brightness[0] > 5 * brightness[-1]


@pytest.mark.parametrize("quality", ["lowest", "low", "medium"])
def test_caustics_brighten_under_a_crest(shot, quality):
    level = linear(shot({**BARE, "sun_colour": "#a0a0a0", "floor_picture": flat("#909090"), "caustics": 1,
                         "floor_depth": 1}, quality=quality))[135, :, 1]
    row = linear(shot({**WAVE, "amplitude": 0.012, "wavelength": 0.5}, quality=quality))[135, :, 1]
    phase = np.sin(2 * np.pi * X[0] / 0.5)
    assert row[phase > 0.9].min() > level.max() and row[phase < -0.9].max() < 0.92 * level.min()
    if quality != "lowest":
        # A thin lens squeezes the light to 1 - s of its width under a crest, and to 1 + s under a trough.
        s = (1 - 1 / 1.333) * 0.012 * (2 * np.pi / 0.5) ** 2
        gain, loss = row[phase > 0.98].mean() - level.mean(), level.mean() - row[phase < -0.98].mean()
        assert gain / loss == pytest.approx((1 + s) / (1 - s), rel=0.15)


@pytest.mark.parametrize("quality", ["lowest", "high"])
def test_a_drops_rings_are_the_boldest_thing_on_the_garden_pond(start, shot, quality):
    garden = start("--paused", "--scene", SCENES / "garden-pond.json", program=RELEASE_SERVER)
    picture = shot(*({"op": "remove", "name": name} for name in ("koi", "leaves")), {"op": "drop", "x": 0.5, "y": 0.5},
                   {"op": "step", "ticks": 60}, server=garden, quality=quality).mean(axis=2)
    contrast, away = np.hypot(*np.gradient(picture)), np.hypot(X - 2, Y - 1.125)
    assert contrast[(away > 0.13) & (away < 0.23)].mean() > 3 * contrast[(away > 0.5) & (away < 0.9)].mean()


@pytest.mark.parametrize("camera, quality, reference", [("perspective", "high", "best"), ("top", "low", "medium")])
def test_the_pools_short_cuts_keep_its_picture(shot, camera, quality, reference):
    """Level water in place of a mesh, and a floor that is baked in place of one that is traced."""
    scene = [{"op": "look", "camera": camera, "floor": "sand"}, {"op": "obstacle", "x": 0.3, "radius": 0.3},
             {**WAVE, "amplitude": 0.003}, {"op": "floaters", "kind": "ball", "x": 0.6, "y": 0.6, "size": 0.4},
             {"op": "drop", "x": 0.6, "y": 0.4, "radius": 0.2}, {"op": "step", "ticks": 20}]
    quick, slow = shot(*scene, quality=quality, size=(240, 135)), shot(quality=reference, size=(240, 135))
    assert slow.std() > 15 and difference(quick, slow).mean() < 4


def test_ripple_gain_leaves_the_caustics_alone(shot):
    floor = {**BARE, "sun_colour": "#a0a0a0", "floor_picture": flat("#909090"), "caustics": 4, "floor_depth": 1}
    dimple = {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.15, "depth": 0.0004}
    plain, raised = shot(floor, dimple), shot({"op": "look", "ripple_gain": 4})
    assert np.ptp(plain[100:170, 200:280, 1]) > 8
    assert np.ptp(raised[100:170, 200:280, 1]) < 1.6 * np.ptp(plain[100:170, 200:280, 1])


def test_deeper_water_shows_more_of_its_colour(shot):
    shallow, deep = (shot({"op": "look", "floor_picture": flat("#c0c0c0"), "floor_depth": depth}).mean(axis=(0, 1))
                     for depth in (0.1, 1.5))
    assert deep[0] / deep[2] < 0.7 * shallow[0] / shallow[2]


def test_the_ocean_is_green_looking_down_and_blue_looking_out(shot):
    picture = shot({"op": "look", "style": "ocean", "camera": "perspective", "camera_pitch": 38,
                    "sky_picture": flat("black"),
                    "sun_angle": 90, "water_colour": "#00ff00", "far_colour": "#0000ff"}, size=(200, 400))
    near, far = picture[-10:].mean(axis=(0, 1)), picture[10:20].mean(axis=(0, 1))
    assert near[1] > 2 * near[2] and far[2] > 2 * far[1]


def test_no_cell_shows_when_it_covers_many_pixels(start, shot):
    coarse = start("--paused", "--grid", "16x9")
    picture = shot({"op": "look", "style": "normals"}, {"op": "drop", "x": 0.5, "y": 0.5, "radius": 1, "depth": 0.6},
                   server=coarse)
    red = picture[125:145, 30:-30, 0].mean(axis=0)
    # A kink at a cell's edge would be a spike in the second difference. A cell is 30 pixels.
    assert np.ptp(red) > 120 and np.abs(red[:-12] - 2 * red[6:-6] + red[12:]).max() < 3


def test_facets_are_flat_and_two_to_a_cell(start, shot):
    coarse = start("--paused", "--grid", "16x9")
    picture = shot({"op": "look", "style": "facets", "sun_angle": 20},
                   {"op": "drop", "x": 0.4, "y": 0.4, "radius": 0.6, "depth": 0.1},
                   server=coarse)
    square = picture[105:135, 195:225, 1]  # between four cells' centres
    diagonal = np.add.outer(np.arange(30), np.arange(30)) - 29
    halves = square[diagonal < -1], square[diagonal > 1]
    assert max(map(np.ptp, halves)) <= 2 and abs(halves[0].mean() - halves[1].mean()) > 3
    lines = shot({"op": "look", "style": "wireframe"}, {"op": "clear"}, server=coarse)[:, :, 1].mean(axis=0)
    assert lines[15::30].min() > 1.5 * lines[30::30].max()


def test_heights_are_red_above_and_blue_below(shot):
    row = shot({"op": "look", "style": "heights", "height_range": 0.02}, WAVE)[135]
    assert row[30, 0] > 2 * row[30, 2] and row[90, 2] > 2 * row[90, 0] and row[60].min() > 215


@pytest.mark.parametrize("land", ["rock", "paving"])
def test_an_obstacle_is_drawn_dry_within_its_outline(shot, land):
    picture = shot({"op": "look", "land": land, "water_colour": "#0000ff", "clarity": 0.05, "reflection": 0},
                   {"op": "obstacle", "x": 0.4, "radius": 0.5})
    distance = np.hypot(X - 1.6, Y - 1.125)
    dry = picture[:, :, 0] > 0.7 * picture[:, :, 2]
    assert dry[distance < 0.49].mean() > 0.97 and not dry[distance > 0.54].any()


def test_a_scenes_own_pictures_reach_the_viewer_and_the_saved_state(start, shot, tmp_path):
    floor = np.random.default_rng(1).integers(0, 60, (360, 640, 3), np.uint8)  # several parts long
    floor[:180, :320, 0] = 255
    (tmp_path / "art").mkdir()
    Image.fromarray(floor).save(tmp_path / "art/fl\u00f6\u00f6r.png")
    Image.new("RGB", (64, 32), "lime").save(tmp_path / "sky.jpg")
    look = {**BARE, "reflection": 8, "floor_picture": "art/fl\u00f6\u00f6r.png", "sky_picture": "sky.jpg"}
    (tmp_path / "scene.json").write_text(json.dumps(look))
    first = start("--paused", "--scene", tmp_path / "scene.json", "--grid", "64x36")
    picture = shot(server=first)
    assert picture[60, 100, 0] > 80 > picture[200, 100, 0] and picture[200, 380].argmax() == 1
    (tmp_path / "state.json").write_text(json.dumps(first.state()))
    (tmp_path / "sky.jpg").unlink()
    assert np.array_equal(shot(server=start("--paused", "--scene", tmp_path / "state.json")), picture)


def test_every_style_draws_alike_on_opengl_es(pond):
    pond.do({"op": "look", "bump": 1, "floor": "tiles"}, WAVE, {"op": "obstacle"},
            {"op": "drop", "x": 0.3, "y": 0.5, "radius": 0.2}, {"op": "step", "ticks": 30})
    for style in "pool", "ocean", "facets", "wireframe", "heights":
        pond.do({"op": "look", "style": style, "camera": "top" if style == "pool" else "perspective"})
        desktop, es = (screenshot(pond, (160, 90), "--quality", "medium", env=env)
                       for env in (None, {"MESA_GL_VERSION_OVERRIDE": "2.1"}))
        assert desktop.std() > 5 and difference(desktop, es).mean() < 1, style


GARDEN_LIGHT = {"op": "look", "sky": "trees", "reflection": 7, "ripple_gain": 5, "water_colour": "#213a34",
                "clarity": 0.6, "floor": "sand", "caustics": 0}


def test_a_broad_slope_is_no_white_sheen_though_a_short_one_is(start, shot):
    pond = start("--paused", "--grid", "768x432")
    level = shot(GARDEN_LIGHT, server=pond, size=(640, 360))
    broad, short = (shot({"op": "clear"}, {"op": "drop", "x": 0.5, "y": 0.5, "radius": radius, "depth": radius / 50},
                         server=pond, size=(640, 360)) for radius in (0.6, 0.05))
    assert (broad - level)[..., 0].max() < 45 and (short - level)[..., 0].max() > 70


def test_raised_water_draws_no_outline_round_a_rock(pond, shot):
    level = shot(GARDEN_LIGHT, {"op": "obstacle", "radius": 0.5})
    raised = shot({"op": "drop", "x": 0.5, "y": 0.5, "radius": 100, "depth": -0.002})
    assert difference(level, raised).max() < 20


def test_numbered_marks_are_drawn_on_land_too_and_go_by_themselves(pond, shot):
    plain = shot({"op": "obstacle", "x": 0.8, "y": 0.25, "radius": 0.4})
    marked = shot({"op": "marks", "points": [[0.2, 0.25], [0.8, 0.25]], "current": 2, "duration": 0.5})
    assert marked[67, 96 - 12].max() < 40 and marked[67, 96].min() > 200  # a white 1 on black
    assert marked[67, 384 - 12] == pytest.approx([255, 209, 64], abs=3) and marked[67, 384].max() < 60
    assert "marks" not in str(pond.commands()) and np.array_equal(shot({"op": "step", "ticks": 32}), plain)
