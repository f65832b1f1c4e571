"""Pictures as obstacles."""
import json
import re

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps
from scipy import ndimage

from support.pictures import data_url
from support.programs import run
from support.random_scenes import room

RESET = {"op": "clear", "what": "scene"}
FLOOD = {"op": "drop", "x": 0.5, "y": 0.5, "radius": 10}


def solid(pond, picture, **keys):
    reply = pond.do(RESET, {"op": "obstacle", "picture": data_url(picture), **keys}, FLOOD)
    assert "warning" not in reply or "pieces" in reply["warning"]
    return pond.heights() == 0


def disc(mode="L", paper="white", ink="black"):
    image = Image.new(mode, (200, 200), paper)
    ImageDraw.Draw(image).ellipse((0, 0, 199, 199), ink)
    return image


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
    pond.do({"op": "obstacle", "merge": True, "angle": 0}, {"op": "clear"}, FLOOD)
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


def count_waters(land):
    return ndimage.label(~land)[1]


def divided(width, line, gap=0, grey=0, place=0.5):
    """A line down the pond, with a gap of that many cells in it."""
    image = Image.new("L", (width, width * 9 // 16), "white")
    image.paste(grey, (int(place * width), 0, int(place * width) + line, image.height))
    top = int(place * image.height)
    image.paste(255, (0, top, width, top + round(gap * width / 192)))
    return image


def test_thickening_closes_no_gap(pond):
    assert not solid(pond, divided(192, 1, gap=2))[54:56].any()
    random = np.random.default_rng(25)
    for number in range(40):
        width, gap = int(random.choice([192, 384, 700, 1920])), random.uniform(1.6, 3.5)
        plan = divided(width, int(random.integers(1, width // 96 + 1)), gap, place=random.uniform(0.4, 0.6))
        keys = {"width": 4, "angle": random.uniform(0, 360)} if number % 2 else {}
        ring = {"op": "obstacle", "radius": 1, "invert": True}
        solid(pond, plan, **keys)
        pond.do(ring, {"op": "clear"}, FLOOD)
        sizes = np.bincount(ndimage.label(pond.heights() != 0)[0].ravel())[1:]
        assert (sizes > 25).sum() == 1, (number, width, gap)


def test_a_channel_between_two_lines_stays_open(pond):
    plan = Image.new("L", (1920, 1080), "white")
    for edge, y in (0, 533), (1080, 556):
        ImageDraw.Draw(plan).line([(700, edge), (700, y), (1200, y), (1200, edge)], "black")
    waters = ndimage.label(~solid(pond, plan))[0]
    assert waters[54, 0] == waters[54, -1] != waters[0, 96]


@pytest.mark.parametrize("line", [1, 2, 3])
def test_a_line_is_a_wall_only_if_it_is_darker_than_mid_grey(pond, line):
    for grey in 120, 135, 190:
        pond.do(RESET, {"op": "obstacle", "picture": data_url(divided(1920, line, grey=grey))}, FLOOD)
        assert count_waters(pond.heights() == 0) == (2 if grey < 128 else 1)


def test_a_smoothed_hairline_holds_where_it_is_spread_over_two_pale_pixels(pond):
    plan = Image.new("L", (8000, 4504), "white")
    ImageDraw.Draw(plan).line((3900, 0, 4000, 4504), 70, 8)
    for picture in plan.reduce(8), divided(1920, 2, grey=128):
        assert count_waters(solid(pond, picture)) == 2


def tiles():
    plan = Image.new("L", (1920, 1080), "white")
    for at in range(120, 1920, 120):
        ImageDraw.Draw(plan).line([(at, 1080), (at, at), (at, 0), (0, 0), (0, at), (1920, at)], 110)
    return plan


def dotted_logo():
    logo = Image.new("RGBA", (1000, 400))
    ImageDraw.Draw(logo).ellipse((50, 50, 350, 350), "orange")
    logo.paste("black", (900, 100, 906, 106))
    return logo


def hatching():
    return Image.fromarray(np.tile(np.array([0, 255, 255, 255], np.uint8), (1080, 480)))


@pytest.mark.parametrize("draw, words", [(tiles, 'into 144 pieces.*"cut" to "plain"'),
                                         (hatching, "too much fine detail"), (dotted_logo, "only its small dark part")])
def test_a_mask_that_gives_other_land_than_meant_says_so(pond, tmp_path, draw, words):
    command = {"op": "obstacle", "picture": data_url(draw())}
    (tmp_path / "scene.json").write_text(json.dumps(command))
    assert re.search(words, pond.do(command)["warning"])
    assert re.search(words, run("pondctl", "check", tmp_path / "scene.json").stderr)
    assert "warning" not in pond.do({"op": "obstacle", "merge": True, "cut": "plain"}, FLOOD)
    assert count_waters(pond.heights() == 0) == 1
