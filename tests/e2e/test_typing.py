"""What people type, and the files that they have."""
import io
import json

import numpy as np
import pytest
from PIL import Image, ImageDraw

from support.osc import message
from support.pictures import SVG, fetch
from support.programs import run
from support.udp import Sender, problems


def test_sizes_units_and_capitals(pond):
    for words, size in [(["size=4 x 2.25"], [4, 2.25]), (["size=8", "x", "4.5"], [8, 4.5]),
                        (["Size=4X2.25"], [4, 2.25]),
                        (["size=5x2,8125"], [5, 2.8125]), (["size=400x225cm"], [4, 2.25]), (["size=8,4.5"], [8, 4.5]),
                        (["4m \u00d7 2250mm"], [4, 2.25]), (["grid=192,108"], [4, 2.25])]:
        result = pond.ctl("set", *words)
        assert not result.stderr and pond.status()["size"] == size, words
    for radius in "30cm", "0.3m", "0,3", "0,300", "300 mm":
        assert pond.ctl("obstacle", "name=a", f"radius={radius}", "Invert=True").returncode == 0
        assert pond.commands()[2] == {"op": "obstacle", "name": "a", "shape": "circle", "radius": 0.3, "invert": True}
    assert pond.ctl("look", "Style=Ocean").returncode == 0 and pond.commands()[1]["style"] == "ocean"


def test_a_comma_that_could_mean_two_things_is_pointed_out(pond, start):
    taken = pond.ctl("set", "size=4,5")  # as released programs may send it
    assert taken.returncode == 0 and "could mark decimals" in taken.stderr and "4 x 5 m" in taken.stderr
    for words, cause in (["set", "size=4,5,2,8"], "put an x"), (["rain", "1,000"], "thousands"), (
            ["drop", "30cm", "0.5"], '"x" must be'), (["obstacle", "radius=3s"], '"radius" must be'):
        result = pond.ctl(*words)
        assert result.returncode == 2 and cause in result.stderr
    assert start("--paused", "--size", "5", "x", "2,5", "--grid", "64X32").status()["size"] == [5, 2.5]


def test_a_missing_token_is_explained(start):
    refusal = start("--paused", "--grid", "32x18", "--public", "touch").ctl("rain", 5).stderr
    assert all(way in refusal for way in ("--token-file", "MILLPOND_TOKEN", "Authorization: Bearer"))


def test_osc_takes_lone_numbers_colours_in_floats_and_questions_about_defaults(start, keep):
    pond = start("--paused", "--grid", "96x54", "--osc-port", 0)
    osc = keep(Sender(pond, "OSC"))
    for number in 20, 30.0, 12.0:
        osc.deliver(message("/pond/rain", number), message("/pond/fish", number))
        rain, fish = pond.commands()[2:]
        assert rain["rate"] == fish["count"] == number
    osc.deliver(message("/pond/look/water_colour", 26.0, 102.0, 128.0), message("/pond/look", 1.0))
    assert pond.commands()[1].items() >= {"water_colour": "#1a6680", "style": "ocean"}.items()
    osc.deliver(message("/pond/look/water_colour", 1.02, 0.5, 0.0), message("/pond/clear", 127.0))
    assert pond.commands()[1]["water_colour"] == "#ff8000" and not problems(pond)
    for question, *answer in ("/pond/rain/seed", "/pond/rain/rain/seed", 1), ("/pond/wall/rows", "/pond/wall/rows", 0):
        osc.send(message(question))
        assert osc.receive() == answer


@pytest.fixture
def drawings(tmp_path):
    (tmp_path / "-logo.svg").write_text(SVG)
    plan = Image.new("L", (200, 100), "white")
    ImageDraw.Draw(plan).rectangle((0, 0, 99, 99), "black")
    plan.save(tmp_path / "plan.pdf")
    return tmp_path


def test_pondctl_draws_svg_and_pdf(pond, drawings):
    (drawings / "scene.json").write_text(json.dumps([{"op": "set", "grid": [192, 108]},
                                                     {"op": "obstacle", "picture": "plan.pdf"}]))
    for action in ["scene", "load", "scene.json"], ["look", "floor_picture=-logo.svg"], ["drop", 0.5, 0.5, 10]:
        result = pond.ctl(*action, cwd=drawings)
        assert result.returncode == 0, result.stderr
    assert not pond.heights()[:, :95].any() and pond.heights()[:, 97:].all()
    logo = Image.open(io.BytesIO(fetch(pond)))
    assert logo.size == (4096, 2048) and np.asarray(logo)[1000, [100, 4000]].tolist() == [[255, 0, 0, 255], [0] * 4]


def test_a_missing_program_or_a_bad_drawing_is_named(pond, drawings):
    for name, package in ("-logo.svg", "librsvg2-bin"), ("plan.pdf", "poppler-utils"):
        assert package in pond.ctl("look", f"sky_picture={name}", cwd=drawings, env={"PATH": str(drawings)}).stderr
    (drawings / "cut.svg").write_text(SVG[:60])
    assert "rsvg-convert cannot draw it" in pond.ctl("look", "sky_picture=cut.svg", cwd=drawings).stderr
    (drawings / "scene.json").write_text('{"op": "obstacle", "picture": "plan.pdf"}')
    assert "pondctl" in run("pond-server", "--port", 0, "--scene", drawings / "scene.json").stderr
