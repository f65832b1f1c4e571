"""Measures the stream of a real server on the default pond, and prints a table."""
import itertools
import time

from support import workloads
from support.programs import SCENES, Server

TICKS = 1200


def measure(name, workload, *arguments):
    server = Server("--paused", *arguments)
    try:
        connection = server.connect()
        start = time.monotonic()
        rate = workloads.megabits(connection, workload, TICKS)
        tick_ms = (time.monotonic() - start) * 1000 / (TICKS + workloads.WARM_UP_TICKS)
        keyframe = server.connect().subscribe()
        print(f"| {name} | {rate:.3f} | {len(keyframe) / 1000:.0f} | {tick_ms:.1f} |", flush=True)
        return server.status()["renderer"]
    finally:
        server.stop()


def main():
    print("| Water | Mbit/s | Keyframe, KB | Tick, ms |\n| --- | --- | --- | --- |")
    measure("At rest", workloads.nothing())
    measure("Calm", workloads.calm())
    measure("Busy", workloads.busy())
    measure("Busy, fingers as `touch`", workloads.busy_touches())
    measure("Busy, with three rocks", itertools.chain([workloads.ROCKS], workloads.busy()))
    renderer = measure("The default scene", workloads.nothing(), "--scene", SCENES / "garden-pond.json")
    print(f"\nSimulated on {renderer}")


if __name__ == "__main__":
    main()
