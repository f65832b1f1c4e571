"""Runs the benchmarks, and prints a table and JSON (see tools/bench)."""
import argparse
import json
from pathlib import Path

import matplotlib
from matplotlib import pyplot

from bench import (camera, edges, footage, gardens, life, page, peer, phones, pictures, server, solvers, sound, stream,
                   tuning, viewer, visitors, wading, wall, water)
from bench.tools import GpuServer

PARTS = {each.__name__: each for each in [
    stream.size, stream.decoding, server.solver, server.ticks, server.scripts, server.latency, server.fan_out,
    server.rest, server.restart, solvers.solvers, water.water, water.scenes, life.life, viewer.frames, peer.peer,
    tuning.tuning, gardens.gardens, page.page, wall.walls, edges.edges,
    wading.wading, camera.camera, footage.footage, pictures.pictures, visitors.visitors, phones.phones,
    sound.sound]}


def plot(results, path):
    matplotlib.use("Agg")
    figure, (sizes, times) = pyplot.subplots(1, 2, figsize=(11, 3.4), layout="constrained", width_ratios=[3, 2])
    first, *videos = (each["figures"] for each in results["size"][:4])
    bars = {"Millpond": first["megabits"], "Millpond, the default scene": videos[-1]["garden"],
            **{each["name"]: each["megabits"] for each in videos},
            "int16 deltas + zstd": first["zstd"]}
    sizes.bar_label(sizes.barh(*zip(*sorted(bars.items(), key=lambda bar: -bar[1])), log=True,
                               color=["#9aa7ab"] * 4 + ["#12869a"] * 2), fmt=" %.2g")
    sizes.set(title="Busy water", xlabel="Mbit/s", xlim=(0.02, 300))
    growth = results["ticks"][-1]["figures"]
    cells = [each / 1e6 for each in growth["cells"]]
    times.plot([0, cells[-1]], [0, growth["ms"][0] * cells[-1] / cells[0]], ":", color="#9aa7ab",
               label="In step with the cells")
    times.plot(cells, growth["ms"], "o-", color="#12869a", label="Measured")
    times.set(title="A busy tick, with no GPU", xlabel="Million cells", ylabel="ms", xlim=0, ylim=0)
    times.legend()
    figure.savefig(path, dpi=110)


def main():
    parser = argparse.ArgumentParser("tools/bench")
    parser.add_argument("parts", nargs="*", help="any of %s; all by default" % ", ".join(PARTS))
    parser.add_argument("--plot", type=Path, help="where to save the plot, which needs size and ticks")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"no such part: {', '.join(unknown)}")
    with GpuServer() as probe:
        results = {"renderer": probe.status()["renderer"]}
    print(f"On {results['renderer']}\n\n| What | Result | Baseline | Target |\n| --- | --- | --- | --- |")
    for name in arguments.parts or PARTS:
        for row in PARTS[name]():
            results.setdefault(name, []).append(row)
            verdict = {None: "", True: ": met", False: ": **missed**"}[row["met"]]
            print(f"| {row['what']} | {row['result']} | {row['baseline']} | {row['target']}{verdict} |", flush=True)
    print(f"\n{json.dumps(results, default=float)}")
    if arguments.plot:
        plot(results, arguments.plot)


if __name__ == "__main__":
    main()
