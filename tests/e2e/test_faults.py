"""What months of running bring."""
import socket
import subprocess
import time

import numpy as np
import pytest

from support import physics, signals, workloads
from support.decoder import KEY, Decoder
from support.programs import RELEASE_SERVER, SERVERS, Process, faked_wall_clock, wait_for
from support.relay import Relay
from support.screen import changed_near, screenshot, settled

DROP = {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.2}


def test_stuck_slow_and_sudden_peers_cost_the_others_nothing(start, keep):
    pond = start("--paused", "--grid", "192x108", program=RELEASE_SERVER)
    good, stuck = pond.connect(), pond.connect(sockopt=[(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)])
    relay = keep(Relay(pond.port))
    vanished = type(good)(relay.url)
    for each in good, stuck, vanished:
        each.subscribe()
    relay.silence()
    trickles = [pond.dial(), pond.dial()]
    trickles[1].sendall(b"POST /api/commands HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5000\r\n\r\n")
    workload = workloads.busy()
    workloads.play(good, workload, 60)
    before = pond.memory()
    crowd = [pond.connect() for _ in range(200)]
    for each in crowd:
        each.send({"op": "subscribe"})
    for turn in range(600):  # each of these frames holds the whole grid
        good.do(*next(workload), {"op": "set", "tolerance": (20 + turn % 2) * 1e-6}, workloads.STEP)
        if turn % 100 == 0:
            trickles[1].sendall(b" ")
    ticks = [int.from_bytes(frame[16:24], "little") for frame in good.frames]
    assert sorted(set(ticks)) == list(range(661)) and sum(frame[5] & KEY for frame in good.frames) == 1
    assert pond.metric("skips_total") >= 201 and pond.memory() - before < 60e6
    for each in stuck, crowd[0]:
        while not each.frames or int.from_bytes(each.frames[-1][16:24], "little") < 660:
            each.receive()
        assert np.abs(Decoder().apply(each.frames[-1]).ripple() - pond.heights()).max() <= 2.1e-5
    trickles[0].sendall(b"GET /heal")
    assert trickles[0].recv(100) == b""  # hung up on


@pytest.mark.solvers("gpu")
def test_a_lost_context_is_replaced_in_the_server_and_the_viewer(start, view):
    pond = start("--paused", "--grid", "192x108")
    pond.do({"op": "look", "style": "heights"}, {"op": "obstacle", "x": 0.1}, {"op": "wave", "amplitude": 0.001})
    connection = pond.connect()
    connection.subscribe()
    first = pond.do(DROP, {"op": "step", "ticks": 20}) and pond.heights()
    pond.process.send_signal(signals.LOSE_THE_GPU)
    wait_for(lambda: pond.metric("recoveries_total") == 1, "the recovery")
    assert "context was lost" in pond.log() and not pond.heights().any() and pond.heights("swell").any()
    connection.do(DROP, {"op": "step", "ticks": 20})
    assert np.array_equal(pond.heights(), first)
    assert np.abs(Decoder().apply_all(connection.frames).ripple() - first).max() <= 2e-5
    viewer = view(pond.url, (320, 180))
    before = settled(viewer)
    viewer.process.send_signal(signals.LOSE_THE_GPU)
    pond.do({**DROP, "x": 0.8})
    viewer.wait_for_log("(?s)context was lost.*connected")
    pond.do({**DROP, "y": 0.2})
    viewer.find_window()
    wait_for(lambda: changed_near(viewer, before, 160, 36) and not changed_near(viewer, before, 300, 160),
             "its picture")


@pytest.mark.solvers("gpu")
def test_water_that_is_not_finite_is_levelled_and_never_streamed(pond):
    connection = pond.connect()
    connection.subscribe()
    connection.do(DROP, workloads.STEP)
    pond.process.send_signal(signals.SPOIL_THE_GPU)
    wait_for(lambda: connection.do(workloads.STEP) and "not finite" in pond.log(), "the notice")
    connection.do(DROP, {"op": "step", "ticks": 5})
    decoder = Decoder()
    assert np.max([np.abs(decoder.apply(frame).ripple()).max() for frame in connection.frames]) < 0.011
    assert pond.heights().any() and np.abs(decoder.ripple() - pond.heights()).max() <= 2e-5


@pytest.mark.parametrize("model", ["wave", "water"])
def test_on_the_processor_such_heights_are_gone_in_one_step(pond, model):
    connection = pond.connect()
    connection.subscribe(format=2)
    clean = connection.do({"op": "set", "model": model}, DROP, workloads.STEP) and pond.heights()
    connection.do({"op": "clear"})
    pond.process.send_signal(signals.SPOIL_THE_STEP)
    pond.status()
    connection.do(DROP, workloads.STEP)
    assert not np.array_equal(pond.heights(), clean) and np.abs(pond.heights()).max() < 0.03
    assert np.abs(Decoder().apply_all(connection.frames).ripple() - pond.heights()).max() <= 2e-5


@pytest.mark.solvers("cpu", "gpu")
def test_health_fails_while_ticks_stall_and_metrics_pass_promtool(start):
    pond = start("--grid", "64x36")
    pond.connect().subscribe()
    pond.post({"op": "nonsense"})
    pond.process.send_signal(signals.STALL_THE_TICK)
    wait_for(lambda: pond.request("GET", "/healthz")[0] == 503, "the alarm")
    subprocess.run([SERVERS / "promtool", "check", "metrics"], input=pond.request("GET", "/metrics")[1], check=True)
    wait_for(lambda: pond.request("GET", "/healthz")[0] == 200 and pond.metric("late_ticks_total"), "the recovery")
    assert pond.metric("keyframes_total") == pond.metric('refusals_total{code="unknown_op"}') == 1
    assert pond.metric("tick_seconds_count") > 0 and pond.metric("sent_bytes_total") > 100


@pytest.mark.solvers("cpu", "gpu")
def test_the_heap_metric_follows_what_is_in_use(start):
    pond, heaps = start("--paused", program=RELEASE_SERVER), []
    for grid in [64, 36], [1280, 720], [64, 36]:
        pond.do({"op": "set", "grid": grid}, DROP, workloads.STEP)
        pond.heights()  # which waits for a software rasteriser, whose unfinished work holds on to the last grid
        heaps.append(pond.metric("heap_bytes"))
    assert heaps[1] > max(heaps[0], heaps[2]) + 4 * 1280 * 720


@pytest.mark.solvers("cpu", "gpu")
def test_an_overloaded_server_slows_says_so_and_does_not_race_afterwards(start):
    pond = start("--grid", "2048x1152")
    pond.do({"op": "set", "speed": 2}, {"op": "rain", "rate": 100})
    pond.wait_for_log("ticks are late")
    wait_for(lambda: pond.status()["late_ticks"] > 5, "late ticks")
    first = pond.do({"op": "clear", "what": "scene"}, {"op": "set", "grid": [64, 36]}, {"op": "status"})
    last = wait_for(lambda: (status := pond.status())["tick"] > first["tick"] + 30 and status, "ticks")
    assert last["tick"] - first["tick"] <= 60 * (last["time"] - first["time"]) + 8


@pytest.mark.solvers("cpu", "gpu")
def test_after_90_days_waves_and_bumps_move_as_on_day_one(start):
    wave = {"op": "wave", "amplitude": 0.01, "wavelength": 0.7, "speed": 0.31, "angle": 20}
    changes = []
    for tick in 0, 90 * 86400 * 60:
        pond = start("--paused", "--grid", "96x54", "--start-tick", tick)
        pond.do({"op": "look", "style": "normals", "bump": 3, "bump_repeat": 1, "bump_speed": 4}, wave,
                {**wave, "bump": True, "angle": 100})
        shots = []
        for _ in range(3):
            tick = pond.step(1)
            swell = pond.heights("swell")
            assert np.abs(swell - physics.wave_height(wave, *physics.centres(swell), tick / 60)).max() < 1e-6
            shots.append(screenshot(pond, (160, 90), "--quality", "low"))
        changes += [np.abs(a - b).mean() for a, b in zip(shots, shots[1:])]
    assert changes[0] > 0.3 and changes == pytest.approx([changes[0]] * 4, rel=0.15)


def test_a_change_of_the_wall_clock_changes_nothing(start, tmp_path):
    offset = tmp_path / "offset"
    offset.write_text("+0")
    faked = faked_wall_clock(offset)
    pond = start("--grid", "32x18", env=faked, program=RELEASE_SERVER)
    pond.do({"op": "wave"})
    connection = pond.connect()
    connection.subscribe()
    began = time.monotonic()
    for count, change in enumerate(["+400d", "-800d"], 1):
        (tmp_path / "draft").write_text(change)
        (tmp_path / "draft").replace(offset)  # which is never seen empty
        with Process("/bin/date", "+%Y", env=faked, stdout=subprocess.PIPE) as date:
            assert int(date.process.communicate()[0]) != time.gmtime().tm_year
        while len(connection.frames) < 40 * count:
            connection.receive()
    times = np.array([int.from_bytes(frame[24:32], "little") for frame in connection.frames]) / 1e6
    assert np.all(np.diff(times[1:]) >= 0) and 1.2 < times[-1] - times[0] < time.monotonic() - began + 0.5


@pytest.mark.solvers("cpu", "gpu")
def test_sigterm_closes_cleanly_whatever_is_under_way(start, tmp_path):
    pond = start("--paused", "--grid", "96x54", "--state", tmp_path)
    connection, half = pond.connect(), pond.dial()
    half.sendall(b"POST /api/commands HTTP/1.1\r\nHost: localhost\r\nContent-Length: 50\r\n\r\n{")
    pond.do({"op": "touch", "phase": "down", "x": 0, "y": 0}, {"op": "stroke", "points": [[0, 0], [1, 1]], "at": 9999})
    connection.do({"op": "subscribe", "touches": True}, {"op": "probe", "every": 1, "points": [[0, 0]]}, {"op": "rain"})
    connection.send({"op": "step", "ticks": 36000})
    connection.receive()
    pond.stop()
    assert pond.process.returncode == 0 and half.recv(10) == b""
