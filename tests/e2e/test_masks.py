"""Pictures as obstacles."""
import json

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps
from scipy import ndimage

from support.pictures import data_url
from support.programs import run

RESET = {"op": "clear", "what": "scene"}


def solid(pond, picture, **keys):
    reply = pond.do(RESET, {"op": "obstacle", "picture": data_url(picture), **keys},
                    {"op": "drop", "x": 0.5, "y": 0.5, "radius": 10})
    assert "warning" not in reply
    return pond.heights() == 0


def disc(mode="L", paper="white", ink="black"):
    image = Image.new(mode, (200, 200), paper)
    ImageDraw.Draw(image).ellipse((0, 0, 199, 199), ink)
    return image


def room(random, width, line, smooth):
    """A closed outline round the middle, with corners of all kinds."""
    size = np.array([width, width * 9 // 16])
    angles = np.linspace(0, 2 * np.pi, 7, endpoint=False) + random.uniform(0, 0.8, 7)
    corners = 0.5 + random.uniform(0.2, 0.42, (7, 1)) * np.c_[np.cos(angles), np.sin(angles)]
    if random.random() < 0.3:
        corners = np.array([[0.2, 0.2], [0.8, 0.2], [0.8, 0.8], [0.2, 0.8]]) + random.uniform(-0.02, 0.02, 2)
    scale = 3 if smooth else 1
    image = Image.new("L", tuple(scale * size), "white")
    points = [tuple(point) for point in np.round(corners * size * scale)]
    ImageDraw.Draw(image).line([*points, *points[:2]], "black", line * scale, joint="curve")
    return image.reduce(scale)


def test_thin_lines_close_a_room_at_any_resolution_and_angle(pond):
    random = np.random.default_rng(19)
    cases = [(width, line) for width in (64, 150, 192, 300, 500, 1000) for line in (1, 1, 1, 2, 3, 4, 6)]
    for number, (width, line) in enumerate([*cases, (2500, 1), (2500, 16), (4500, 4)]):
        plan = room(random, width, line, smooth=number % 2 and width < 2000)
        keys = [{}, {"invert": True}, {"width": 2.2, "angle": random.uniform(-30, 30)}][number % 3]
        walls = solid(pond, ImageOps.invert(plan) if "invert" in keys else plan, **keys)
        waters = ndimage.label(~walls, np.ones((3, 3)))[0]
        assert 0 != waters[54, 96] != waters[0, 0] != 0, (number, width, line)


def test_a_hairline_holds_ripples_and_thick_shapes_do_not_grow(pond):
    pond.do({"op": "obstacle", "picture": data_url(room(np.random.default_rng(1), 3000, 1, smooth=False))},
            {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.1}, {"op": "step", "ticks": 400})
    heights = pond.heights()
    assert heights.any() and not heights[:4].any() and not heights[:, :8].any()
    assert solid(pond, disc(), width=1).sum() == pytest.approx(np.pi * 24 ** 2, rel=0.015)


def test_a_mask_is_placed_sized_and_turned_and_keeps_its_proportions(pond):
    def box(picture, **keys):
        y, x = np.nonzero(solid(pond, picture, **keys))  # 48 cells make a metre
        return x.min(), x.max() + 1, y.min(), y.max() + 1
    assert box(disc()) == (0, 192, 0, 108)
    assert box(disc(), x=0.5) == (42, 150, 0, 108)
    assert box(disc(), x=0.25, height=1) == box(disc(), x=0.25, width=3, height=1) == (24, 72, 30, 78)
    left_half = Image.new("L", (200, 100), "white")
    left_half.paste("black", (0, 0, 100, 100))
    assert box(left_half, width=2, angle=90) == (72, 120, 6, 54)
    pond.do({"op": "obstacle", "merge": True, "angle": 0}, {"op": "clear"},
            {"op": "drop", "x": 0.5, "y": 0.5, "radius": 10})
    assert pond.heights()[54, 60] == 0 != pond.heights()[15, 96]


def test_a_pale_logo_has_the_shape_of_its_alpha(pond):
    black = solid(pond, disc())
    for ink in "white", "orange":
        assert np.array_equal(solid(pond, disc("RGBA", (0, 0, 0, 0), ink)), black)
    plan = disc("RGBA", (0, 0, 0, 0), "white")
    plan.paste("black", (90, 90, 110, 110))
    assert 100 < solid(pond, plan).sum() < 300


@pytest.mark.parametrize("colour, keys, words", [
    ("silver", {}, "no obstacle"), ("black", {}, "no water"), ("white", {"invert": True}, "no water"),
    ("black", {"invert": True}, "no obstacle"), ("black", {"x": 1.5, "width": 1}, "outside"),
    ("white", {"speed_factor": 0.5}, "no obstacle")])
def test_a_mask_that_gives_no_obstacle_or_no_water_says_so(pond, tmp_path, colour, keys, words):
    command = {"op": "obstacle", "picture": data_url(Image.new("RGB", (9, 9), colour)), **keys}
    (tmp_path / "scene.json").write_text(json.dumps(command))
    sent, checked = pond.ctl("send", json.dumps(command)), run("pondctl", "check", tmp_path / "scene.json")
    assert words in json.loads(sent.stdout)["warning"] and words in pond.log()
    assert all(result.returncode == 0 and words in result.stderr for result in (sent, checked))
