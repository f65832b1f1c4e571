"""How fish, floaters and the garden are drawn."""
import numpy as np
from PIL import Image

from support import physics
from support.pictures import data_url
from support.programs import SCENES
from support.screen import difference

SIZE = (480, 270)
X, Y = physics.centres(np.zeros(SIZE[::-1]))
GREY_FLOOR = {"op": "look", "floor_picture": data_url(Image.new("RGB", (4, 4), "#909090")), "water_colour": "#ffffff",
              "clarity": 100, "reflection": 0, "ambient": 0.8, "sun_angle": 180, "floor_depth": 1}


def centre(mask):
    assert mask.sum() > 100
    return np.array([X[mask].mean(), Y[mask].mean()])


def redness(picture):
    return picture[..., 0] - picture[..., 1]


def test_a_fish_is_under_the_water_where_the_server_says(pond, shot):
    bare = shot(GREY_FLOOR)
    still = shot({"op": "fish", "count": 1, "size": 0.8, "seed": 4, "colour": "#ff2000", "patch_colour": "#ff2000"})
    fish = pond.bodies()[0]
    place = centre(redness(still) > 60)
    assert np.hypot(*(place - (4 * fish["x"], 2.25 * fish["y"]))) < 0.06
    shadow = centre((still[..., 0] < bare[..., 0] - 15) & (redness(still) < 15)) - place
    assert 0.2 < shadow[0] < 0.7 and abs(shadow[1]) < 0.1, "it falls away from the sun"
    tilt = {"op": "wave", "bump": True, "amplitude": 0.5, "wavelength": 24, "speed": 0, "x": fish["x"], "y": fish["y"]}
    refracted = centre(redness(shot(tilt)) > 60) - place
    assert 0.008 < abs(refracted[0]) < 0.02 and abs(refracted[1]) < 0.003
    murky = shot({"op": "look", "water_colour": "#005040", "clarity": 0.4})
    assert murky[..., 0][redness(still) > 60].mean() < 0.8 * still[..., 0][redness(still) > 60].mean()


def test_a_picture_floats_upright_with_its_alpha_and_tilts_with_the_water(shot):
    logo = Image.new("RGBA", (64, 32))
    logo.paste("red", (0, 0, 32, 16))
    bare = shot(GREY_FLOOR)
    level = shot({"op": "floaters", "picture": data_url(logo), "size": 1.2, "x": 0.5, "y": 0.5})
    red = redness(level) > 60
    assert np.allclose([X[red].min(), X[red].max(), Y[red].min(), Y[red].max()], [1.4, 2, 0.825, 1.125], atol=0.015)
    assert difference(level, bare)[(Y > 1.25) | (X < 1.3)].max() <= 1
    assert (level[..., 0] < bare[..., 0] - 15)[(X > 2.05) & (Y < 1.125)].sum() > 500, "its shadow"
    toward, away = (shot({"op": "wave", "name": "a", "amplitude": 0.1, "wavelength": 4, "x": 0.5, "phase": phase})
                    for phase in (0, 180))
    assert abs(toward[..., 0][red].mean() - away[..., 0][red].mean()) > 8


def test_the_floor_of_a_long_wall_does_not_repeat(start, shot):
    pond = start("--paused", "--size", "6x1", "--grid", "192x32")
    floor = shot({"op": "look", "reflection": 0, "floor_scale": 0.8}, server=pond,
                 size=(1200, 200), quality="low")[..., 1]
    detail = np.diff(floor, axis=1)
    likeness = [np.corrcoef(detail[:, :300].ravel(), detail[:, shift:shift + 300].ravel())[0, 1]
                for shift in range(9, 890)]
    assert max(likeness) < 0.2


def test_the_gardens_bank_is_green_and_its_islands_are_stone_with_a_wet_line(start, shot):
    garden = start("--paused", "--scene", SCENES / "garden-pond.json", "--grid", "384x216")
    picture = shot({"op": "obstacle", "name": "island", "radius": 0.3}, server=garden)
    corner, away = picture[:40, :40].mean(axis=(0, 1)), np.hypot(X - 2, Y - 1.125)
    assert corner[1] > corner[0] > 1.3 * corner[2]
    dry, wet = picture[away < 0.24].mean(axis=0), picture[(away > 0.29) & (away < 0.3)].mean(axis=0)
    assert abs(dry[0] - dry[1]) < 12 and wet.sum() < 0.65 * dry.sum()
    around = shot({"op": "look", "camera": "perspective"}, server=garden, quality="low")[:30].mean(axis=(0, 1))
    assert around[1] > around[0] > 1.2 * around[2]
