"""The waters by which the stream is measured (see docs/performance.md). Each yields a tick's commands."""
import itertools
import math
import random

STEP = {"op": "step"}
WARM_UP_TICKS = 300
ROCKS = [{"op": "obstacle", "x": x / 768, "y": y / 432, "radius": r / 192}
         for x, y, r in [(200, 120, 25), (520, 280, 40), (600, 90, 15)]]
LIFE = [{"op": "fish", "name": "koi", "count": 12}, {"op": "floaters", "name": "leaves", "count": 20},
        {"op": "floaters", "name": "petals", "kind": "petal", "count": 11},
        {"op": "floaters", "name": "lilies", "kind": "lily", "count": 8},
        {"op": "floaters", "name": "ball", "kind": "ball"}]


def calm():
    chance = random.Random(1)
    for tick in itertools.count():
        yield [] if tick % 60 else [{"op": "drop", "x": chance.random(), "y": chance.random()}]


def finger_at(finger, tick):
    return {"x": 0.5 + 0.4 * math.sin(tick * 0.006 * (1 + 0.13 * finger) + 2 * finger),
            "y": 0.5 + 0.4 * math.sin(tick * 0.009 * (1 + 0.21 * finger) + finger)}


def busy_with(finger_command):
    chance = random.Random(1)
    for tick in itertools.count():
        commands = [{**finger_command(finger), **finger_at(finger, tick)} for finger in range(6)]
        if tick % 3 == 0:
            commands.append({"op": "drop", "x": chance.random(), "y": chance.random(), "radius": 0.026, "depth": 0.005})
        yield commands


def busy():
    return busy_with(lambda finger: {"op": "drop", "radius": 0.04, "depth": 0.0015})


def busy_touches():
    return busy_with(lambda finger: {"op": "touch", "id": finger, "phase": "move"})


def nothing():
    return itertools.repeat([])


def play(connection, workload, ticks):
    for commands in itertools.islice(workload, ticks):
        connection.do(*commands, STEP)


def wire_size(frame):
    return len(frame) + (2 if len(frame) < 126 else 4 if len(frame) < 65536 else 10)


def megabits(connection, workload, ticks, **subscription):
    """Mbit/s with WebSocket headers, on a paused pond, after five seconds and without the first keyframe."""
    connection.subscribe(**subscription)
    play(connection, workload, WARM_UP_TICKS)
    connection.take_frames()
    play(connection, workload, ticks)
    return sum(map(wire_size, connection.frames)) * 8 * 60 / ticks / 1e6
