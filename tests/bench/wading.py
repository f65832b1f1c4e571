"""What a crowd on the floor costs the stream."""
from bench.tools import GpuServer, row
from support import walkers, workloads
from support.programs import SCENES


def wading():
    for name, count, speeds in ("One walker", 1, (1.2, 1.2)), ("Twenty walkers", 20, (0.5, 1.4)), (
            "Twenty runners", 20, (2.5, 3.5)):
        with GpuServer("--paused", "--scene", SCENES / "garden-pond.json", "--size", "%gx%g" % walkers.SIZE) as server:
            crowd = walkers.touches(walkers.crowd(count, speeds=speeds), jitter=0.015)
            megabits = workloads.megabits(server.connect(), crowd, 1200, format=2)
        target = ("0.2 Mbit/s", megabits <= 0.2) if name == "Twenty walkers" else ()
        yield row(f"Bytes, {name.lower()}", f"{megabits:.3f} Mbit/s", "", *target, megabits=megabits)
