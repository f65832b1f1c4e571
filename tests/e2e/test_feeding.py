"""Feeding the koi, and what else a phone's visit brings: its colour, and its share of a crowd."""
import json

import numpy as np
import pytest

from support.decoder import Decoder
from support.koi import pellets
from support.osc import message
from support.programs import RELEASE_SERVER, SCENES, wait_for
from support.udp import Sender

FEED = {"op": "feed", "x": 0.5, "y": 0.5}
SMALL = "--paused", "--grid", "96x54"


def step(ticks):
    return {"op": "step", "ticks": ticks}


def eaten(listener):
    listener.do({"op": "ping"})
    return [deed for event in listener.events for deed in event["life"] if deed["what"] == "eaten"]


def test_pellets_land_with_tiny_rings_and_drift_and_sink(pond):
    pond.do({"op": "obstacle", "x": 0.55, "radius": 0.3}, FEED)
    thrown = pellets(pond)
    assert len(thrown) == 8 and not pond.heights().any()
    assert all(0.3 < np.hypot(4 * each["x"] - 2.2, 2.25 * each["y"] - 1.125) < 0.8 for each in thrown), "off the rock"
    pond.step(40)
    assert 0 < np.abs(pond.heights()).max() < 0.002
    pond.step(800)
    drifted = [np.hypot(a["x"] - b["x"], a["y"] - b["y"]) for a, b in zip(thrown, pellets(pond), strict=True)]
    assert 0.005 < np.median(drifted) < 0.2
    pond.do({"op": "set", "damping": 20}, step(900))
    watcher = pond.connect()
    watcher.subscribe(format=2)
    watcher.do(step(60))
    assert not pellets(pond) and len(watcher.frames) == 1, "and the stream falls silent again"


def test_koi_race_to_food_and_each_pellet_that_they_eat_is_an_event(start):
    pond = start(*SMALL, "--scene", SCENES / "garden-pond.json")
    listener = pond.connect()
    listener.do({"op": "subscribe", "frames": False, "life": True})
    pond.do(step(60), {**FEED, "count": 20}, step(100))
    racing = [fish for fish in pond.bodies() if fish.get("state") == "feeding"]
    assert len(racing) >= 5 and max(fish["speed"] / fish["size"] for fish in racing) > 1.2
    pond.step(500)
    meals = eaten(listener)
    assert not pellets(pond) and sorted(meal["index"] for meal in meals) == list(range(20))
    assert {meal["kind"] for meal in meals} == {"food"}


def test_a_fed_fish_loses_interest_and_later_is_hungry_again(start):
    pond = start(*SMALL, program=RELEASE_SERVER)
    listener = pond.connect()
    listener.do({"op": "subscribe", "frames": False, "life": True})
    pond.do({"op": "fish", "count": 1}, {**FEED, "count": 60}, step(950))
    first = len(eaten(listener))
    assert 8 <= first <= 13 and pond.bodies()[0]["state"] != "feeding" and len(pellets(pond)) == 60 - first
    pond.do(step(1500), {**FEED, "count": 3}, step(900))
    assert len(eaten(listener)) == first + 3


def test_a_lone_fish_gets_every_pellet_even_one_over_its_back(pond):
    for seed in range(1, 7):
        pond.do({"op": "fish", "name": "koi", "count": 1, "seed": seed}, step(60))
        fish, = pond.bodies()
        pond.do({**FEED, "count": 4}, {**FEED, "count": 1, "x": fish["x"], "y": fish["y"]}, step(840))
        assert not pellets(pond), seed


def test_a_hundred_visitors_cannot_carpet_the_pond(start):
    pond = start(*SMALL, "--public", "touch").become_operator()
    greedy = pond.connect()
    replies = [greedy.ask({**FEED, "count": 100}) for _ in range(6)]
    assert "share of the food" in replies[-1]["error"]["message"] and len(pellets(pond)) in range(20, 41)
    errors = [pond.connect(f"127.0.1.{number}").ask(FEED).get("error") for number in range(1, 101)]
    assert len(pellets(pond)) == 48 and errors[-1]["code"] == "busy" and "enough food" in errors[-1]["message"]
    pond.connect("127.0.2.1").do({**FEED, "at": 0.1}, {"op": "wait"})
    pond.step(30)
    assert len(pellets(pond)) == 48, "nor by timing it"
    pond.do({**FEED, "count": 128})
    assert len(pellets(pond)) == 128
    pond.do({"op": "visitors", "feeding": False}, step(1700))
    assert "control role" in pond.connect("127.0.2.2").ask(FEED)["error"]["message"]


def test_it_works_by_osc_and_in_an_invitation(start, keep):
    pond = start(*SMALL, "--osc-port", 0)
    desk = keep(Sender(pond, "OSC"))
    desk.send(message("/pond/feed", 0.25, 0.5))
    assert np.mean([each["x"] for each in wait_for(lambda: pellets(pond), "the food")]) == pytest.approx(0.25, abs=0.05)
    pond.do({"op": "invite", "after": 1, "script": [{**FEED, "count": 3}, {"op": "wait", "at": 9}]}, step(70))
    assert len(pellets(pond)) == 11 and pond.status()["inviting"]
    pond.do(FEED)
    assert not pond.status()["inviting"]
    pond.do({"op": "fish", "name": "koi"})
    desk.send(message("/pond/f*/count", 2))
    wait_for(lambda: sum(body["kind"] == "fish" for body in pond.bodies()) == 2, "a pattern, which leaves `feed` out")


def test_a_scene_with_no_room_for_food_says_so(pond):
    pond.do(*[{"op": "fish", "count": 1}] * 14, *[{"op": "floaters"}] * 64)
    assert "at most 77 groups" in pond.post(FEED)[1]["error"]["message"]
    pond.do({"op": "remove", "name": "fish-1"}, FEED, step(2))
    watcher = pond.connect()
    assert len(Decoder().apply(watcher.subscribe(format=2)).bodies()) == 77 + 128 and len(pellets(pond)) == 8


def test_each_phone_is_counted_and_its_touches_carry_its_colour(pond):
    watcher, first, second, plain = (pond.connect() for _ in range(4))
    watcher.subscribe(format=2, touches=True)
    colours = [phone.do({"op": "visit"})["visit"]["colour"] for phone in (first, second, first)]
    assert colours[0] == colours[2] != colours[1] and pond.status()["people"] == 2

    def halos():
        pond.step(1)
        watcher.do({"op": "ping"})
        return [halo[1:] for halo in Decoder().apply_all(watcher.frames).halos()]
    for x, phone in (0.25, first), (0.5, second), (0.75, plain):
        phone.do({"op": "touch", "phase": "down", "x": x, "y": 0.5}, {"op": "touch", "phase": "up"})
    assert halos() == [(0.25, 0.5, colours[0]), (0.5, 0.5, colours[1])]
    assert [touch.get("colour") for touch in watcher.take_touches(6)[::2]] == [*colours[:2], None]
    pond.do(step(72), {"op": "set", "touch_colours": False})
    assert "colour" not in first.do(FEED, {"op": "visit"})["visit"] and not halos()
    plain.do({"op": "touch", "phase": "down", "x": 0.5, "y": 0.5, "body": "person"})
    assert first.do({"op": "visit", "here": False})["visit"]["people"] == 2
    second.close()
    wait_for(lambda: pond.status()["people"] == 1, "one to leave")


@pytest.mark.parametrize("rule", [{"turn_taking": True}, {"colour": "red"}])
def test_a_crowds_fingers_take_turns_and_every_one_is_still_drawn(start, rule):
    pond = start("--paused", "--grid", "384x216", program=RELEASE_SERVER)
    pond.do({"op": "set", "speed": 0.01, "turn_taking": "turn_taking" in rule, "touch_colours": False})
    hand, colour = pond.connect(), {key: value for key, value in rule.items() if key == "colour"}
    starts = [((column + 0.2) / 20, (row + 0.5) / 10) for row in range(10) for column in range(20)]

    def move(phase, share):
        hand.do(*({"op": "touch", "id": number, "phase": phase, "x": x + 0.03 * share, "y": y, "radius": 0.02, **colour}
                  for number, (x, y) in enumerate(starts)), step(1))
    move("down", 0)
    hand.subscribe(format=2)
    for tick in range(1, 61):
        move("up" if tick == 60 else "move", tick / 60)
    assert np.mean([len(frame) for frame in hand.frames[1:]]) < 300
    pond.step(30)
    heights = pond.heights()
    assert max(heights[int(216 * y), int(384 * (x + 0.025))] for x, y in starts) < -1e-4


def test_the_operators_words_are_kept_when_a_scene_is_loaded(start, tmp_path):
    words = {"title": "<b>Étang</b>", "welcome": "池へようこそ。" * 15, "caption": 'Scan "me"', "koi": "approval"}
    pond = start(*SMALL, "--state", tmp_path)
    assert pond.ctl("visitors", *(f"{key}={value}" for key, value in words.items())).returncode == 0
    pond.post(json.loads((SCENES / "garden-night.json").read_text()))
    pond.do(*json.loads((SCENES / "garden-spring.json").read_text())["commands"], {"op": "set", "grid": [96, 54]})
    pond.stop()
    again = start("--paused", "--state", tmp_path)
    assert {"op": "visitors", "name": "visitors", **words} in again.commands()
    visit = again.do({"op": "visit"})["visit"]
    assert (visit["title"], visit["koi"], visit["people"]) == (words["title"], "approval", 0)
    assert Decoder().apply(again.connect().subscribe()).notes[133] == b'Scan "me"'
    assert "at most 120 bytes" in again.post({"op": "visitors", "title": "x" * 121})[1]["error"]["message"]
