"""Undo and redo: what is a step, and that every one comes back whole."""
import json
import random
import signal
import subprocess

import numpy as np
from PIL import Image

from support.osc import message
from support.pictures import data_url, fetch
from support.programs import SCENES, wait_for
from support.udp import Sender

UNDO, REDO = {"op": "undo"}, {"op": "redo"}


def steps(pond):
    status = pond.status()
    return status["undo"], status["redo"]


def wet_cells(pond):
    pond.do({"op": "clear"}, {"op": "drop", "x": 0.5, "y": 0.5, "radius": 10})
    return np.packbits(pond.heights() != 0).tobytes()


def some_change(chance):
    share = round(chance.random(), 3)
    return chance.choice([
        {"op": "look", "ambient": share}, {"op": "set", "size": [3 + share, 2], "grid": [96, round(192 / (3 + share))]},
        {"op": "obstacle", "x": share, "radius": 0.2}, {"op": "fish", "merge": True, "count": int(9 * share)},
        {"op": "garden", "merge": True, "seed": int(99 * share), "fit_grid": False}, {"op": "wall", "columns": 2},
        {"op": "hours", "sunrise": 9 * share}, {"op": "clear", "what": "scene"},
        {"op": "look", "floor_picture": data_url(Image.new("L", (4, 4), int(255 * share)))},
        {"version": 1, "commands": [{"op": "set", "grid": [64, 36]}, {"op": "obstacle", "y": share}]}])


def test_sixty_changes_of_every_kind_are_undone_and_redone_with_their_land(pond):
    chance = random.Random(1)
    seen = [(pond.commands(), wet_cells(pond))]
    assert pond.post(UNDO)[1]["error"]["message"] == "undo: there is nothing to undo"
    while len(seen) <= 60:
        if pond.post(some_change(chance))[0] == 200:
            seen.append((pond.commands(), wet_cells(pond)))
    for op, states in (UNDO, seen[-2::-1]), (REDO, seen[1:]):
        for state in states:
            pond.do(op)
            assert (pond.commands(), wet_cells(pond)) == state
    pond.do(UNDO)
    pond.do({"op": "rain"})
    assert steps(pond) == (60, 0)
    for rate in range(50):
        pond.do({"op": "rain", "rate": rate})
    assert steps(pond) == (100, 0)


def test_undo_leaves_the_koi_be_brings_pictures_back_and_is_saved(start, tmp_path):
    flags = "--paused", "--scene", SCENES / "garden-pond.json", "--grid", "96x54", "--state", tmp_path
    pond = start(*flags)
    assert steps(pond) == (0, 0)
    pond.do({"op": "look", "floor_picture": data_url(Image.new("RGB", (8, 8), "red"))}, {"op": "step", "ticks": 30})
    before, bodies, logo = pond.commands(), pond.bodies(), fetch(pond)
    pond.do({"op": "remove", "name": "boulder"}, {"op": "look", "floor_picture": ""})
    pond.do({"op": "wall", "pattern": True})
    pond.do(UNDO)
    assert pond.bodies() == bodies and fetch(pond) == logo and pond.commands()[2]["pattern"]
    for mixed in [UNDO, {"op": "rain"}], [{"op": "rain"}, UNDO], [{**UNDO, "at": 1}]:
        assert pond.post(mixed)[0] in (400, 409) and steps(pond) == (1, 1)
    pond.kill()
    assert [each for each in start(*flags).commands() if each["op"] != "wall"] == before


def test_a_drag_a_fader_and_a_script_are_each_one_step(start, keep, tmp_path):
    pond = start("--grid", "32x18", "--osc-port", 0)
    for drag in "first", "second":
        for x in range(9):
            pond.do({"op": "edit", "name": drag}, {"op": "obstacle", "name": drag, "x": x / 10})
    assert steps(pond) == (2, 0)
    keep(Sender(pond, "OSC")).deliver(*(message("/pond/look/ambient", share / 32) for share in range(9)))
    assert steps(pond) == (3, 0)
    script = tmp_path / "script.json"
    script.write_text(json.dumps([{"op": "look", "clarity": 1 + tick, "at": tick / 60} for tick in range(9)]))
    with pond.background_ctl("play", script, "--loop"):
        wait_for(lambda: pond.status()["scene_revision"] > 70, "the script")
        pond.do({"op": "remove", "name": "first"})
        revision = pond.status()["scene_revision"]
        wait_for(lambda: pond.status()["scene_revision"] > revision + 9, "more of it")
        assert steps(pond) == (5, 0)
        pond.do(UNDO)
    assert [each["name"] for each in pond.commands()[2:]] == ["first", "second"] and steps(pond) == (4, 1)


def test_a_recording_of_an_undo_leaves_the_same_scene(pond, start, tmp_path):
    recorder = pond.background_ctl("record", stdout=subprocess.PIPE)
    recorder.wait_for_log("ready")
    pond.do({"op": "garden", "fit_grid": False}, {"op": "remove", "name": "boulder"}, {"op": "tracker"})
    pond.do({"op": "wall", "columns": 2}, {"op": "tracker", "name": "roof"}, {"op": "remove", "name": "koi"})
    pond.do(UNDO)
    recorder.process.send_signal(signal.SIGINT)
    (tmp_path / "script.jsonl").write_bytes(recorder.process.communicate()[0])
    other = start("--paused", "--grid", "192x108")
    assert other.ctl("play", tmp_path / "script.jsonl").returncode == 0 and other.commands() == pond.commands()


def test_a_banks_points_reshape_it_and_leave_the_rocks(start):
    pond = start("--paused", "--scene", SCENES / "garden-pond.json", "--grid", "192x108")
    before, land = pond.do({"op": "state", "parts": True}), wet_cells(pond)
    points = before["banks"]["bank"]
    pond.do({"op": "obstacle", "name": "bank", "merge": True, "points": points})
    assert wet_cells(pond) == land
    points[3] = [points[3][0], 0.4]
    pond.do({"op": "obstacle", "name": "bank", "merge": True, "points": points})
    wet = np.unpackbits(np.frombuffer(wet_cells(pond), np.uint8)).reshape(108, 192)
    assert wet[:, int(192 * points[3][0])].argmax() in (42, 43, 44)
    after = pond.do({"op": "state", "parts": True})["scene"]["commands"]
    assert [each["name"] for each in after if each not in before["scene"]["commands"]] == ["bank"]
