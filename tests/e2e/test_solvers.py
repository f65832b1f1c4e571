"""Choosing a solver, and the two held against each other."""
import itertools
import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import physics, signals, workloads
from support.decoder import Decoder
from support.programs import NO_EGL, RELEASE_SERVER, ROOT, SCENES, run, wait_for

DROP = {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.2}
ONLY_SOFTWARE = {"LIBGL_ALWAYS_SOFTWARE": "1"}
# Mesa then gives another name, so its rasteriser passes for a GPU. It leaks that name.
SEEMS_A_GPU = {"force_gl_renderer": "Some GPU"}


def test_auto_takes_the_processor_only_for_want_of_a_gpu(start):
    renderer = start(solver="gpu").status()["renderer"]
    usual = "cpu" if "llvmpipe" in renderer else "gpu"
    for env, solver, named in ({}, usual, renderer), (NO_EGL, "cpu", "CPU ("), (SEEMS_A_GPU, "gpu", ""):
        pond = start("--paused", "--grid", "64x36", solver=None, env=env,
                     program=RELEASE_SERVER if env == SEEMS_A_GPU else "pond-server")
        status = pond.do(DROP, workloads.STEP, {"op": "status"})
        assert status["solver"] == solver and named in status["renderer"] and pond.heights().any()
        assert f"solver {solver}: " in pond.log() and pond.metric("software_renderer") == (solver == "cpu")


def test_auto_waits_for_a_gpu_that_is_lost_and_then_goes_on_without(start, tmp_path):
    (tmp_path / ".drirc").write_text('<driconf><device><application name="all">'
                                     '<option name="force_gl_renderer" value="Some GPU"/>'
                                     '</application></device></driconf>')
    pond = start("--paused", "--grid", "64x36", solver=None, env={**ONLY_SOFTWARE, "HOME": str(tmp_path)})
    watcher = pond.connect()
    watcher.subscribe()
    for count, solver in enumerate(["gpu", "cpu"], 1):
        pond.process.send_signal(signals.LOSE_THE_GPU)
        wait_for(lambda: pond.metric("recoveries_total") == count, "the recovery")
        assert watcher.do(DROP, workloads.STEP, {"op": "status"})["solver"] == solver and pond.heights().any()
        assert np.abs(Decoder().apply_all(watcher.frames).ripple() - pond.heights()).max() <= 2e-5
        assert ("the GPU is not back" in pond.log()) == (solver == "cpu")
        (tmp_path / ".drirc").write_text("<driconf/>")
    pond.kill()  # rather than report Mesa's leak


def test_the_cpu_solver_does_not_load_egl(pond):
    pond.do(DROP, {"op": "wave"}, workloads.STEP)
    assert pond.connect().subscribe() and pond.heights("total").any()
    assert "libEGL" not in Path(f"/proc/{pond.process.pid}/maps").read_text()


@pytest.mark.parametrize("flags, status, words", [
    (["--solver", "gpu"], 1, "install"), (["--require-gpu"], 1, "install"), (["--solver", "tpu"], 2, "cpu"),
    (["--solver", "cpu", "--require-gpu"], 2, "rules out"), (["--threads", 0], 2, "64"),
    (["--edge", "--nats", "127.0.0.1:1", "--solver", "cpu"], 2, "to the origin")])
def test_what_cannot_be_had_is_refused(flags, status, words):
    result = run("pond-server", "--port", 0, *flags, env=NO_EGL)
    assert result.returncode == status and words in result.stderr and result.stderr.count("\n") == 1


LAND = [*workloads.ROCKS, {"op": "obstacle", "x": 0.4, "y": 0.7, "radius": 0.4, "speed_factor": 0.5}]
STIRRING = [{"op": "source", "x": 0.1, "y": 0.8}, {"op": "rain"}, {"op": "wave"}, {"op": "wave", "kind": "radial"},
            {"op": "stroke", "points": [[0.02, 0.02], [0.98, 0.9]], "duration": 0.5}, DROP]


@pytest.mark.parametrize("model", ["wave", "water", "verlet", "classic", "spring"])
def test_both_make_the_same_water(start, model):
    ponds = [start("--paused", "--grid", "190x107", solver=solver) for solver in ("cpu", "gpu")]
    edges = ["reflect", "fixed", "absorb", "wrap"]
    for across, down, land in zip(edges, edges[1:] + edges[:1], [LAND, [], LAND, LAND]):
        probes = []
        for pond in ponds:
            pond.do({"op": "clear", "what": "scene"}, {"op": "set", "model": model, "edges": across, "edges_y": down},
                    *land, *STIRRING, {"op": "step", "ticks": 30}, {"op": "set", "speed": 1.5, "slow_motion": 2})
            probes.append(pond.do({"op": "step", "ticks": 30}, {"op": "probe", "points": [[0, 0], [0.6, 0.4]]}))
        for layer in "ripple", "swell":
            assert physics.relative_error(*(pond.heights(layer) for pond in ponds)) < 1e-4, (across, layer)
        assert probes[0]["heights"] == pytest.approx(probes[1]["heights"], abs=1e-6)


@pytest.mark.solvers("cpu", "gpu")
@pytest.mark.parametrize("model", ["wave", "water"])
def test_heights_stay_within_a_metre(pond, model):
    pond.do({"op": "set", "model": model}, *[{**DROP, "depth": 0.5, "radius": 0.5}] * 5)
    assert pond.heights().min() == -1
    assert all(np.abs(pond.do({"op": "step", "ticks": 4}) and pond.heights()).max() <= 1 for _ in range(15))


@pytest.mark.parametrize("grid, model", [("768x432", "water"), ("1408x792", "water"), ("1409x791", "wave")])
def test_threads_and_watchers_change_no_bit(start, grid, model):
    """On the first grid, a thread solves while another predicts. The others are shared out by rows."""
    results, watchers = [], []
    for threads, wishes in (1, []), (2, [{"format": 2}]), (5, [{"format": 2, "overview": True}, {"format": 2}]):
        pond = start("--paused", "--scene", SCENES / "garden-pond.json", "--grid", grid, "--threads", threads,
                     program=RELEASE_SERVER if threads < 5 else "pond-server")
        pond.do({"op": "set", "model": model, "edges": "wrap"})
        for commands in itertools.islice(workloads.busy_touches(), 8):
            pond.do(*commands, workloads.STEP)
            if wishes:
                watchers.append(pond.connect())
                watchers[-1].subscribe(**wishes.pop())
        results.append((pond.heights().tobytes(), pond.bodies()))
    assert results[0] == results[1] == results[2] and any(results[0][0])


def test_nothing_that_shapes_the_water_uses_the_c_librarys_inexact_functions():
    inexact = r"\b(a?(?:sin|cos|tan)h?|sincos|atan2|exp(?:2|10|m1)?|log(?:2|10|1p)?|pow|cbrt|hypot|erfc?)[fl]?$"
    folders = ["protocol/" + name for name in ("predictor", "notes", "pictures", "commands", "scene", "outlines")]
    folders += ["server/" + name for name in ("terrain", "solver/cpu", "water", "dents", "life", "pond")]
    for folder in folders:
        library, = (ROOT / "build" / folder).glob("*.a")
        assert re.findall(inexact, subprocess.check_output(["nm", "-u", library], text=True), re.M) == [], folder


def test_a_gpus_early_readings_give_the_same_frames(start):
    """Only for a GPU does a reading begin before the prediction."""
    frames = []
    for env in ONLY_SOFTWARE, {**ONLY_SOFTWARE, **SEEMS_A_GPU}:
        pond = start("--paused", "--grid", "1088x612", solver="gpu", env=env, program=RELEASE_SERVER)
        pond.do({"op": "floaters", "count": 5}, {"op": "set", "tolerance": 5e-6}, workloads.ROCKS[1], {"op": "wave"})
        watchers = [pond.connect() for _ in range(3)]
        for watcher, wish in zip(watchers, [{}, {"overview": True}, {"region": [[0.4, 0.4], [0.6, 0.6]]}]):
            watcher.subscribe(format=2, **wish)
        pond.do({**DROP, "radius": 0.03}, {"op": "step", "ticks": 12})
        frames.append([[frame[40:] for frame in each.frames] for each in watchers if each.do({"op": "ping"})])
    assert frames[0] == frames[1] and all(len(each) > 12 for each in frames[0])
    assert np.abs(Decoder().apply_all(watchers[0].frames).ripple() - pond.heights()).max() <= 5e-6


@pytest.mark.solvers("gpu")
@pytest.mark.parametrize("model", ["wave", "water"])
def test_shaders_are_compiled_when_the_scene_is_set(pond, model):
    pond.do({"op": "set", "model": model, "edges": "wrap"}, *workloads.ROCKS)
    pond.process.send_signal(signals.FORBID_COMPILING)
    pond.status()
    pond.do(DROP, {"op": "step", "ticks": 3})
    assert pond.heights().any()
    pond.connect().send(json.dumps({"op": "set", "model": "water", "edges": "reflect"}))
    assert pond.wait() == 3  # which shows that compiling would have been noticed
