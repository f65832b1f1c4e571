"""Two hundred phones that touch, feed and release koi."""
import asyncio
import json
import math
import random
import time

import websockets

from bench.tools import cpu_seconds, row
from support.koi import scribble
from support.programs import SCENES, Server

PHONES, WARM_UP, SECONDS = 200, 10, 30
MOVES = 30  # a second, while a finger is down


async def play(socket, chance, key, rest):
    """Taps, drags, held fingers and food, up to `rest` seconds apart. One in three releases a koi."""
    async def send(**command):
        await socket.send(json.dumps(command))
    paints_at = time.monotonic() + chance.uniform(0, 3 * (WARM_UP + SECONDS))
    while True:
        await asyncio.sleep(chance.uniform(0.1, 1) * rest)
        await send(op="visit", key=key)
        x, y, way = chance.uniform(0.15, 0.85), chance.uniform(0.15, 0.85), chance.uniform(0, 2 * math.pi)
        if time.monotonic() > paints_at:
            paints_at = math.inf
            await send(op="release", markings=scribble(chance), key=key, x=x, y=y)
        elif chance.random() < 0.25:
            await send(op="feed", x=x, y=y)
        else:
            moves, step = chance.choice([(1, 0), (MOVES // 2, 0.009), (MOVES, 0.0045), (2 * MOVES, 0)])
            for move in range(moves):
                if step or not move:
                    await send(op="touch", phase="move" if move else "down", x=x + move * step * math.cos(way),
                               y=y + move * step * math.sin(way))
                await asyncio.sleep(1 / MOVES)
            await send(op="touch", phase="up")


async def phone(server, number, rest, tally):
    """It has an address of its own. It takes the stream, but decodes none of it."""
    async with websockets.connect(f"ws://{server.url}/ws", local_addr=(f"127.0.1.{1 + number}", 0), max_size=None,
                                  compression=None) as socket:
        await socket.send('[{"op": "visit"}, {"op": "subscribe", "format": 2}]')
        player = asyncio.ensure_future(play(socket, random.Random(number), f"{number:016}", rest))
        try:
            async for message in socket:
                if isinstance(message, str):
                    tally["replies"] += 1
                    tally["refusals"] += not json.loads(message)["ok"]
                elif number == 0:
                    tally["bytes"] += len(message)
        finally:
            player.cancel()


async def measure(server, rest):
    tally = dict.fromkeys(("bytes", "replies", "refusals"), 0)
    crowd = [asyncio.ensure_future(phone(server, number, rest, tally)) for number in range(PHONES)]
    await asyncio.sleep(WARM_UP)
    before, cpu, earlier = server.status(), cpu_seconds(server), dict(tally)
    await asyncio.sleep(SECONDS)
    after, bodies = server.status(), server.bodies()
    assert after["people"] == after["viewers"] == PHONES and not server.metric("skips_total")
    seconds = after["time"] - before["time"]
    for each in crowd:
        each.cancel()
    return {"megabits": 8e-6 * (tally["bytes"] - earlier["bytes"]) / seconds,
            "pace": (after["tick"] - before["tick"]) / 60 / seconds, "cores": (cpu_seconds(server) - cpu) / seconds,
            "commands": (tally["replies"] - earlier["replies"]) / seconds,
            "refused": tally["refusals"] / tally["replies"],
            "koi": sum("id" in body for body in bodies), "pellets": sum(body["kind"] == "food" for body in bodies)}


def phones():
    crowd = "{commands:.0f} commands a second, {refused:.0%} refused; {koi} painted koi and {pellets} pellets"
    for name, solver, rest in ("A crowd", "cpu", 4), ("A crowd", "gpu", 4), ("One that never rests", "cpu", 0.2):
        with Server("--scene", SCENES / "garden-pond.json", "--public", "touch", solver=solver) as server:
            found = asyncio.run(measure(server, rest))
        yield row(f"{name}, `{solver}`: a viewer's stream", f"{found['megabits']:.2f} Mbit/s", crowd.format(**found),
                  "0.5 Mbit/s", found["megabits"] <= 0.5, **found)
        yield row(f"{name}, `{solver}`: the pond",
                  f"{found['pace']:.2f} of real time, on {found['cores']:.1f} cores", "", "Real time",
                  found["pace"] > 0.99)
