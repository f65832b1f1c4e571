"""Display walls, with real viewers."""
import json
import signal

import jsonschema
import numpy as np
import pytest

from support import workloads
from support.programs import SAMPLES, SCENES, Process, run, wait_for
from support.screen import difference, screenshot, settled

TILE = (240, 135)
GRID = {"op": "wall", "rows": 2, "columns": 2, "screen_width": 1200, "screen_height": 675}
SWELL = [{"op": "look", "style": "heights", "height_range": 0.02}, {"op": "wave", "amplitude": 0.02, "angle": 35}]


@pytest.fixture
def shot():
    return lambda pond, size, *arguments: screenshot(pond, size, "--quality", "medium", *arguments)


@pytest.mark.parametrize("camera, model", [("top", "wave"), ("perspective", "wave"), ("top", "water")])
def test_four_screens_stitch_to_one_large_viewer(start, shot, browser, camera, model):
    pond = start("--paused", "--scene", SCENES / "garden-pond.json", "--grid", "384x216")
    pond.do({**GRID, "bezel": 40}, {"op": "look", "camera": camera, "camera_pitch": 55, "camera_distance": 0.7},
            {"op": "set", "model": model})
    workloads.play(pond.connect(), workloads.busy(), 60)
    browser.open(f"{pond.url}/?screen=2-1&quality=medium", TILE)
    whole = shot(pond, (488, 278))
    tiles = {name: shot(pond, TILE, "--screen", name) for name in ("1-1", "1-2", "2-2")}
    browser.wait_for_water()
    assert (browser.ripples()[1].size < 0.62 * 384 * 216) == (model == "wave"), "under water, it gets the whole"
    tiles["2-1"] = settled(browser, 2)
    for name, tile in tiles.items():
        part = whole[143 * (name[0] == "2"):, 248 * (name[2] == "2"):][:135, :240]
        errors = difference(tile, part)
        rim = np.concatenate([errors[:3].ravel(), errors[-3:].ravel(), errors[:, :3].ravel(), errors[:, -3:].ravel()])
        limit = 4 if name == "2-1" else 2
        assert part.std() > 10 and errors.mean() < limit and rim.mean() < limit, name
    assert not browser.complaints()


def test_black_is_matched_and_a_screen_is_masked_and_dimmed(pond, shot):
    pond.do({"op": "look", "style": "heights"}, {**GRID, "overlap": 300, "overlap_y": 150, "black_level": 0.02},
            {"op": "screen", "name": "1-1", "brightness": 0}, {"op": "screen", "name": "1-2", "brightness": 0},
            {"op": "screen", "name": "2-1", "brightness": 0}, {"op": "screen", "name": "2-2", "brightness": 0})
    light = np.zeros((240, 420))
    for row, column in np.ndindex(2, 2):
        signal = shot(pond, TILE, "--screen", f"{row + 1}-{column + 1}")[..., 1] / 255
        light[105 * row:, 180 * column:][:135, :240] += 0.02 + 0.98 * signal ** 2.2
    assert np.percentile(np.abs(light - 0.08), 99) < 0.003
    pond.do({"op": "wall", "columns": 1, "replace": True})
    plain = shot(pond, TILE, "--screen", "1-1")
    pond.do({"op": "screen", "name": "1-1", "brightness": 0.5, "mask": [[0, 0], [1, 0], [0, 1]], "mask_feather": 100})
    share = shot(pond, TILE, "--screen", "1-1")[..., 1] / plain[..., 1]
    assert share[40, 60] == pytest.approx(0.5, abs=0.01) and not share[70:, 125:].any() and 0.1 < share[40, 10] < 0.4


def test_brightness_fades_by_the_ponds_clock(pond, shot):
    pond.do({"op": "look", "style": "heights"}, {"op": "step"})
    full = shot(pond, (32, 18))
    pond.do({"op": "look", "brightness": 0, "fade": 2}, {"op": "step", "ticks": 30})
    assert np.abs(shot(pond, (32, 18)) - 0.75 * full)[1:-1, 1:-1].max() < 1.5
    pond.step(90)
    assert not shot(pond, (32, 18)).any()


def test_overlapping_projectors_add_up_to_even_light(pond, shot):
    pond.do(*SWELL, {**GRID, "overlap": 300, "overlap_y": 150, "gamma": 2.4})
    whole, light = shot(pond, (420, 240)), np.zeros((240, 420, 3))
    for row, column in np.ndindex(2, 2):
        tile = shot(pond, TILE, "--screen", f"{row + 1}-{column + 1}")
        light[105 * row:, 180 * column:][:135, :240] += (tile / 255) ** 2.4
    assert tile[:, 0].max() < 20 and difference(255 * light ** (1 / 2.4), whole).max() < 4


def test_a_turned_and_keystoned_screen_shows_and_is_touched_in_the_right_place(pond, shot, view):
    pond.do(*SWELL, {"op": "screen", "name": "wide", "width": 2000, "height": 1800},
            {"op": "screen", "name": "tall", "x": 2000, "width": 1200, "height": 1800, "rotate": 90})
    part = shot(pond, (320, 180))[:, 200:]
    assert difference(np.rot90(shot(pond, (180, 120), "--screen", "tall"), -1), part).max() < 4
    listener = pond.connect().listen()
    viewer = view(pond.url, (180, 120), "--screen", "tall", "--kiosk")
    before = settled(viewer)
    pond.do({"op": "screen", "name": "tall", "x": 2000, "width": 1200, "height": 1800, "rotate": 90,
             "corners": [[0.2, 0], [0.8, 0], [1, 1], [0, 1]]})
    wait_for(lambda: viewer.pixels()[2, 2].max() == 0 < before[2, 2].max(), "the keystone")
    x, y = int(0.375 * 180), 60  # where the keystone's diagonals cross
    assert np.abs(viewer.pixels()[y, x] - part[90, 60]).max() < 12
    viewer.press("q", "space", "Escape")
    viewer.drag((2, 2))
    viewer.drag((x, y))
    touch = listener.take_touches(1)[0]
    assert (touch["x"], touch["y"]) == pytest.approx((2600 / 3200, 0.5), abs=0.004)
    assert viewer.process.poll() is None and pond.status()["paused"]


def test_the_pattern_presence_and_offsets(start, view, browser):
    pond = start("--grid", "96x54")
    pond.do(*SWELL, {**GRID, "delay": 0.2})
    viewer = view(pond.url, (96, 54), "--screen", "1-2")
    browser.open(f"{pond.url}/admin?quality=lowest#screens", (500, 400))
    cards = browser.find("#screen-cards")
    wait_for(lambda: cards.text.count("not connected") == 3 and " ms" in cards.text, "presence")

    def is_grey():
        return np.median(np.ptp(viewer.pixels(), axis=2)) == 0
    browser.find("#wall-pattern input").send_keys(" ")
    wait_for(is_grey, "the pattern")
    browser.open("about://blank")
    assert pond.ctl("pattern", "off").returncode == 0
    wait_for(lambda: not is_grey(), "the water")

    def in_step():
        report = next((each for each in pond.do({"op": "viewers"})["list"] if each.get("screen") == "1-2"), {})
        return abs(report.get("offset", 1)) < 0.002 and report["delay"] == pytest.approx(0.2, abs=0.002)
    wait_for(in_step, "the wall's time")
    other = pond.connect()
    other.subscribe()
    viewer.process.send_signal(signal.SIGSTOP)
    while len(other.frames) < 45:
        other.receive()
    viewer.process.send_signal(signal.SIGCONT)
    pond.do({"op": "wall", "delay": 0.3})
    wait_for(lambda: not in_step(), "the new delay")
    pond.do({"op": "wall", "delay": 0.2})
    wait_for(in_step, "the wall's time again")


def test_one_process_shows_several_screens(pond, view):
    pond.do(GRID)
    viewer = view(pond.url, (64, 36), "--screen", "1-1", "--screen", "2-2")
    wait_for(lambda: {each.get("screen") for each in pond.do({"op": "viewers"})["list"]} == {"1-1", "2-2"}, "both")
    assert len(viewer.screen.xdotool("search", "--onlyvisible", "--pid", viewer.process.pid).split()) == 2
    with Process("pond-viewer", pond.url, "--screen", "1-1", "--screen", "2-2", "--fullscreen", "--quality", "lowest",
                 env={"DISPLAY": viewer.screen.display}) as kiosk:
        kiosk.wait_for_log("waiting for monitor 2")


def test_a_wall_file_is_kept_with_the_state_and_names_are_listed(start, tmp_path):
    arguments = "--paused", "--grid", "64x36", "--state", tmp_path, "--wall", SAMPLES / "wall-v1.json"
    pond = start(*arguments)
    stored = json.loads((SAMPLES / "wall-v1.json").read_text())
    jsonschema.validate(stored, json.loads(pond.request("GET", "/api/schema.json")[1]))
    assert pond.commands()[3:] == [{"op": "screen", **each} for each in stored["screens"]]
    keys = stored.keys() - {"version", "about", "screens"}
    assert pond.commands()[2] == {"op": "wall", **{key: stored[key] for key in keys}}
    result = run("pond-viewer", pond.url, "--screen", "tal", "--screenshot", tmp_path / "a.png")
    assert result.returncode == 1 and 'mean "tall"' in result.stderr
    assert "1-1, 1-2, 2-1, 2-2, tall, near" in result.stderr
    pond.do({"op": "remove", "name": "tall"}, {"op": "clear", "what": "scene"})
    pond.kill()
    pond = start(*arguments)
    assert pond.status()["screens"] == ["1-1", "1-2", "2-1", "2-2", "near", "far"]
    (tmp_path / "row.json").write_text('{"columns": 3}')
    assert pond.ctl("wall", tmp_path / "row.json").returncode == 0 and pond.status()["screens"] == ["1-1", "1-2", "1-3"]


@pytest.mark.parametrize("wall, cause", [
    ({"rows": 9, "columns": 9}, "limit of 64"), ({"columns": 2, "bezel": 5, "overlap": 5}, "both"),
    ({"columns": 2, "overlap": 900}, "more than half"), ({"rows": 1, "bezl": 1}, 'mean "bezel"'),
    ({"columns": 2, "screens": [{"name": "1-2", "x": 1000}]}, '"1-1" and "1-2" overlap'),
    ({"screens": [{"name": "a"}]}, '"width"'), ({"columns": 1, "rotate": 45}, "multiple of 90"),
    ({"columns": 1, "screens": [{"name": "1-1"}, {"name": "1-1"}]}, "two screens"),
    ({"version": 2, "rows": 1}, "upgrade"),
    ({"columns": 1, "screens": [{"name": "1-1", "corners": [[0, 0], [1, 1], [1, 0], [0, 1]]}]}, "cross")])
def test_an_impossible_wall_is_refused_with_the_cause(tmp_path, wall, cause):
    (tmp_path / "wall.json").write_text(json.dumps(wall))
    result = run("pondctl", "check", tmp_path / "wall.json")
    assert result.returncode == 1 and cause in result.stderr and "wall.json: line 1" in result.stderr, result.stderr


@pytest.mark.parametrize("quality", ["medium", "high"])
def test_a_koi_lies_whole_across_a_seam_under_ripples(pond, quality):
    pond.do({"op": "look", "water_colour": "black", "clarity": 0.4, "floor_depth": 3, "reflection": 0},
            {"op": "fish", "count": 1, "size": 1, "seed": 4, "colour": "red", "patch_colour": "red"}, {"op": "step"})
    koi = pond.bodies()[0]
    seam = round(480 * koi["x"])
    pond.do({"op": "screen", "name": "left", "x": 0, "y": 0, "width": 10 * seam, "height": 2700},
            {"op": "screen", "name": "right", "x": 10 * seam, "y": 0, "width": 4800 - 10 * seam, "height": 2700},
            {"op": "wave", "amplitude": 0.006, "wavelength": 0.3})
    whole = screenshot(pond, (480, 270), "--quality", quality)
    halves = [screenshot(pond, (width, 270), "--quality", quality, "--screen", name)
              for name, width in (("left", seam), ("right", 480 - seam))]
    beside = np.s_[:, seam - 8:seam + 8]
    is_koi = whole[beside][..., 0] > 60
    assert is_koi[:, :8].sum() > 100 and is_koi[:, 8:].sum() > 100
    assert difference(np.hstack(halves), whole)[beside][is_koi].mean() < 2
