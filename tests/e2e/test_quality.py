"""The short cuts of the lower qualities, and how `auto` chooses among them."""
import re
import time

import numpy as np
import pytest
from PIL import Image, ImageFilter

from support import y4m
from support.programs import SCENES, run, wait_for
from support.screen import difference, screenshot

WALL = {"op": "wall", "columns": 2, "screen_width": 2000, "screen_height": 2250}
WHITE_KOI = [{"op": "look", "water_colour": "black", "reflection": 0, "clarity": 0.4,
              "floor_depth": 3, "ambient": 1},
             {"op": "fish", "count": 3, "size": 0.7, "colour": "white", "patch_colour": "white", "colours": "kohaku"}]


@pytest.mark.parametrize("garden", ["pond", "night"])
def test_a_baked_floor_looks_like_a_traced_one(start, garden):
    pond = start("--paused", "--scene", SCENES / f"garden-{garden}.json", "--grid", "384x216")
    pond.do({"op": "drop", "x": 0.5, "y": 0.5}, {"op": "step", "ticks": 40})
    baked, traced = (screenshot(pond, (480, 270), "--quality", quality) for quality in ("medium", "high"))
    assert traced.std() > 15 and difference(baked, traced).mean() < 4


def test_no_part_of_a_darting_koi_is_cut_off_over_a_baked_floor(pond):
    pond.do(*WHITE_KOI)
    for _ in range(4):
        pond.do(*({"op": "drop", "x": koi["x"], "y": koi["y"], "depth": 0.0001} for koi in pond.bodies()))
        pond.step(11)
        baked, traced = (screenshot(pond, (480, 270), "--quality", quality)[..., 1] for quality in ("medium", "high"))
        assert (traced > 40).sum() > 2000 and not ((traced > 40) & (baked < 3)).any()
    assert "darting" in [koi["state"] for koi in pond.bodies()]


def first_luma(pond, tmp_path, quality):
    video = tmp_path / "video.y4m"
    result = run("pond-viewer", pond.url, "--window", "1024x576", "--quality", quality, "--video", video,
                 "--seconds", 0.04)
    assert result.returncode == 0, result.stderr
    return y4m.split(video.read_bytes())[1][0][0].reshape(576, 1024)


def test_auto_draws_the_koi_with_the_windows_own_pixels_over_coarser_water(pond, tmp_path):
    pond.do(*WHITE_KOI, {"op": "step", "ticks": 10})
    auto, low, medium = (first_luma(pond, tmp_path, quality) for quality in ("auto", "lowest", "medium"))
    edges = {name: np.percentile(np.abs(np.diff(luma)), 99.8)
             for name, luma in (("auto", auto), ("lowest", low), ("medium", medium))}
    assert edges["auto"] > 0.85 * edges["medium"] and edges["auto"] > 1.3 * edges["lowest"], edges


def test_enlarged_water_leaves_no_gap_beside_the_land(pond, tmp_path):
    pond.do({"op": "look", "floor": "sand", "clarity": 100, "floor_depth": 0.05, "ambient": 1,
             "land": "paving"}, {"op": "obstacle", "shape": "circle", "x": 0.5, "y": 0.5, "radius": 0.8})
    auto, medium = (first_luma(pond, tmp_path, quality) for quality in ("auto", "medium"))
    darkest = np.asarray(Image.fromarray(medium.astype(np.uint8)).filter(ImageFilter.MinFilter(7)), float)
    assert medium.std() > 5 and (auto < darkest - 25).sum() == 0


def show(pond, screen, step):
    connection = pond.connect()
    connection.subscribe(screen=screen)
    connection.do({"op": "ping", "step": step})
    return connection


def wall_step(pond):
    time.sleep(0.25)  # for which the server keeps its answer
    return pond.do({"op": "ping"})["wall_step"]


def test_a_wall_takes_the_step_of_its_slowest_screen_and_no_stranger_counts(pond):
    pond.do(WALL)
    assert wall_step(pond) == 99
    quick, slow = show(pond, "1-1", 12), show(pond, "1-2", 7)
    second, nameless = show(pond, "1-2", 0), pond.connect()
    nameless.subscribe()
    assert not nameless.ask({"op": "subscribe", "screen": "9-9"})["ok"]
    nameless.do({"op": "ping", "step": 0})
    assert wall_step(pond) == 7
    second.close()
    slow.close()
    wait_for(lambda: wall_step(pond) == 12, "the slow screen to be forgotten")
    quick.close()


def test_a_screen_tells_its_step_and_keeps_to_the_walls(start, view):
    pond = start("--grid", "96x54")
    pond.do(WALL, {"op": "look", "style": "heights"}, {"op": "rain", "rate": 5})
    viewer = view(pond.url, (640, 360), "--screen", "1-1", "--quality", "auto")
    wait_for(lambda: wall_step(pond) < 20, "the screen's step")
    slow = show(pond, "1-2", 0)
    time.sleep(3)
    viewer.stop()
    slow.close()
    assert re.search(r"with (\S+) million pixels", viewer.log())[1] == "0.14"


def test_a_screen_keeps_to_one_quality_with_a_server_that_knows_no_steps(start_old, view):
    pond = start_old("--grid", "96x54")
    pond.do(WALL, {"op": "look", "style": "heights"}, {"op": "rain", "rate": 5})
    viewer = view(pond.url, (160, 90), "--screen", "1-1", "--quality", "auto")
    wait_for(lambda: any("offset" in each for each in pond.do({"op": "viewers"})["list"]), "the screen's pings")
    time.sleep(3)
    viewer.stop()
    assert "at quality low," in viewer.log() and "refused" not in viewer.log()
