"""Made-up people on the floor of the lobby guide. Places are in metres."""
import itertools
import math
import random

SIZE = 5, 2.8
AREA = 0.0125


def crowd(count, seed=1, speeds=(0.5, 1.4)):
    """Yields everyone's place in each tick. They cross the floor, each at their own pace, and some stop a while."""
    chance = random.Random(seed)

    def somewhere():
        return complex(chance.uniform(0.1, 0.9) * SIZE[0], chance.uniform(0.12, 0.88) * SIZE[1])

    def walk(at, speed):
        velocity = 0
        while True:
            goal = somewhere()
            while abs(goal - at) > 0.4:
                velocity += (speed * (goal - at) / abs(goal - at) - velocity) / 25
                at += velocity / 60
                yield at.real, at.imag
            for _ in range(chance.choice([0, 0, 0, 120])):
                velocity *= 0.9
                at += velocity / 60
                yield at.real, at.imag
    return zip(*[walk(somewhere(), chance.uniform(*speeds)) for _ in range(count)])


def line(start, end, speed):
    """One person, who then stays there."""
    ticks = math.dist(start, end) / speed * 60
    for tick in itertools.count():
        yield [[a + (b - a) * min(tick / ticks, 1) for a, b in zip(start, end)]]


def touches(places, jitter=0.0, every=2, seed=1):
    """Each tick's commands, as a camera would send them."""
    chance = random.Random(seed)

    def share(metres, axis):
        return min(max(chance.gauss(metres, jitter) / SIZE[axis], 0), 1)
    for tick, people in enumerate(places):
        yield [{"op": "touch", "id": n, "phase": "move", "x": share(x, 0), "y": share(y, 1), "area": AREA,
                "tracker": "floor"} for n, (x, y) in enumerate(people) if tick % every == 0]
