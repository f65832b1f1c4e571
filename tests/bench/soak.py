"""Churns an origin and an edge for some minutes (30), and fails unless their memory and descriptors stay flat."""
import contextlib
import itertools
import random
import sys
import tempfile
import time

import numpy as np
import websocket
from PIL import Image

from support import osc, workloads
from support.nats import Node, wait_until_serving
from support.pictures import data_url
from support.programs import SCENES, Server
from support.udp import Sender


def change_something(pond, chance):
    picture = Image.new("RGB", (64, 64), tuple(chance.randrange(256) for _ in range(3)))
    pond.do(chance.choice([{"op": "look", "floor_picture": data_url(picture)},
                           {"op": "set", "grid": [chance.choice([192, 208]), 108]},
                           {"op": "obstacle", "name": "rock", "x": chance.random()},
                           {"op": "wall", "columns": chance.randint(1, 3)},
                           {"op": "stroke", "points": [[0, 0], [1, 1]], "at": 1}]))


def visit(pond, chance):
    """Returns a connection that is then left alone: it reads nothing, and answers no ping."""
    visitor = pond.connect(f"127.0.{chance.randint(1, 200)}.{chance.randint(1, 200)}")
    visitor.subscribe(**chance.choice([{}, {"overview": True},
                                       {"screen": "1-1", "region": [[0, 0], [chance.random(), 1]]}]))
    for _, commands in zip(range(5), workloads.busy_touches()):
        visitor.ask(commands)
    visitor.ask("{nonsense")
    return visitor


def churn(origin, edge, minutes):
    """Yields the megabytes and descriptors of each, after every pair of visitors."""
    chance, lingering = random.Random(1), []
    tracker, end = Sender(origin, "TUIO"), time.monotonic() + 60 * minutes
    for turn in itertools.takewhile(lambda _: time.monotonic() < end, itertools.count()):
        tracker.frame(turn, [turn], (turn, chance.random(), 0.5), source=f"tracker-{turn % 40}")
        tracker.send(osc.message("/junk", turn))
        for server in origin, edge:
            change_something(server, chance)
            server.heights()
            lingering += [visit(server, chance), server.dial()]
        while len(lingering) > 200:
            with contextlib.suppress(OSError, websocket.WebSocketException):
                gone = lingering.pop(chance.randrange(200))
                (gone.socket.shutdown if hasattr(gone, "socket") else gone.close)()
            lingering.pop(0)
        yield origin.memory() / 1e6, edge.memory() / 1e6, origin.descriptors(), edge.descriptors()
        time.sleep(0.1)


def main(minutes):
    with tempfile.TemporaryDirectory() as state, Node() as node:
        shared = "--nats", node.url, "--public", "touch"
        with Server(*shared, "--scene", SCENES / "garden-pond.json", "--grid", "192x108", "--state", state,
                    "--tuio-port", 0) as origin, Server(*shared, "--edge") as edge:
            wait_until_serving(edge.become_operator())
            origin.become_operator().do({"op": "wall", "columns": 2})
            samples = np.array([*churn(origin, edge, minutes)])
    print("| Minutes | Origin, MB | Edge, MB | Origin's descriptors | Edge's |\n| --- | --- | --- | --- | --- |")
    sixths = [part.mean(axis=0) for part in np.array_split(samples, 6)]
    for index, means in enumerate(sixths):
        print("| %g to %g | %.1f | %.1f | %.0f | %.0f |" % (index * minutes / 6, (index + 1) * minutes / 6, *means))
    print(f"\n{2 * len(samples)} visitors came and went.")
    assert all(sixths[-1] < sixths[2] * [1.03, 1.03, 1, 1] + [0, 0, 10, 10]), "not flat"


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 30)
