"""Churns an origin and an edge for some minutes (30), and fails unless their memory and descriptors stay flat."""
import contextlib
import itertools
import json
import math
import random
import sys
import tempfile
import time

import numpy as np
import websocket
from PIL import Image

from support import osc, workloads
from support.koi import scribble
from support.nats import Node, wait_until_serving
from support.pictures import data_url
from support.programs import SCENES, Server, wait_for
from support.udp import Sender

# From the middle third to the last. Resident memory wanders by a megabyte or two, so the heap is the sharp test.
MOST_GROWTH = 3, 0.4, 1
EXACT_HEAP = {"GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}  # or freed blocks that a thread keeps count as in use
GARDEN = SCENES / "garden-pond.json"  # with the `water` model, and fish
WALKERS, WALK_TURNS = 6, 60  # on the floor at once; and for how long each is


def change_something(pond, chance):
    picture = Image.new("RGB", (64, 64), tuple(chance.randrange(256) for _ in range(3)))
    picture = data_url(picture, chance.choice(["png", "jpeg", "webp"]))
    pond.do(chance.choice([{"op": "look", "floor_picture": picture},
                           {"op": "obstacle", "name": "logo", "picture": picture, "width": 0.3},
                           {"op": "set", "grid": [chance.choice([192, 208]), 108]},
                           {"op": "obstacle", "name": "rock", "x": chance.random()},
                           {"op": "wall", "columns": chance.randint(1, 3)},
                           {"op": "stroke", "points": [[0, 0], [1, 1]], "at": 1}]))


def visit(pond, chance):
    """Returns a connection that is then left alone: it reads nothing, and answers no ping."""
    visitor = pond.connect(f"127.0.{chance.randint(1, 200)}.{chance.randint(1, 200)}")
    visitor.subscribe(format=chance.choice([1, 2]), **chance.choice([
        {}, {"overview": True},
        {"screen": "1-1", "region": [[0, 0], [chance.random(), 1]]}]))
    for _, commands in zip(range(5), workloads.busy_touches()):
        visitor.ask(commands)
    place, key = {"x": chance.uniform(0.2, 0.8), "y": chance.uniform(0.2, 0.8)}, f"{chance.getrandbits(64):016x}"
    visitor.ask({"op": "visit"})
    visitor.ask({"op": "feed", **place})
    visitor.ask({"op": "release", "markings": scribble(chance), "key": key, **place})
    visitor.ask("{nonsense")
    return visitor


def hang_up(visitor):
    with contextlib.suppress(OSError, websocket.WebSocketException):
        (visitor.socket.shutdown if hasattr(visitor, "socket") else visitor.close)()


def walk(tracker, turn):
    """People cross the pond one after another, as a floor tracker's blobs."""
    blobs = []
    for lane in range(WALKERS):
        crossing, step = divmod(turn + lane * WALK_TURNS // WALKERS, WALK_TURNS)
        y = (lane + 1) / (WALKERS + 1) + 0.05 * math.sin(step / 5)
        blobs.append((crossing * WALKERS + lane, step / WALK_TURNS, y, 0.0, 0.1, 0.15, 0.012))
    tracker.frame(turn, [blob[0] for blob in blobs], *blobs, profile="2Dblb", source="floor")


def churn(servers, tracker, chance, turns, minutes):
    """Yields the resident megabytes of each server, after every pair of visitors."""
    lingering, end = [], time.monotonic() + 60 * minutes
    for turn in itertools.takewhile(lambda _: time.monotonic() < end, turns):
        tracker.frame(turn, [turn], (turn, chance.random(), 0.5), source=f"tracker-{turn % 40}")
        walk(tracker, turn)
        tracker.send(osc.message("/junk", turn))
        for server in servers:
            change_something(server, chance)
            server.heights()
            lingering += [visit(server, chance), server.dial()]
        while len(lingering) > 200:
            hang_up(lingering.pop(chance.randrange(200)))
            hang_up(lingering.pop(0))
        yield [server.memory() / 1e6 for server in servers]
        time.sleep(0.1)
    for visitor in lingering:
        hang_up(visitor)


def leftovers(servers):
    """The megabytes of heap and the descriptors of each, once the visitors have gone. The pond is put in the same
    state each time, since what it then holds varies by more than the growth that is looked for."""
    wait_for(lambda: all(server.metric("connections") <= 2 for server in servers), "the visitors to go")
    servers[0].do({"op": "clear", "what": "schedule"}, {"op": "clear", "what": "scene"},
                  {"op": "wall", "columns": 2}, {"op": "set", "size": [4, 2.25], "grid": [64, 36]})
    time.sleep(2)
    descriptors = [server.descriptors() for server in servers]
    heaps = [server.metric("heap_bytes") / 1e6 for server in servers]
    servers[0].do({"op": "set", "grid": [192, 108]}, *json.loads(GARDEN.read_text())["commands"])
    return heaps, descriptors


def soak(servers, minutes):
    tracker, chance, turns, visitors = Sender(servers[0], "TUIO"), random.Random(1), itertools.count(), 0
    print("| Minute | Origin: resident, MB | Heap, MB | Descriptors | Edge: resident, MB | Heap, MB | Descriptors |")
    print("| --- " * 7 + "|")
    rounds = []
    for index in range(1, 7):
        resident = np.array([*churn(servers, tracker, chance, turns, minutes / 6)])
        visitors += resident.size
        rounds.append(np.transpose([resident.mean(axis=0), *leftovers(servers)]))
        print(f"| {index * minutes / 6:g} |", *("%.1f | %.2f | %.0f |" % tuple(each) for each in rounds[-1]))
    counts = [servers[0].metric(f"{name}_total") for name in ("people", "feedings", "koi")]
    print(f"\n{visitors} visitors came and went, with %d walkers, %d feedings and %d painted koi." % tuple(counts))
    assert all(counts), "a part of the load had no effect"
    assert all(server.metric("viewers") == 1 for server in servers), "a steady viewer was lost"
    assert (np.mean(rounds[4:], axis=0) - np.mean(rounds[2:4], axis=0) <= MOST_GROWTH).all(), "not flat"


def main(minutes=30, solver="gpu"):
    with tempfile.TemporaryDirectory() as state, Node() as node, contextlib.ExitStack() as stack:
        shared = "--nats", node.url, "--public", "touch"
        origin = stack.enter_context(Server(*shared, "--scene", GARDEN, "--grid", "192x108",
                                            "--state", state, "--tuio-port", 0, solver=solver, env=EXACT_HEAP))
        edge = stack.enter_context(Server(*shared, "--edge", env=EXACT_HEAP))
        wait_until_serving(edge.become_operator())
        origin.become_operator().do({"op": "wall", "columns": 2}, {"op": "visitors", "koi_stay": 20})
        for server in origin, edge:  # a viewer that stays throughout
            stack.callback(server.background_ctl("capture", "--until-tick", 10 ** 9, "--out", f"{state}/no.npy").kill)
        soak((origin, edge), float(minutes))


if __name__ == "__main__":
    main(*sys.argv[1:])
