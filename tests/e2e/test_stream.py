"""The stream of a real server, through a WebSocket client and a decoder that are not the product's."""
import socket
import struct
import subprocess
import zlib

import numpy as np
import pytest

from support import physics, workloads
from support.decoder import KEY, PAUSED, STILL, Decoder
from support.programs import FIRST_RELEASE, RELEASE_SERVER, SAMPLES, Process, run, wait_for

pytestmark = pytest.mark.solvers("cpu", "gpu")
TOLERANCE = 0.00002
DROP = {"op": "drop", "x": 0.3, "y": 0.4, "radius": 0.1}
WAVE = {"op": "wave", "name": "a", "amplitude": 0.005, "wavelength": 0.9, "speed": 0.3, "angle": 30}


def test_viewers_join_at_any_time_and_agree_bit_for_bit(pond):
    first = pond.connect()
    first.subscribe()
    viewers = [(first, Decoder())]
    busy = workloads.busy_touches()
    changes = [WAVE, {"op": "set", "speed": 2}, {"op": "clear"}, {"op": "set", "damping": 1},
               {"op": "set", "grid": [101, 57]}, {"op": "drop", "x": 1, "y": 1, "depth": 1, "radius": 1},
               {"op": "remove", "name": "a"}]
    for change in changes:
        first.do(change)
        workloads.play(first, busy, 15)
        viewers.append((pond.connect(), Decoder()))
        viewers[-1][0].subscribe()
        workloads.play(first, busy, 5)
        truth = pond.heights()
        for connection, decoder in viewers:
            connection.do()
            frames = connection.take_frames()
            assert not any(frame[5] & KEY for frame in frames[1:]), "a joiner must not re-key the others"
            decoder.apply_all(frames)
            assert np.abs(decoder.ripple() - truth).max() <= TOLERANCE
            assert np.array_equal(decoder.ripple(), viewers[0][1].ripple())


def test_both_layers_keep_the_bound_at_every_tick(pond):
    other = {**WAVE, "name": "b", "kind": "radial", "wavelength": 0.6, "speed": -0.5, "x": 0.5}
    connection = pond.connect()
    decoder = Decoder().apply(connection.subscribe())
    connection.take_frames()
    connection.do(WAVE, other, DROP)
    for tick in range(1, 80):
        tolerance = TOLERANCE if tick < 40 else 0.000004
        connection.do({"op": "set", "tolerance": tolerance}, {"op": "step"})
        swell = decoder.apply_all(connection.take_frames()).layers[1]
        y, x = (np.mgrid[:swell.rows, :swell.columns] + 0.5) * swell.cell
        expected = sum(physics.wave_height(wave, x + swell.left, y + swell.top, tick / 60) for wave in (WAVE, other))
        assert decoder.tick == tick
        assert np.abs(swell.heights() - expected).max() <= tolerance
        assert np.abs(decoder.ripple() - pond.heights()).max() <= tolerance


@pytest.mark.solvers("gpu")
@pytest.mark.parametrize("workload, arguments, most", [
    (workloads.calm, [], 0.2), (workloads.busy, [], 2),
    (workloads.nothing, ["--scene", FIRST_RELEASE / "source/docs/scenes/garden-pond.json"], 0.4)])
def test_bandwidth_on_the_default_pond(start, workload, arguments, most):
    pond = start("--paused", *arguments, program=RELEASE_SERVER)
    assert 0 < workloads.megabits(pond.connect(), workload(), 180) <= most


def test_water_at_rest_sends_no_frames(start):
    pond = start("--grid", "96x54")
    connection = pond.connect()
    connection.do({"op": "set", "damping": 10}, {"op": "wave", "bump": True})
    decoder = Decoder().apply(connection.subscribe())
    connection.take_frames()
    assert decoder.flags & STILL and not decoder.flags & PAUSED
    connection.do(DROP)
    wait_for(lambda: connection.do({"op": "status"})["resting"], "rest")
    assert decoder.apply_all(connection.take_frames()).flags & STILL and not decoder.ripple().any()
    wait_for(lambda: connection.do()["tick"] > decoder.tick + 30, "time to go on")
    assert connection.frames == []


def test_frames_come_only_while_subscribed(pond):
    connection = pond.connect()
    connection.do(DROP, {"op": "step", "ticks": 5})
    assert connection.frames == []
    connection.subscribe()
    connection.do({"op": "subscribe", "frames": False})
    connection.take_frames()
    connection.do({"op": "step", "ticks": 5})
    assert connection.frames == [] and pond.status()["viewers"] == 0
    assert np.abs(Decoder().apply(connection.subscribe()).ripple() - pond.heights()).max() <= TOLERANCE


def test_a_viewer_that_stops_reading_skips_to_a_keyframe(start):
    pond = start("--paused", "--grid", "32x18")
    pond.do({"op": "set", "damping": 0}, {**DROP, "radius": 0.5})
    stalled = pond.connect(sockopt=[(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)])
    decoder = Decoder().apply(stalled.subscribe())
    stalled.take_frames()
    last = pond.step(6000)
    keys = count = 0
    while decoder.tick < last:
        stalled.receive()
        keys += decoder.apply(stalled.frames.pop()).flags & KEY
        count += 1
    assert keys >= 1 and count < 4000
    assert np.abs(decoder.ripple() - pond.heights()).max() <= TOLERANCE


def capture(keep, pond, tick, path):
    process = keep(Process("pondctl", "--url", pond.url, "capture", "--until-tick", tick, "--out", path,
                           stdout=subprocess.DEVNULL))
    process.wait_for_log("(?m)^ready$")
    return process


def test_capture_saves_what_a_viewer_decodes(keep, pond, tmp_path):
    pond.do(DROP, {"op": "step", "ticks": 7})
    process = capture(keep, pond, 50, tmp_path / "tick 50.npy")
    connection = pond.connect()
    connection.subscribe()
    workloads.play(connection, workloads.busy_touches(), 43)
    truth, decoded = pond.heights(), Decoder().apply_all(connection.frames).ripple()
    pond.step(9)
    assert process.wait() == 0, process.log()
    saved = np.load(tmp_path / "tick 50.npy")
    assert np.array_equal(saved, decoded) and np.abs(saved - truth).max() <= TOLERANCE < np.abs(saved).max()
    late = run("pondctl", "--url", pond.url, "capture", "--until-tick", 3, "--out", tmp_path / "late.npy")
    assert late.returncode == 1 and "tick 3 has passed" in late.stderr and not (tmp_path / "late.npy").exists()


@pytest.mark.parametrize("afterwards", [[], [DROP]])
def test_capture_of_water_at_rest(keep, pond, tmp_path, afterwards):
    process = capture(keep, pond, 20, tmp_path / "flat.npy")
    pond.do({"op": "step", "ticks": 30}, *afterwards)
    assert process.wait() == 0, process.log()
    assert np.array_equal(np.load(tmp_path / "flat.npy"), np.zeros((108, 192)))


def test_the_stored_sample_decodes_as_the_specification_says():
    """tests/unit/golden.c holds the product's decoder to the same file and checksum."""
    data = (SAMPLES / "stream-v1.bin").read_bytes()
    decoder, checksum, sections = Decoder(), 0, set()
    while data:
        size, = struct.unpack_from("<I", data)
        decoder.apply(data[4:4 + size])
        data = data[4 + size:]
        sections |= {kind for kind, _ in decoder.sections}
        for layer in decoder.layers:
            checksum = zlib.crc32(layer.heights().tobytes() if layer.columns else b"", checksum)
    assert f"{checksum:08x}\n" == (SAMPLES / "stream-v1.crc32").read_text()
    assert sections >= {*range(1, 12), *range(128, 132)}
