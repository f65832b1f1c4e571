"""How long the dearest things that a visitor may ask for hold the tick thread, in the fullest of scenes."""
import concurrent.futures
import http.client
import json
import time

import numpy as np
from PIL import Image

from bench.tools import row
from support.pictures import data_url
from support.programs import PATIENCE, Connection, Server

RANDOM = np.random.default_rng(1)
POINTS = RANDOM.uniform(0, 1, (1024, 2)).round(3).tolist()
# Each is as much as the limits let one connection send at once.
MESSAGES = {
    "`picture`, 330 times in a message": [{"op": "picture", "name": "floor"}] * 330,
    "`probe` of 256 points, ten times": [{"op": "probe", "points": POINTS[:256], "layer": "total"}] * 10,
    "`probe` and `status`, 1,400 times each": [{"op": "probe"}, {"op": "status"}] * 1400,
    "`bodies`, of 1,280": [{"op": "bodies"}],
    "`drop`, 1,000 times": [{"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.005, "depth": 0.001}] * 1000,
    "`stroke` of 1,024 points": [{"op": "stroke", "points": (np.array(POINTS) / 100 + 0.5).round(4).tolist(),
                                  "radius": 0.005, "depth": 0.001, "duration": 0}],
}


def photo():
    """Of 15 MiB."""
    return data_url(Image.fromarray(RANDOM.integers(0, 255, (2280, 2280, 3), np.uint8)))


def fill(server):
    server.do({"op": "look", "floor_picture": photo(), "sky_picture": photo()})
    for _ in range(4):
        server.do({"op": "floaters", "picture": photo(), "count": 1})
    circle = np.exp(np.linspace(0, 2j * np.pi, 1024)) / 100
    for x in np.linspace(0.1, 0.9, 128):
        server.do({"op": "obstacle", "points": np.c_[x + circle.real, 0.2 + circle.imag].tolist()})
    server.do(*[{"op": "wave", "amplitude": 0.0002}] * 32, {"op": "fish", "count": 256},
              {"op": "floaters", "count": 1020})


def ask(port, source, method, path, body=None):
    connection = http.client.HTTPConnection("127.0.0.1", port, 4 * PATIENCE, (f"127.0.1.{source}", 0))
    connection.request(method, path, body)
    answer = connection.getresponse()
    assert answer.status == 200, answer.read()
    while answer.read(1 << 20):
        pass


def join(port):
    connection = Connection(f"127.0.0.1:{port}")
    connection.subscribe(format=2)
    connection.close()


def measure(server, name, work, count=1):
    """The pond is paused, so that an operator's `status` waits only for the visitors."""
    operator, before = server.connect(header=server.headers), server.memory()
    wait, most = 0, before
    with concurrent.futures.ProcessPoolExecutor(count) as crowd:
        crowd.submit(int).result()
        jobs = [crowd.submit(*work(1 + n)) for n in range(count)]
        while not all(job.done() for job in jobs):
            start = time.monotonic()
            operator.do({"op": "status"})
            wait, most = max(wait, time.monotonic() - start), max(most, server.memory())
            time.sleep(0.001)
        for job in jobs:
            job.result()
    operator.close()
    time.sleep(2)  # for the limits to forget
    return row(name, f"{1000 * wait:.0f} ms and {(most - before) / 1e6:.0f} MB", target="17 ms", met=wait < 1 / 60)


def visitors():
    with Server("--paused", "--public", "touch").become_operator() as server:
        fill(server)
        port = server.port
        for path in "/api/state", "/api/heights.npy?layer=total", "/metrics", "/api/schema.json":
            count = 8 if path == "/api/state" else 1
            yield measure(server, f"`GET {path}`" + f", {count} at once" * (count > 1),
                          lambda source: (ask, port, source, "GET", path), count)
        for name, message in MESSAGES.items():
            yield measure(server, name, lambda source: (ask, port, source, "POST", "/api/commands",
                                                        json.dumps(message, separators=",:")))
        yield measure(server, "`subscribe`, as the first viewer", lambda source: (join, port))
