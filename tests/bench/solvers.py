"""The `cpu` solver beside the `gpu` one, beside decoding, and beside copying memory."""
import numpy as np

from bench.server import tick_ms
from bench.tools import row
from bench.water import decode_ms
from support.programs import SCENES, run

GARDEN = "--scene", SCENES / "garden-pond.json"
TURNS = 3


def garden_ticks():
    turns = [(tick_ms(*GARDEN, solver="cpu")[0], tick_ms(*GARDEN, solver="gpu")[0], decode_ms(*GARDEN))
             for _ in range(TURNS)]
    cpu, gpu, decoding = np.median(turns, axis=0)
    yield row("A whole tick of the busy garden, `cpu`", f"{cpu:.2f} ms: {gpu / cpu:.1f} times faster",
              f"`gpu`: {gpu:.1f} ms", "5 times", gpu >= 5 * cpu, cpu=cpu, gpu=gpu)
    yield row("The same", f"{cpu / decoding:.1f} times as long", f"Decoding a tick: {decoding:.2f} ms", "2.5 times",
              cpu <= 2.5 * decoding, decoding=decoding)


def steps():
    for model in "wave", "water":
        for columns, rows in (768, 432), (2400, 600):
            step, copy = map(float, run("bench-step", model, columns, rows, 1).stdout.split())
            yield row(f"A `{model}` step on one thread, {columns} × {rows}",
                      f"{step:.2f} ms: {copy / step:.0%} of copying's speed", f"Copying: {copy:.2f} ms", "Toward 50%",
                      copy >= step / 2, step=step, copy=copy)


def wall_tick(columns, *arguments):
    """Of a busy wall that is a quarter as high as it is long, in cells of 5 mm."""
    return tick_ms("--size", f"{columns / 200}x{columns / 800}", "--grid", f"{columns}x{columns // 4}", *arguments,
                   solver="cpu", commands=[{"op": "set", "model": "water"}])[:2]


def large_ponds():
    turns = [(*wall_tick(2400), wall_tick(2400, "--threads", 1)[0]) for _ in range(TURNS)]
    ms, rate, alone = np.median(turns, axis=0)
    yield row("A busy `water` tick at 2400 × 600",
              f"{ms:.1f} ms, {rate:.0f} ticks a second: {alone / ms:.2f} times faster", f"One thread: {alone:.1f} ms",
              "Real time, and 1.5 times", rate >= 59.5 and alone >= 1.5 * ms, ms=ms, alone=alone)
    for columns in 4096, 3584, 3072, 2400:
        ms, rate = wall_tick(columns)
        if rate >= 59.5 and ms < 1000 / 60:
            yield row("The largest such wall in real time", f"{columns} × {columns // 4}, at {ms:.1f} ms", ms=ms)
            break


def solvers():
    yield from garden_ticks()
    yield from steps()
    yield from large_ponds()
