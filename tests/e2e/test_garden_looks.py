"""How gardens are drawn: the hours, the weather, going from one look to another, and logos."""
import json

import numpy as np
import pytest
from PIL import Image

from support import physics, y4m
from support.pictures import data_url
from support.programs import SCENES, run
from support.screen import difference, screenshot

SIZE = 384, 216
X, Y = physics.centres(np.zeros(SIZE[::-1]))
STILL = [{"op": "look", "bump": 0, "breeze": 0}, {"op": "set", "wave_height": 0}, {"op": "remove", "name": "invite"},
         {"op": "garden", "merge": True, "koi": 0, "lilies": 0, "leaves": 0}]
MIDDLE = (abs(X - 2) < 0.7) & (abs(Y - 1.1) < 0.4)


@pytest.fixture
def garden(start):
    pond = start("--paused", "--scene", SCENES / "garden-pond.json", "--grid", "192x108")
    pond.do(*STILL)
    return pond


def take(pond, *commands):
    pond.do(*commands)
    return screenshot(pond, SIZE, "--quality", "low")


def film(pond, folder, seconds, fps, *script):
    """The brightness of each frame."""
    (folder / "show.json").write_text(json.dumps(script))
    result = run("pond-viewer", pond.url, "--script", folder / "show.json", "--video", folder / "show.y4m", "--window",
                 "%dx%d" % SIZE, "--quality", "low", "--fps", fps, "--seconds", seconds)
    assert result.returncode == 0, result.stderr
    return np.array([frame[0] for frame in y4m.split((folder / "show.y4m").read_bytes())[1]], float)


def near(x, y, radius):
    return np.hypot(X - x, Y - y) < radius


def test_night_has_a_moon_and_lanterns_that_light_the_koi_and_ripples_that_glow(garden):
    night = take(garden, {"op": "look", "ambient": 0, "sun_angle": 270},
                 {"op": "fish", "count": 1, "colour": "white", "patch_colour": "white", "seed": 4})
    moon = night[near(2, 2.25 / 4, 0.1)]
    assert np.median(moon, axis=0).min() > 200 and moon.min() > 175, "the moon is bright and white"
    assert np.ptp(moon, axis=0).min() > 25, "it has a face"
    red, green, blue = np.median(night[MIDDLE], axis=0)
    assert red < green < blue and 35 < blue < 90
    fish = garden.bodies()[0]
    lit = take(garden, {"op": "floaters", "kind": "lantern", "count": 1, "x": fish["x"], "y": fish["y"] + 0.11},
               {"op": "look", "glow": "lime"}, {"op": "drop", "x": 0.85, "y": 0.7, "radius": 0.1})
    koi = near(4 * fish["x"], 2.25 * fish["y"], 0.03)
    assert lit[koi][:, 0].mean() > night[koi][:, 0].mean() + 60
    assert (lit - night)[near(3.4, 1.575, 0.12)][:, 1].max() > 100


def test_a_breeze_moves_the_plants_and_rain_wets_the_rocks_and_otherwise_all_is_still(garden, tmp_path):
    garden.do({"op": "obstacle", "name": "island", "shape": "stone", "radius": 0.3})
    frames = film(garden, tmp_path, 12, 1, {"at": 2, "op": "look", "breeze": 1},
                  {"at": 4, "op": "look", "breeze": 0}, {"at": 4, "op": "rain", "rate": 30, "depth": 0})
    moved = np.abs(np.diff(frames, axis=0)) > 6
    bank, rock = (X < 0.15) | (Y > 2.15), near(2, 1.125, 0.15)
    assert not moved[0].any()
    assert moved[2][bank].mean() > 0.05 and moved[6][bank].mean() > 0.01 and not moved[2][rock].any()
    assert frames[11][rock].mean() < 0.93 * frames[0][rock].mean()


def test_noon_turns_to_night_with_no_jump_and_ends_as_if_it_had_always_been(garden, tmp_path):
    dusk = {"at": 0.2, "op": "look", "ambient": 0, "maples": 1, "transition": 4}
    frames = film(garden, tmp_path, 6.5, 12, dusk)
    steps, whole = np.abs(np.diff(frames, axis=0)).mean(axis=(1, 2)), np.abs(frames[-1] - frames[0]).mean()
    assert whole > 30 and steps.max() < whole / 10
    assert np.abs(film(garden, tmp_path, 0.1, 10, {"op": "wait"})[0] - frames[-1]).max() <= 1


@pytest.mark.parametrize("ink, ambient", [((16, 32, 64), 0.93), ((255, 200, 40), 0.93), ((16, 32, 64), 0)])
def test_a_logo_is_near_its_own_colour_and_stands_out_and_leaves_the_water_alone(garden, ink, ambient):
    logo = Image.new("RGBA", (120, 60))
    for left in range(0, 120, 20):
        logo.paste((*ink, 255), (left, 0, left + 10, 60))
    bare = take(garden, {"op": "look", "ambient": ambient, "sun_angle": 0})
    shown = take(garden, {"op": "look", "floor_picture": data_url(logo), "floor_picture_width": 1.2})
    stripes = np.floor((X - 1.4) / 0.1)
    inside = (abs(Y - 1.125) < 0.2) & (abs(X - 2) < 0.5) & (abs((X - 1.4) / 0.1 - stripes - 0.5) < 0.25)
    letters, gaps = (shown[inside & (stripes % 2 == parity)].mean(axis=0) for parity in (0, 1))
    assert np.abs(letters - ink).max() < 45 and abs(letters[1] - gaps[1]) > 90
    assert difference(shown, bare)[(abs(X - 2) > 0.8) | (abs(Y - 1.125) > 0.5)].max() <= 1
