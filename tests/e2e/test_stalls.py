"""Nothing holds the server up for long, and what would is refused or ends it."""
import json
import math
import resource
import signal
import socket
import time

import numpy as np
import pytest
import websocket

from support.conversations import post
from support.decoder import Decoder
from support.nats import Node, wait_until_serving
from support.programs import RELEASE_SERVER, run, wait_for
from support.signals import FILL_THE_GPU, HANG_THE_GPU, HANG_THE_NETWORK, HANG_THE_TICK, LOSE_THE_GPU

LONG_STEP = [{"op": "set", "damping": 0}, {"op": "drop", "x": 0.5, "y": 0.5}, {"op": "step", "ticks": 36000}]
HUGE = {"op": "set", "size": [4, 4], "grid": [4096, 4096]}


def test_a_silent_thread_ends_the_server_but_a_stopped_process_goes_on(start):
    network, tick, stopped = (start("--grid", "32x18") for _ in range(3))
    gpu = start("--grid", "32x18", solver="gpu")
    stopped.process.send_signal(signal.SIGSTOP)
    time.sleep(1)
    began = time.monotonic()
    network.process.send_signal(HANG_THE_NETWORK)
    tick.process.send_signal(HANG_THE_TICK)
    gpu.process.send_signal(HANG_THE_GPU)
    for pond, name in (network, "network"), (tick, "tick"), (gpu, "tick"):
        assert pond.wait() == 1 and f"the {name} thread has been silent for 10 s" in pond.log()
        assert time.monotonic() - began > 9
    stopped.process.send_signal(signal.SIGCONT)
    time.sleep(1)
    assert stopped.status()


def test_sigterm_ends_a_server_that_is_stalled_or_whose_nats_is(keep, start):
    node = keep(Node())
    network, tick = start("--grid", "32x18"), start("--grid", "32x18", solver="gpu")
    origin, edge = start("--grid", "32x18", "--nats", node.url), start("--edge", "--nats", node.url)
    wait_until_serving(edge)
    node.process.send_signal(signal.SIGSTOP)
    network.process.send_signal(HANG_THE_NETWORK)
    tick.process.send_signal(HANG_THE_GPU)
    origin.wait_for_log("lost the connection")
    for pond in network, tick, origin, edge:
        pond.process.terminate()
    assert [pond.wait() for pond in (network, tick, origin, edge)] == [1, 1, 0, 0]
    assert "within 3.5 s: exiting anyway" in network.log() and "within 3.5 s: exiting anyway" in tick.log()


@pytest.mark.solvers("gpu")
def test_a_context_that_is_lost_again_and_again_ends_the_server(start):
    pond = start("--grid", "32x18")
    wait_for(lambda: pond.process.send_signal(LOSE_THE_GPU) or pond.process.poll(), "the end")
    assert pond.wait() == 1 and "lost as soon as it is made" in pond.log()


@pytest.fixture(params=["origin", "edge"])
def stepping(request, keep, start):
    """A paused pond, and where to send it steps."""
    if request.param == "origin":
        return (start("--paused"),) * 2
    node = keep(Node())
    origin, edge = start("--paused", "--nats", node.url), start("--edge", "--nats", node.url)
    wait_until_serving(edge)
    return origin, edge


def wait_until_stepping(pond):
    tick = pond.state()["tick"]
    wait_for(lambda: pond.state()["tick"] > tick, "the step to begin")


def test_a_step_ends_when_its_client_leaves(stepping):
    pond, door = stepping
    for by_websocket in False, True:
        client = door.connect() if by_websocket else door.dial()
        if by_websocket:
            client.send(LONG_STEP)
            client.send(LONG_STEP)
        else:
            client.sendall(post(json.dumps(LONG_STEP).encode()))
        wait_until_stepping(pond)
        (client.socket.sock if by_websocket else client).close()
        assert pond.do({"op": "wave"})["tick"] < 36000  # a change waits for every step before it


def test_a_step_ends_when_someone_else_in_control_says_so(stepping):
    pond, door = stepping
    first, second = door.connect(), door.connect()
    for op in "pause", "clear", "resume":
        first.send([*LONG_STEP, {"op": "wave", "name": op}])
        wait_until_stepping(pond)
        second.send(LONG_STEP)
        second.send({"op": "ping"})
        time.sleep(0.2)  # for that to come first
        tick = pond.do({"op": op})["tick"]
        for reply in first.reply(), second.reply():
            assert reply["ok"] and reply["interrupted"] and reply["tick"] <= tick < 36000
        assert second.reply()["ok"] and pond.commands()[-1]["name"] == op


def test_a_step_goes_on_for_a_visitor_and_for_its_own_clients_next_message(start):
    pond = start("--paused", "--grid", "320x180", "--public", "touch").become_operator()
    script, visitor = pond.connect(header=pond.headers), pond.connect()
    script.send([*LONG_STEP[:2], {"op": "step", "ticks": 1500}])
    script.send({"op": "clear"})
    visitor.send({"op": "pause"})
    assert [script.reply(), script.reply()] == [{"ok": True, "tick": 1500}] * 2 and not visitor.reply()["ok"]


@pytest.mark.solvers("cpu", "gpu")
def test_a_grid_that_does_not_fit_in_memory_is_refused_and_not_saved(start, solver, tmp_path):
    pond = start("--grid", "64x36", "--state", tmp_path, program=RELEASE_SERVER)
    pond.do({"op": "rain"})
    status = open(f"/proc/{pond.process.pid}/status").read()
    most = (int(status.split("VmSize:")[1].split()[0]) << 10) + (400 << 20)
    resource.prlimit(pond.process.pid, resource.RLIMIT_AS, (most, most))
    saved, (code, reply) = (tmp_path / "scene.json").read_text(), pond.post(HUGE)
    assert code == 409 and "MB of memory, and ulimit -v leaves" in reply["error"]["message"]
    pond.do({**HUGE, "tick": pond.status()["tick"] + 60})
    pond.wait_for_log("a timed set was refused.*memory")
    assert (tmp_path / "scene.json").read_text() == saved and pond.status()["grid"] == [64, 36]
    pond.do({"op": "set", "grid": [1280, 720]})
    assert pond.connect().subscribe() and pond.metric("recoveries_total") == 0
    result = run(RELEASE_SERVER, "--port", 0, "--solver", solver, "--size", "4x4", "--grid", "4096x4096",
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (most, most)))
    assert result.returncode == 1 and "memory" in result.stderr


@pytest.mark.solvers("gpu")
def test_a_grid_that_does_not_fit_on_the_gpu_is_refused(pond):
    pond.process.send_signal(FILL_THE_GPU)
    pond.status()
    assert "GPU's memory" in pond.post({"op": "set", "grid": [1280, 720]})[1]["error"]["message"]
    pond.do({"op": "drop", "x": 0.5, "y": 0.5}, {"op": "step"})
    assert pond.heights().any() and pond.metric("recoveries_total") == 0


@pytest.mark.solvers("cpu", "gpu")
def test_obstacles_changed_one_by_one_lie_as_if_laid_afresh(start):
    chance, ponds = np.random.default_rng(1), [start("--paused", "--grid", "160x90") for _ in range(2)]
    names = set()
    for _ in range(40):
        name, (x, y, size) = str(chance.integers(8)), chance.random(3).tolist()
        star = [[x + size / (3 + 6 * (i % 2)) * math.cos(i * math.tau / 14),
                 y + size / (3 + 6 * (i % 2)) * math.sin(i * math.tau / 14)] for i in range(14)]
        shape = chance.choice([{"x": x, "y": y, "radius": size / 2 + 0.01}, {"points": star},
                               {"x": x, "y": y, "width": size + 0.01, "height": 0.05, "angle": 360 * x}])
        ponds[0].do({"op": "remove", "name": name} if name in names and size < 0.4 else
                    {"op": "obstacle", "name": name, "speed_factor": float(chance.choice([0, 0, 0.5])), **shape})
        names = {command["name"] for command in ponds[0].commands()[2:]}
        ponds[1].do({"op": "clear", "what": "scene"}, *ponds[0].commands())
        clients = [pond.connect() for pond in ponds]
        changed, fresh = (Decoder().apply(client.subscribe()) for client in clients)
        assert np.array_equal(changed.layers[0].medium, fresh.layers[0].medium)
        assert changed.notes.get(129) == fresh.notes.get(129)
        for client in clients:
            client.close()


def test_the_operator_gets_in_at_the_connection_limit(start, browser, tmp_path):
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    pond = start("--paused", "--grid", "64x36", "--public", "touch", "--state", tmp_path).become_operator()
    pond.do({"op": "look", "style": "heights"})
    wait_for(lambda: pond.metric("connections") == 1, "the first request to go")
    crowd = [pond.connect(f"127.0.1.{1 + number % 10}") for number in range(2000)]
    with pytest.raises(websocket.WebSocketBadStatusException, match="503"):
        pond.connect()
    assert "limit of 2000" in json.loads(pond.request("GET", "/", headers={})[1])["error"]["message"]
    squatters = [pond.dial() for _ in range(200)]
    assert pond.do({"op": "wave"}) and pond.connect(header=pond.headers).do({"op": "wave"})
    assert pond.ctl("pattern", "off", "--token-file", tmp_path / "control.token").returncode == 0
    pretender = websocket.create_connection(f"ws://{pond.url}/ws?login=1", timeout=20, http_no_proxy=["127.0.0.1"])
    pretender.send('{"op": "subscribe"}')
    assert json.loads(pretender.recv())["error"]["code"] == "unauthorized"
    browser.open(f"{pond.url}/admin?quality=lowest", (600, 400))
    wait_for(browser.find("#token").is_displayed, "the form")
    browser.find("#token").send_keys(pond.token() + "\n")
    wait_for(lambda: browser.run("return document.querySelector('#viewer-count')?.textContent") == "(1)", "the page")
    assert pretender.sock.recv(1, socket.MSG_PEEK) in (b"", b"\x88")  # hung up on
    assert crowd[0].do({"op": "ping"}) and squatters[0].recv(1) == b""
