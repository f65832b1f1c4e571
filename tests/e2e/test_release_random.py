"""Today's server beside each release's, on seeded random input."""
import json

import numpy as np
import pytest
from PIL import ImageOps

from support import random_scenes
from support.osc import message
from support.pictures import data_url
from support.programs import RELEASE_SERVER, RELEASES, SECOND_RELEASE, holds, wait_for
from support.udp import Sender

SMALL = "--paused", "--grid", "192x108"
RESET = {"op": "clear", "what": "scene"}
FLOOD = {"op": "drop", "x": 0.5, "y": 0.5, "radius": 10}
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def rules_of(pond):
    return json.loads(pond.request("GET", "/api/schema.json")[1])["$defs"]


@each_release
@pytest.mark.solvers("gpu")
def test_random_scenes_are_kept_alike_and_make_the_same_water(start, start_old, release):
    old, new = start_old(*SMALL, release=release), start(*SMALL, program=RELEASE_SERVER)
    random, rules, taken = np.random.default_rng(25), rules_of(old), 0
    for number in range(25):
        for pond in old, new:
            pond.do(RESET)
        for command in (random_scenes.command(random, rules) for _ in range(12)):
            # Fish stir the water where they go, and their paths may change.
            if command["op"] not in ("fish", "floaters") and old.post(command)[0] == 200:
                taken += new.do(command)["ok"]
        x, y = random.uniform(0, 1, 2)
        for pond in old, new:
            pond.do({"op": "drop", "x": x, "y": y}, {"op": "stroke", "points": [[y, x], [x, y]], "duration": 0.2},
                    {"op": "step", "ticks": 30})
        assert holds(new.commands(), old.commands()) and np.array_equal(new.heights(), old.heights()), number
    assert taken > 150


@pytest.mark.solvers("gpu")
def test_the_plain_cut_is_the_first_releases(pond, start_old):
    old, random, lands = start_old(*SMALL), np.random.default_rng(25), set()
    for number in range(30):
        mask = {"op": "obstacle", "picture": random_scenes.scribble(random), "invert": number % 5 == 0,
                "speed_factor": 0.5 * (number % 4 == 0)}
        for each, cut in (old, {}), (pond, {"cut": "plain"}):
            each.do(RESET, {**mask, **cut}, FLOOD, {"op": "step", "ticks": 3})
        assert np.array_equal(pond.heights(), old.heights()), number
        lands.add((old.heights() == 0).sum())
    assert len(lands) > 15


@pytest.mark.solvers("gpu")
def test_rooms_drawn_in_lines_keep_the_second_releases_land(pond, start_old):
    old, random = start_old(*SMALL, release=SECOND_RELEASE), np.random.default_rng(25)
    for number in range(40):
        width = int(random.choice([64, 150, 192, 300, 500, 1000, 2500]))
        plan = random_scenes.room(random, width, int(random.choice([1, 1, 2, 4, 9])), number % 2 and width < 2000)
        keys = [{}, {"invert": True}, {"width": 2.2, "angle": random.uniform(-30, 30)}][number % 3]
        for each in old, pond:
            each.do(RESET, {"op": "obstacle", "picture": data_url(ImageOps.invert(plan) if "invert" in keys else plan),
                            **keys}, FLOOD)
        assert np.array_equal(pond.heights(), old.heights()), (number, width)


@each_release
def test_random_osc_messages_do_what_they_did(start, start_old, keep, release):
    ponds = start_old(*SMALL, "--osc-port", 0, release=release), start(*SMALL, "--osc-port", 0)
    senders = [keep(Sender(pond, "OSC")) for pond in ponds]
    random, rules = np.random.default_rng(25), rules_of(ponds[0])
    changes = 0
    lone = [message("/pond/look", 1.0), message("/pond/wall", 2.0)]
    for number, packet in enumerate([*lone, *(random_scenes.osc(random, rules) for _ in range(120))]):
        scenes = []
        for pond, sender in zip(ponds, senders):
            pond.do(RESET, {"op": "wall", "replace": True}, {"op": "set", "grid": [192, 108]})
            before = pond.commands()
            sender.send(packet)
            sender.send(message("/pond/source", "last", 0.5, 0.5))
            after = wait_for(lambda: (now := pond.commands())[-1].get("name") == "last" and now[:-1], "the messages")
            scenes.append([command for command in after if command not in before])
            pond.do(*({"op": "remove", "name": each["name"]} for each in after if each["op"] == "tracker"), RESET)
        if scenes[0] and not (release == SECOND_RELEASE and packet.endswith(message("/", 2.0)[4:])):  # not a button now
            changes += 1
            assert holds(scenes[1], scenes[0]), packet
    assert changes > 40
