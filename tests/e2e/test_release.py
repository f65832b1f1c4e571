"""The two promises: what was written for the released programs, or stored by them, still works."""
import ctypes
import json
import re
import shutil
import subprocess

import numpy as np
import pytest

from support import workloads
from support.decoder import Decoder
from support.nats import Node, wait_until_serving
from support.programs import BIN, FIRST_RELEASE, PATIENCE, RELEASE_SERVER, RELEASES, SAMPLES, holds, run, wait_for
from support.screen import changed_near, settled

OLD = FIRST_RELEASE / "bin"
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
SMALL = "--paused", "--grid", "96x54"
DROP = {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.2}


@each_release
def test_the_released_pondctl_drives_and_reads_todays_server(start, tmp_path, release):
    pond = start(*SMALL, "--public", "view", "--state", tmp_path).become_operator()

    def old_ctl(*arguments):
        result = run(release / "bin/pondctl", "--url", pond.url, "--token-file", tmp_path / "control.token", *arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout
    old_ctl("drop", 0.5, 0.5)
    assert json.loads(old_ctl("send", '{"op": "step", "ticks": 9}'))["tick"] == 9
    old_ctl("capture", "--until-tick", 9, "--out", tmp_path / "a.npy")
    assert np.abs(np.load(tmp_path / "a.npy") - pond.heights()).max() <= 2e-5 < np.abs(pond.heights()).max()


@pytest.mark.parametrize("model", ["wave", "water"])
def test_the_released_library_and_viewer_watch_todays_server(start, view, model):
    pond = start("--paused", "--grid", "192x108")
    pond.do({"op": "look", "style": "heights"}, {"op": "set", "model": model})
    viewer = view(pond.url, (320, 180), program=OLD / "pond-viewer")
    before = settled(viewer)
    library = ctypes.CDLL(str(FIRST_RELEASE / "protocol/libmillpond.so.1"))
    library.millpond_connect.restype, library.millpond_send.restype = ctypes.c_void_p, ctypes.c_char_p
    library.millpond_ripples.restype = ctypes.POINTER(ctypes.c_float)
    client = ctypes.c_void_p(library.millpond_connect(pond.url.encode(), None, None))
    for command in {"op": "subscribe"}, DROP, {"op": "step", "ticks": 20}, {"op": "ping"}:
        assert json.loads(library.millpond_send(client, json.dumps(command).encode()))["ok"]
    columns, rows, tick = ctypes.c_int(), ctypes.c_int(), ctypes.c_uint64()
    heights = library.millpond_ripples(client, *map(ctypes.byref, (columns, rows, tick)))
    assert np.abs(np.ctypeslib.as_array(heights, (108, 192)) - pond.heights()).max() <= 2e-5 and tick.value == 20
    library.millpond_close(client)
    wait_for(lambda: changed_near(viewer, before, 160, 90), "the drop")


@pytest.mark.parametrize("origin_release", [None, *RELEASES], ids=["today", "first", "second"])
def test_released_and_new_origins_and_edges_mix(keep, start, start_old, origin_release):
    nats = "--nats", keep(Node()).url
    origin = start_old(*SMALL, *nats, release=origin_release) if origin_release else start(*SMALL, *nats)
    edges = [start("--edge", *nats), *(start_old("--edge", *nats, release=release) for release in RELEASES)]
    wait_until_serving(*edges)
    for edge in edges:
        connection = edge.connect()
        connection.subscribe()
        workloads.play(connection, workloads.busy_touches(), 20)
        tick = origin.state()["tick"]
        while Decoder().apply_all(connection.frames).tick < tick:
            connection.receive()
        assert np.abs(Decoder().apply_all(connection.frames).ripple() - origin.heights()).max() <= 2e-5
    second = run((BIN if origin_release else OLD) / "pond-server", "--port", 0, *SMALL, *nats)
    assert "already has an origin" in second.stderr


def test_todays_viewers_fall_back_to_format_1_at_a_released_server_or_edge(keep, start, start_old, view):
    nats = "--nats", keep(Node()).url
    origin, edge = start("--paused", "--grid", "192x108", *nats), start_old("--edge", *nats)
    origin.do({"op": "set", "model": "water"})
    wait_until_serving(edge)
    for pond in start_old("--paused", "--grid", "192x108"), edge:
        pond.do({"op": "look", "style": "heights"})
        viewer = view(pond.url, (320, 180))
        before = settled(viewer)
        pond.do(DROP)
        wait_for(lambda: changed_near(viewer, before, 160, 90), "the drop")
        assert "refused" not in viewer.log()
        viewer.stop()


@pytest.mark.parametrize("origin_is_old", [False, True])
def test_todays_edge_gives_format_2_only_if_its_origin_has_it(keep, start, start_old, origin_is_old):
    nats = "--nats", keep(Node()).url
    origin = (start_old if origin_is_old else start)(*SMALL, *nats)
    edge = start("--edge", *nats)
    wait_until_serving(edge)
    origin.do(DROP)
    for asked in 1, 2:
        decoder = Decoder().apply(edge.connect().subscribe(format=asked))
        assert decoder.format == (1 if origin_is_old else asked)
        assert np.abs(decoder.ripple() - origin.heights()).max() <= 2e-5


@each_release
def test_todays_pondctl_drives_the_released_server(start_old, tmp_path, release):
    pond = start_old(*SMALL, release=release)
    assert pond.ctl("drop", 0.5, 0.5).returncode == 0
    assert pond.ctl("capture", "--until-tick", 0, "--out", tmp_path / "a.npy").returncode == 0
    assert np.abs(np.load(tmp_path / "a.npy") - pond.heights()).max() <= 2e-5 < np.abs(pond.heights()).max()


@each_release
def test_state_saved_by_the_release_opens_whole_with_its_tokens(start, start_old, tmp_path, release):
    shutil.copytree(SAMPLES / "state-v1", tmp_path, dirs_exist_ok=True)
    old = start_old("--paused", "--state", tmp_path, "--public", "touch", release=release).become_operator()
    old.do({"op": "rain", "name": "later"}, {"op": "tracker"}, {"op": "wall", "rows": 2})
    commands = old.commands()
    old.stop()
    pond = start("--paused", "--state", tmp_path)
    assert pond.token() == old.token() and holds(pond.become_operator().commands(), commands)


@pytest.mark.solvers("gpu")
@each_release
def test_the_releases_scenes_make_the_same_water_bit_for_bit(start, start_old, release):
    ponds = start_old("--paused", release=release), start("--paused", program=RELEASE_SERVER)
    scenes = sorted((release / "source/docs/scenes").glob("*.json"))
    assert len(scenes) >= 13
    for path in [*scenes, SAMPLES / "scene-v1.json"]:
        for pond in ponds:
            pond.do({"op": "clear", "what": "scene"}, {"op": "set", "size": [4, 2.25], "grid": [768, 432]})
            pond.do(*json.loads(path.read_text())["commands"])
            workloads.play(pond, workloads.busy(), 10)
            pond.do({"op": "stroke", "points": [[0.1, 0.2], [0.9, 0.6]], "duration": 0.2}, {"op": "step", "ticks": 30})
        assert holds(ponds[1].commands(), ponds[0].commands()), path
        assert np.array_equal(ponds[0].heights(), ponds[1].heights()), path
        then, now = (pond.heights("swell") for pond in ponds)  # which owe their last digits to a sine
        assert np.abs(now - then).max(initial=0) <= 1e-5 * np.abs(then).max(initial=0), path


@each_release
def test_no_command_key_default_or_choice_has_gone_or_moved(pond, start_old, release):
    old = start_old(*SMALL, release=release)
    then, now = (json.loads(each.request("GET", "/api/schema.json")[1])["$defs"] for each in (old, pond))
    commands = {op: schema for op, schema in then.items() if "op" in schema.get("properties", {})}
    assert len(commands) > 20
    for op, schema in commands.items():
        assert set(now[op].get("required", [])) <= set(schema.get("required", [])), op
        for key, old in schema["properties"].items():
            new = now[op]["properties"][key]
            assert new.get("default") == old.get("default"), (op, key)
            assert new.get("enum", [])[:len(old.get("enum", []))] == old.get("enum", []), (op, key)
            assert new.get("minimum", -np.inf) <= old.get("minimum", -np.inf), (op, key)
            assert new.get("maximum", np.inf) >= old.get("maximum", np.inf), (op, key)


@pytest.mark.parametrize("program", [OLD / "pond-viewer", *(
    release / "bin" / name for release in RELEASES for name in ("pond-server", "pondctl"))])
def test_no_flag_has_gone(program):
    then, now = (set(re.findall(r"--[a-z-]+", run(each, "--help").stdout)) for each in (program, program.name))
    assert len(then) > 5 and then <= now


def test_no_library_call_has_gone():
    then, now = (subprocess.check_output(["nm", "-Dj", "--defined-only", path], timeout=PATIENCE).split() for path in (
        FIRST_RELEASE / "protocol/libmillpond.so.1", BIN.parent / "protocol/libmillpond.so.1"))
    assert len(then) == 7 and set(then) <= set(now)
