"""Churns a real server for some minutes (30), and fails unless its memory and descriptors stay flat."""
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


def main(minutes):
    chance, lingering, samples = random.Random(1), [], []
    with tempfile.TemporaryDirectory() as state, Server("--scene", SCENES / "garden-pond.json", "--grid", "192x108",
                                                        "--state", state,
                                                        "--public", "touch", "--tuio-port", 0) as pond:
        pond.become_operator().do({"op": "wall", "columns": 2})
        tracker, began = Sender(pond, "TUIO"), time.monotonic()
        for turn in itertools.count():
            change_something(pond, chance)
            tracker.frame(turn, [turn], (turn, chance.random(), 0.5), source=f"tracker-{turn % 40}")
            tracker.send(osc.message("/junk", turn))
            pond.heights()
            lingering += [visit(pond, chance), pond.dial()]
            if len(lingering) > 100:
                with contextlib.suppress(OSError, websocket.WebSocketException):
                    gone = lingering.pop(chance.randrange(100))
                    (gone.socket.shutdown if hasattr(gone, "socket") else gone.close)()
                lingering.pop(0)
            elapsed = (time.monotonic() - began) / 60
            samples.append((pond.memory() / 1e6, pond.descriptors()))
            if elapsed >= minutes:
                break
            time.sleep(0.1)
    print("| Minutes | Memory, MB | Descriptors |\n| --- | --- | --- |")
    sixths = [part.mean(axis=0) for part in np.array_split(np.array(samples), 6)]
    for index, (memory, descriptors) in enumerate(sixths):
        print(f"| {index * minutes / 6:g} to {(index + 1) * minutes / 6:g} | {memory:.1f} | {descriptors:.0f} |")
    print(f"\n{turn + 1} visitors came and went.")
    assert sixths[-1][0] < 1.03 * sixths[2][0] and sixths[-1][1] < sixths[2][1] + 10, "not flat"


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 30)
