"""What fish and floaters cost."""
import itertools
import time

import numpy as np

from bench.server import tick_ms
from bench.tools import row
from bench.viewer import LEVELS, frame_ms
from bench.water import WATER, rate
from support import workloads
from support.programs import SCENES, Server
from support.screen import Screen
from support.workloads import LIFE

TURNS = 3  # each side of a ratio is the median of this many, taken in turn


def added_megabits(workload):
    bare, alive = (rate(itertools.chain([[WATER, *life]], workload()), format=2)[0] for life in ([], LIFE))
    return alive - bare, bare


def stepping_ms(fish, floaters):
    """A tick on a grid so coarse that the water costs next to nothing."""
    with Server("--paused", "--grid", "32x18") as server:
        server.do({"op": "fish", "count": fish, "size": 0.2}, {"op": "floaters", "count": floaters, "size": 0.08},
                  {"op": "drop", "x": 0.5, "y": 0.5, "radius": 0.5}, {"op": "rain", "rate": 1})
        server.step(120)
        start = time.monotonic()
        server.step(1200)
        return (time.monotonic() - start) / 1.2


def garden_frame_ms(screen, level, life):
    """Under `wave`, which leaves the viewer more of the cores, and with a drizzle to keep the server as busy."""
    with Server("--scene", SCENES / "garden-pond.json", solver="gpu") as server:
        server.do({"op": "garden", "merge": True, "koi": 0, "lilies": 0, "leaves": 0},
                  {"op": "remove", "name": "invite"},
                  {"op": "set", "model": "wave"}, {"op": "rain", "rate": 3}, *life)
        return frame_ms(screen, server, level)


def life():
    for name, workload in ("left alone", workloads.nothing), ("busy", workloads.busy_touches):
        added, bare = added_megabits(workload)
        yield row(f"Bytes, {name}", f"{added:.3f} Mbit/s more", f"{bare:.3f} Mbit/s", "0.05 Mbit/s", added <= 0.05,
                  added=added)
    for model in "water", "wave":
        bare, alive = np.median([[tick_ms(commands=[{"op": "set", "model": model}, *life])[0] for life in ([], LIFE)]
                                 for _ in range(TURNS)], axis=0)
        yield row(f"Whole tick, busy, `{model}`", f"{alive / bare:.2f} times", f"{bare:.1f} ms", "1.1 times",
                  alive <= 1.1 * bare, bare=bare, alive=alive)
    with Screen() as screen:
        for level in LEVELS[0], LEVELS[-1]:
            bare, alive = np.median([[garden_frame_ms(screen, level, life) for life in ([], LIFE)]
                                     for _ in range(TURNS)], axis=0)
            yield row(f"Viewer frame, the garden, `{level}`", f"{alive / bare:.2f} times", f"{bare:.0f} ms",
                      "1.2 times", alive <= 1.2 * bare, bare=bare, alive=alive)
    none, some, most = np.median([[stepping_ms(*counts) for counts in ((0, 0), (64, 256), (256, 1024))]
                                  for _ in range(TURNS)], axis=0)
    growth = (most - none) / (some - none)
    yield row("A tick of 256 fish and 1,024 floaters", f"{most - none:.2f} ms: {growth:.1f} times",
              f"A quarter as many, in the same pond: {some - none:.2f} ms", "Nearer 4 times than 16", growth < 8,
              some=some - none, most=most - none)
