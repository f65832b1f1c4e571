"""The real viewer's frames, at 1280 x 720 on moving water."""
import os
import tempfile
import time
from pathlib import Path

import numpy as np

from bench.tools import row
from support.programs import SCENES, Server, wait_for
from support.screen import Screen, Viewer, difference

LEVELS = ["lowest", "low", "medium", "high"]
WATERS = [("`pool` from the top, with rocks", "garden-pond", "pool"), ("`pool` in perspective", "pool", "pool"),
          ("`ocean`", "ocean-noon", "ocean"),
          *((f"`{style}`", "plane-waves", style) for style in ("facets", "wireframe", "heights"))]


def frame_ms(screen, server, level, program="pond-viewer"):
    for seconds in 5, 20, 80:  # a slow machine may need longer to draw enough
        with tempfile.NamedTemporaryFile() as trace:
            with Viewer(screen, server.url, (1280, 720), "--quality", level, "--trace", trace.name, program=program):
                wait_for(lambda: server.status()["viewers"], "the viewer")
                time.sleep(seconds)
            times = [float(line.split()[0]) for line in trace]
        if len(times) >= 4:
            return 1000 * float(np.median(np.diff(times[len(times) // 3:])))
    raise RuntimeError(f"{program} drew only {len(times)} frames in {seconds} s")


def compare(screen, server, name, earlier):
    before, now = np.median([[frame_ms(screen, server, "high", program) for program in (earlier, "pond-viewer")]
                             for _ in range(5)], axis=0)
    server.do({"op": "pause"})
    with tempfile.NamedTemporaryFile(suffix=".png") as file:
        change = difference(*(screen.screenshot(server, file.name, (1280, 720), program=program)
                              for program in (earlier, "pond-viewer"))).mean()
    return row(f"Viewer frame, {name}, `high`",
               f"{now:.0f} ms: {before / now:.1f} times faster; pixels differ by {change:.1f} of 255",
               f"The other build: {before:.0f} ms", ms=now, before=before)


def frames():
    with Screen() as screen:
        for name, scene, style in WATERS:
            with Server("--scene", SCENES / f"{scene}.json") as server:
                server.do({"op": "look", "style": style})
                times = [frame_ms(screen, server, level) for level in LEVELS]
                yield row(f"Viewer frame, {name}", " / ".join(f"{each:.0f}" for each in times) + " ms",
                          **dict(zip(LEVELS, times)))
                if style == "pool" and "EARLIER_VIEWER" in os.environ:
                    yield compare(screen, server, name, Path(os.environ["EARLIER_VIEWER"]).resolve())
