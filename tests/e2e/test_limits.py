"""What a visitor without the control role cannot do."""
import threading
import time

import pytest
import websocket

from support.nats import Node, wait_until_serving
from support.programs import wait_for


@pytest.fixture
def pond(start):
    return start("--grid", "96x54", "--public", "touch", "--max-per-address", 12).become_operator()


def drop(**more):
    return {"op": "drop", "x": 0.5, "y": 0.5, **more}


def finger(number, x=0.5, phase="move"):
    return {"op": "touch", "id": number, "phase": phase, "x": x, "y": 0.5}


def test_each_limit_is_refused_with_its_cause(pond):
    stroke = {"op": "stroke", "points": [[0, 0], [1, 1]]}
    for number, (message, words) in enumerate([
            (drop(radius=0.6), '"radius" over 0.5'), (drop(depth=-0.03), '"depth" over 0.02'),
            (drop(radius=0.6, at=1), '"radius"'), ({**stroke, "duration": 11}, "10 s"), (drop(at=11), "10 s ahead"),
            ([drop(at=1)] * 257, "256"), ([finger(i) for i in range(17)], "16 fingers"), ([drop()] * 600, "share"),
            ({**stroke, "radius": 0.5, "depth": 0.02}, "share"), (" " * 70000, "65536 bytes"),
            ([drop(radius=0.5, depth=1e-9)] * 100, "share"),
            ([{"op": "ping"}] * 3001, "1500 commands"), ([{"op": "subscribe"}] * 11, "keyframe"),
            ({"op": "probe", "every": 1}, "control"), ({"op": "subscribe", "commands": True}, "control"),
            ({"op": "subscribe", "region": [[0, 0], [0.1, 0.1]]}, "control"), ({"op": "step"}, "control")]):
        connection = pond.connect(f"127.0.1.{number + 1}")
        assert words in connection.ask(message)["error"]["message"], words
        assert connection.do({"op": "ping"})
    assert not pond.heights().any()
    statuses = [pond.request("GET", "/api/heights.npy", headers={})[0] for _ in range(30)]
    assert statuses[:8] == [200] * 8 and 429 in statuses
    pond.do({"op": "set", "visitor_radius": 1})
    assert pond.connect("127.0.2.1").do(drop(radius=0.6, depth=0.001))


def test_connections_are_counted_by_address(pond):
    crowd = [pond.connect("127.0.0.2") for _ in range(12)]
    with pytest.raises((websocket.WebSocketException, ConnectionError)):
        pond.connect("127.0.0.2")
    other = pond.connect("127.0.0.3")
    assert other.do(drop()) and pond.metric('refusals_total{code="busy"}') == 1
    crowd.pop().close()
    wait_for(lambda: pond.metric("connections") <= 13, "the place")  # eleven, the other, and this request
    assert pond.connect("127.0.0.2").do(drop())


def test_the_operator_gets_in_from_an_address_at_its_limit(pond):
    crowd = [pond.connect() for _ in range(12)]
    assert pond.request("GET", "/api/state", headers={})[0] == 429
    assert pond.do({"op": "wave"}) and pond.ctl("pattern", "on", env={"MILLPOND_TOKEN": pond.token()}).returncode == 0
    assert crowd[0].do(drop())


def check_a_flood(flooded, visited):
    done, accepted = threading.Event(), []

    def flood():
        connection = flooded.connect("127.0.0.2")
        while not done.is_set():
            accepted.append(connection.ask([drop()] * 20)["ok"])
    began = time.monotonic()
    flooders = [threading.Thread(target=flood) for _ in range(6)]
    for thread in flooders:
        thread.start()
    try:
        visitor = visited.connect("127.0.0.3")
        visitor.subscribe()
        for step in range(120):
            visitor.do(finger(1, 0.2 + step / 200))
            visitor.receive()
    finally:
        done.set()
        for thread in flooders:
            thread.join()
    # An address may spend 1600 a second, and four seconds' worth at once. A drop costs 2.25.
    assert any(accepted) and not all(accepted) and 20 * 2.25 * sum(accepted) <= 1600 * (time.monotonic() - began + 4)


def test_a_flood_takes_nobody_elses_share(pond):
    check_a_flood(pond, pond)


def test_a_flood_at_one_edge_takes_no_share_from_another(keep, start):
    node = keep(Node())
    start("--grid", "96x54", "--nats", node.url)
    edges = [start("--edge", "--nats", node.url, "--public", "touch") for _ in range(2)]
    wait_until_serving(*edges)
    check_a_flood(*edges)


def test_a_finger_lifts_even_when_its_last_move_is_refused(pond):
    listener, visitor = pond.connect().listen(), pond.connect()
    visitor.do({**finger(1, 0), "radius": 0.3, "depth": 0.02})
    assert visitor.ask(finger(1, 1, "up"))["error"]["code"] == "busy"
    assert [(each["phase"], each["x"]) for each in listener.take_touches(2)] == [("down", 0), ("up", 0)]
