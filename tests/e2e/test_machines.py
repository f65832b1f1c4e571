"""Every kernel decodes to the same bits, and the `cpu` solver makes the same water, here and on ARM."""
import itertools
import json
import platform
import re
import subprocess

from bench.tools import inflated_file
from support import arm, workloads
from support.programs import BIN, RELEASE_SERVER, ROOT, SCENES, environment, run

SHOW = [{"op": "rain", "rate": 20}, {"op": "source", "x": 0.3, "y": 0.4}, {"op": "floaters", "kind": "ball"},
        {"op": "obstacle", "shape": "rectangle", "angle": 37, "x": 0.6}, {"op": "lure", "x": 0.4, "y": 0.6},
        {"op": "stroke", "points": [[0.2, 0.3], [0.8, 0.6]], "duration": 0.3},
        {"op": "stroke", "points": [[0.2, 0.7], [0.7, 0.3]], "duration": 3, "body": "person"}]


def check_kernels(start, library, folder):
    pond = start("--paused", "--grid", "203x114")
    connection = pond.connect()
    connection.subscribe(format=2)
    changes = [[{"op": "wave"}], workloads.ROCKS, [{"op": "set", "edges": "absorb", "speed": 1.5}],
               [{"op": "set", "model": "water", "edges_y": "fixed"}, {"op": "wave", "kind": "radial"}]]
    for change in changes:
        workloads.play(connection, itertools.chain([change], workloads.busy_touches()), 8)
    (folder / "frames").write_bytes(inflated_file(connection.frames))
    listing = next(folder.glob("*/kernel.s")).read_text()
    assert re.search(r"fsub\s+v\d+\.4s", listing) and not re.search(r"fml[as]|fn?m(add|sub)", listing)
    output = arm.run(arm.link(ROOT / "tests/bench/decode.c", library), folder / "frames").decode()
    output += run(ROOT / "build/bin/bench-decode", folder / "frames").stdout
    names, _, digests = zip(*map(str.split, output.splitlines()))
    assert names[:4] == ("scalar", "neon", "scalar",
                         "sse2" if platform.machine() == "x86_64" else "neon") and len(set(digests)) == 1


def check_recording(start, replay_on_arm, folder, grid, ticks, threads):
    """Of fingers, a wader, rain and all that lives in the garden."""
    folder.mkdir()
    scene = json.loads((SCENES / "garden-pond.json").read_text())
    scene["commands"].insert(0, {"op": "set", "grid": grid})
    files = [folder / name for name in ("scene.json", "take.jsonl", "step.json")]
    files[0].write_text(json.dumps(scene))
    files[2].write_text(json.dumps({"op": "step", "ticks": ticks}))
    live = start("--paused", "--scene", files[0], program=RELEASE_SERVER)
    with live.background_ctl("record", "--out", files[1]) as recorder:
        recorder.wait_for_log("ready")
        visitor = live.connect()
        visitor.subscribe(format=2)
        workloads.play(visitor, itertools.chain([SHOW], workloads.busy_touches()), ticks)
        heights = live.heights()
    here = subprocess.check_output([BIN / "replay", "1", *files], env=environment())
    assert heights.any() and here.startswith(heights.tobytes()) and len(here) > heights.nbytes
    assert arm.run(replay_on_arm, threads, *files) == here


def test_arm_decodes_and_replays_to_the_same_bits(start, tmp_path):
    library = arm.compile_library(tmp_path)
    check_kernels(start, library, tmp_path)
    replay = arm.link(ROOT / "tests/support/replay.c", library)
    check_recording(start, replay, tmp_path / "long", [160, 90], 300, threads=1)
    check_recording(start, replay, tmp_path / "large", [1168, 657], 4, threads=3)
