"""What the gardens cost: at night, while the look changes, and at their largest."""
import numpy as np

from bench.server import tick_ms
from bench.tools import row
from bench.viewer import LEVELS, frame_gaps
from support.programs import SCENES, Server
from support.screen import Screen

TURNS = 3  # each side of a ratio is the median of this many, taken in turn
DRIZZLE = {"op": "rain", "rate": 2}
DUSK = {"op": "look", "transition": 300, "ambient": 0, "sun_angle": 300, "maples": 1}


def garden_gaps(screen, name, level, *commands):
    with Server("--paused", "--scene", SCENES / f"garden-{name}.json") as server:
        server.do(DRIZZLE, {"op": "step", "ticks": 1})
        server.do(*commands, {"op": "resume"})
        return frame_gaps(screen, server, level)


def gardens():
    with Screen() as screen:
        for level in LEVELS:
            noon, night = np.median([[np.median(garden_gaps(screen, name, level)) for name in ("pond", "night")]
                                     for _ in range(TURNS)], axis=0)
            yield row(f"A frame at night, `{level}`", f"{night / noon:.2f} times", f"At noon: {noon:.0f} ms",
                      "1.25 times", night <= 1.25 * noon, noon=noon, night=night)
        steady, going = np.median([[np.percentile(garden_gaps(screen, "pond", "lowest", *commands), [50, 99])
                                    for commands in ([], [DUSK])] for _ in range(TURNS)], axis=0)
        yield row("Frames in a transition of 300 s, `lowest`: the median, and the slowest 1%",
                  f"{going[0]:.0f} and {going[1]:.0f} ms", f"At noon: {steady[0]:.0f} and {steady[1]:.0f} ms")
    for size in "10x10", "30x18":
        tick, rate, _ = tick_ms("--scene", SCENES / "garden-spring.json", "--size", size, solver="cpu")
        yield row(f"A busy tick of spring at {size.replace('x', ' × ')} m, `cpu`",
                  f"{tick:.1f} ms, {rate:.0f} ticks a second", "Real time: 16.7 ms", "Real time", rate >= 59.5, ms=tick)
