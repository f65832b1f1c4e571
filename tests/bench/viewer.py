"""The real viewer's frames, at 1280 x 720 on moving water."""
import tempfile
import time

import numpy as np

from bench.tools import row
from support.programs import SCENES, Server, wait_for
from support.screen import Screen, Viewer

LEVELS = ["lowest", "low", "medium", "high"]
WATERS = [("the default scene", "garden-pond", "pool"), ("`pool` in perspective", "pool", "pool"),
          ("`ocean`", "ocean-noon", "ocean"),
          *((f"`{style}`", "plane-waves", style) for style in ("facets", "wireframe", "heights"))]


def frame_gaps(screen, server, level):
    """In milliseconds."""
    for seconds in 8, 20, 80:  # a slow machine may need longer to draw enough
        with tempfile.NamedTemporaryFile() as trace:
            with Viewer(screen, server.url, (1280, 720), "--quality", level, "--trace", trace.name):
                wait_for(lambda: server.status()["viewers"], "the viewer")
                time.sleep(seconds)
            times = [float(line.split()[0]) for line in trace]
        if len(times) >= 4:
            return 1000 * np.diff(times[len(times) // 3:])
    raise RuntimeError(f"The viewer drew only {len(times)} frames in {seconds} s")


def frame_ms(screen, server, level):
    return float(np.median(frame_gaps(screen, server, level)))


def frames():
    with Screen() as screen:
        for name, scene, style in WATERS:
            with Server("--scene", SCENES / f"{scene}.json") as server:
                # A drizzle keeps the ripples from coming to rest, which would spare both programs much.
                server.do({"op": "look", "style": style}, {"op": "rain", "rate": 2})
                times = [frame_ms(screen, server, level) for level in LEVELS]
                yield row(f"Viewer frame, {name}", " / ".join(f"{each:.0f}" for each in times) + " ms",
                          **dict(zip(LEVELS, times)))
                if scene == "garden-pond":
                    rate = 1000 / times[0]
                    yield row("The default scene at `lowest`", f"{rate:.1f} frames a second", "", "30", rate >= 30)
