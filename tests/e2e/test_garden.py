"""The `garden` command: its sizes, its parts and its files. tests/unit/garden.c has what lives in it."""
import json

import numpy as np
import pytest

from support import workloads
from support.programs import RELEASE_SERVER, SAMPLES, SCENES

GARDENS = [SCENES / f"garden-{name}.json" for name in ("pond", "autumn", "spring", "night")]


@pytest.fixture
def garden(start):
    return start("--paused", "--scene", GARDENS[0], "--grid", "192x108")


def parts(pond):
    commands = pond.do({"op": "state", "parts": True})["scene"]["commands"]
    return {command["name"]: command for command in commands if "name" in command}


def resize(width, height):
    return {"op": "set", "size": [width, height], "grid": [240, round(240 * height / width)]}


def test_the_size_alone_composes_it_and_sets_its_grid(start):
    pond = start("--paused", "--scene", GARDENS[0], "--size", "1.2x0.7", program=RELEASE_SERVER)
    assert 1.2 / pond.status()["grid"][0] < 0.0025 and parts(pond)["koi"]["size"] < 0.25
    assert pond.ctl("set", "size=10,10").returncode == 0
    assert 1.4e6 < np.prod(pond.status()["grid"]) <= 1.5e6 and pond.status()["size"] == [10, 10]
    assert sum(body["kind"] == "fish" for body in pond.bodies()) >= 30
    assert len(pond.commands()) == 4, "the scene stays a few lines"
    pond.do({"op": "set", "grid": [200, 200]}, {"op": "set", "size": [5, 5]})
    assert pond.status()["grid"] == [200, 200], "a grid that was given stays"


def test_changes_to_its_parts_outlast_a_new_size_and_a_restart_but_not_a_new_seed(garden, start, tmp_path):
    first = parts(garden)
    garden.do({"op": "obstacle", "name": "boulder", "merge": True, "x": 0.4}, {"op": "remove", "name": "lilies"})
    assert {**parts(garden), "boulder": first["boulder"], "lilies": first["lilies"]} == first, "no other part moves"
    garden.do(resize(12, 3))
    wide = parts(garden)
    assert wide["boulder"]["x"] == 0.4 and "lilies" not in wide and "lilies-3" in wide
    (tmp_path / "saved.json").write_text(json.dumps(garden.state()["scene"]))
    assert parts(start("--paused", "--scene", tmp_path / "saved.json")) == wide
    garden.do({"op": "garden", "merge": True, "seed": 2})
    other = parts(garden)
    assert "lilies" in other and other["boulder"]["x"] != 0.4 and other["companion"] != wide["companion"]
    garden.do({"op": "remove", "name": "garden"})
    assert garden.bodies() == [] and set(parts(garden)) == {"invite"}


def test_it_keeps_to_a_floor_plan(garden):
    garden.do(resize(8, 8), {"op": "obstacle", "name": "room", "invert": True,
                             "points": [[0, 0], [0.45, 0], [0.45, 0.55], [1, 0.55], [1, 1], [0, 1]]})
    placed = [part for part in parts(garden).values() if part.get("shape") == "stone" or part.get("kind") == "lily"]
    assert len(placed) >= 10 and all(each["x"] < 0.45 or each["y"] > 0.55 for each in placed + garden.bodies())


def test_a_stored_garden_is_composed_as_it_was(start):
    pond = start("--paused", "--scene", SAMPLES / "garden-v1.json")
    for stored in json.loads((SAMPLES / "garden-v1.parts").read_text()):
        pond.do(resize(*stored["size"]))
        now = parts(pond)
        assert list(now) == list(stored["parts"])
        assert all(part.items() <= now[name].items() for name, part in stored["parts"].items())
        pond.do({"op": "clear"}, {"op": "drop", "x": 0.5, "y": 0.5, "radius": 10})
        assert np.count_nonzero(pond.heights()) == stored["wet cells"]


def test_one_garden_follows_another_and_keeps_the_room_and_the_koi(garden):
    garden.do({"op": "garden", "merge": True, "seed": 5}, {"op": "look", "transition": 5}, {"op": "step", "ticks": 9})
    before, koi = parts(garden), [body for body in garden.bodies() if body["kind"] == "fish"]
    garden.do(*json.loads(GARDENS[3].read_text())["commands"])
    assert parts(garden)["boulder"] == before["boulder"] and garden.status()["grid"] == [192, 108]
    assert [body for body in garden.bodies() if body["kind"] == "fish"] == koi
    assert {body["kind"] for body in garden.bodies()} == {"fish", "lily", "lantern"}


@pytest.mark.parametrize("scene", GARDENS[1:], ids=lambda path: path.stem)
def test_left_alone_each_streams_little(start, scene):
    pond = start("--paused", "--scene", scene, program=RELEASE_SERVER)
    assert 0 < workloads.megabits(pond.connect(), workloads.nothing(), 600, format=2) <= 0.15
